import numpy as np
import pytest

from predprey.kernels.solve import rates_and_jacobians
from predprey.kernels.tableaus import (
    ACCURATE,
    ACCURATE_REACH,
    ERROR,
    SOLUTION,
    STABLE,
    STABLE_REACH,
    STAGES,
    TIMES,
)
from predprey.models.model_file import load_model

FUNCTIONS = {
    "tanh(a * N - 1)": lambda a, n: np.tanh(a * n - 1),
    "min(a * N, 1) + max(N, 2)": lambda a, n: np.minimum(a * n, 1) + np.maximum(n, 2),
    "abs(a - N) * sqrt(N)": lambda a, n: np.abs(a - n) * np.sqrt(n),
    "N^a / N^2.5 + log(N) * exp(-N)": lambda a, n: n ** (a - 2.5) + np.log(n) * np.exp(-n),
    "sin(N) * cos(a * N) + tan(N / 999)": lambda a, n: np.sin(n) * np.cos(a * n) + np.tan(n / 999),
}


@pytest.mark.parametrize("text", FUNCTIONS)
def test_each_function_and_its_derivative_match_numpy(text, tmp_path):
    path = tmp_path / "model.yaml"
    path.write_text(f"species: [N]\nparameters: [a]\nequations:\n  N: N * ({text})\n")
    n, expected = np.geomspace(0.013, 900, 40)[:, None], FUNCTIONS[text]
    rates, jacobians = rates_and_jacobians(load_model(path), np.full((40, 1), 0.7), np.log(n))
    slopes = (expected(0.7, n * np.exp(1e-7)) - expected(0.7, n * np.exp(-1e-7))) / 2e-7
    np.testing.assert_allclose(rates, expected(0.7, n), rtol=1e-9, atol=1e-11)
    np.testing.assert_allclose(jacobians[:, 0], slopes, rtol=1e-5, atol=1e-7)


@pytest.mark.parametrize("tableau", [ACCURATE, STABLE])
def test_each_method_has_order_three_and_an_error_estimate_of_order_two(tableau):
    a, b, error, c = tableau[:STAGES], tableau[SOLUTION], tableau[ERROR], tableau[TIMES]
    assert [b.sum(), b @ c, b @ c**2, b @ a @ c] == pytest.approx([1, 1 / 2, 1 / 3, 1 / 6])
    assert [error.sum(), error @ c] == pytest.approx([0, 0], abs=1e-9)


@pytest.mark.parametrize(("tableau", "reach"), [(ACCURATE, ACCURATE_REACH), (STABLE, STABLE_REACH)])
def test_each_method_damps_up_to_its_reach(tableau, reach):
    for z in -np.linspace(1.5, reach, 100):
        stages = np.linalg.solve(np.eye(STAGES) - z * tableau[:STAGES], np.ones(STAGES))
        assert abs(1 + z * tableau[SOLUTION] @ stages) < 0.41
