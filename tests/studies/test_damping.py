from pathlib import Path

import numpy as np
import pytest
from reference import NAMES, derivatives
from small_studies import SMALL

from predprey.models.model_file import load_model
from predprey.studies.engine.config import complete_settings
from predprey.studies.engine.study import plan_study


def first_stage(**changes):
    return plan_study(complete_settings(changes), Path("absent")).jobs[0].stage


def eigenvalue(rates, state):
    """By finite differences, which share no code with the sampler."""
    jacobian = [
        (rates(state + x) - rates(state - x)) / (2 * x.sum()) for x in 1e-6 * np.diag(state)
    ]
    return max(np.linalg.eigvals(jacobian), key=lambda x: x.imag)


@pytest.mark.parametrize("model", ["holling2", "ratio_dependent"])
def test_sets_keep_to_their_range_of_damping(model):
    stage = first_stage(true_models=[model], damping=[0.18, 0.25], parameter_sets=4)
    for row in stage.draw().to_dict("records"):
        values = {name: row[name] for name in NAMES}
        state = stage.draw_one(row["parameter_set"]).equilibrium
        found = eigenvalue(lambda y, p=values: np.array(derivatives(model, p, y)), state)
        assert row["damping"] == pytest.approx(-found.real / found.imag, rel=1e-4)
        assert 0.18 <= row["damping"] < 0.25


@pytest.mark.parametrize(
    ("changes", "limits"),
    [
        ({}, (0.1,)),
        ({"true_models": ["holling2"]}, (0.1,)),
        ({"damping": "any"}, ()),
        ({"damping": "0.2"}, (0.2,)),
        ({"damping": [0.2, float("inf")]}, (0.2,)),
        ({"true_models": ["holling2", "watt"]}, ()),
        ({"parameter_ranges": {"ratio_dependent": {"K": 900}}}, ()),
        ({"dynamics": "limit_cycle"}, ()),
        ({"kind": "losses"}, ()),
    ],
)
def test_only_the_papers_own_sets_get_its_least_damping(changes, limits):
    assert first_stage(**changes).conditions.damping == limits


def test_a_parameter_may_be_called_damping(tmp_path):
    text = (SMALL / "mine.yaml").read_text().replace("mu", "damping")
    (tmp_path / "mine.yaml").write_text(text)
    stage = first_stage(true_models=[str(tmp_path / "mine.yaml")], parameter_sets=1)
    assert stage.draw()["damping"][0] == stage.draw_one(0).values[-1]


def test_sets_that_differ_in_m_share_their_equilibrium_and_eigenvalue():
    stage = first_stage(kind="interference", exponents=[0, 0.4, 1], parameter_sets=3)
    for first in 0, 3, 6:
        base = stage.draw_one(first)
        for place, exponent in enumerate([0, 0.4, 1]):
            drawn = stage.draw_one(first + place)
            p = dict(zip(load_model("hassell_varley2").parameters, drawn.values, strict=True))

            def rates(y, p=p):
                eaten = p["a"] * y[0] * y[1] / (y[1] ** p["m"] + p["a"] * p["h"] * y[0])
                growth = p["r"] * y[0] * (1 - y[0] / p["K"])
                return np.array([growth - eaten, p["e"] * eaten - p["mu"] * y[1]])

            assert p["m"] == exponent and (drawn.initial == base.initial).all()
            np.testing.assert_allclose(rates(base.equilibrium), 0, atol=1e-6)
            assert eigenvalue(rates, base.equilibrium) == pytest.approx(base.eigenvalue, rel=1e-4)
