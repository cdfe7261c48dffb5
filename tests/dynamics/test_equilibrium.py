import numpy as np
import pytest

from predprey.dynamics.equilibrium import find_equilibria
from predprey.models.model_file import load_model


def closed_form(model, r, capacity, a, h, e, mu):
    """The dominant eigenvalue by Jost (1998, section 4.A); NaN with no positive equilibrium."""
    R, Q, C, D = r * h / e, h * mu / e, a * h * capacity, a * h / e
    if model == "holling2":
        exists = Q < 1 and C > Q / (1 - Q)
        jacobian = [[Q * (1 - C + Q + C * Q) * R / (C * (Q - 1)), -Q], [R - Q * R - Q * R / C, 0]]
    else:
        exists = Q < 1 and 1 - Q < R / D
        jacobian = [[D - D * Q**2 - R, -(Q**2)], [D * (1 - Q) ** 2, Q * (Q - 1)]]
    return np.linalg.eigvals(jacobian).real.max() * e / h if exists else np.nan


@pytest.mark.parametrize(("model", "a"), [("holling2", 0.01), ("ratio_dependent", 2.0)])
def test_eigenvalues_and_existence_match_the_thesis(model, a):
    values = [1.5, 900, a, 0.1, 0.5, 1] * np.exp(np.random.default_rng(0).uniform(-4, 4, (6000, 6)))
    expected = np.array([closed_form(model, *row) for row in values])
    assert min(np.isnan(expected).sum(), (expected > 0).sum(), (expected < 0).sum()) > 10
    ours = find_equilibria(load_model(model), values, np.array([300.0, 80.0])).eigenvalue.real
    np.testing.assert_allclose(ours, expected, rtol=1e-6, atol=1e-9)
