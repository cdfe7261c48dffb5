"""Removals, inputs, late arrivals and parameters by run, against scipy's solutions."""

import pickle

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from reference import ROOT, TRUE, study_fit
from scipy.integrate import solve_ivp

import predprey
from predprey.fitting.evaluate import evaluate_points
from predprey.fitting.normal_equations import COST, GRADIENT
from predprey.fitting.options import FitOptions
from predprey.fitting.problem import Scoring
from predprey.fitting.task import build_task
from predprey.models.model_file import load_model
from predprey.series.checks import check_series
from predprey.series.experiment import Handling

WARM, VALUES = ROOT / "tests/data/experiments/warm.yaml", TRUE["holling2"] | {"q": 0.09}
T = np.array([0, 1, 2.5, 3, 4, 6, 7, 8, 9.5, 11, 12, 13])
TEMP, REMOVAL = 15 + 4 * np.sin(T), np.resize([0, 0.3, 0, 0.5], len(T))
PROTOCOL = {"removal": REMOVAL, "inputs": {"temp": TEMP}}


def by_scipy(values=VALUES, removal=REMOVAL, temp=TEMP, arrival=0):
    def rates(t, state):
        (prey, predator), p = state, values
        eaten = p["a"] * prey / (1 + p["a"] * p["h"] * prey) * predator
        growth = p["r"] * np.exp(p["q"] * (np.interp(t, T, temp) - 15))
        return growth * prey * (1 - prey / p["K"]) - eaten, p["e"] * eaten - p["mu"] * predator

    rows = [np.array([100.0, 20.0 * (arrival == 0)])]
    for row in range(1, len(T)):
        start = rows[-1] * (1 - removal[row - 1])
        end = solve_ivp(rates, T[row - 1 : row + 1], start, "DOP853", rtol=1e-12, atol=1e-14)
        rows.append(end.y[:, -1] + [0, 20 * (row == arrival)])
    return np.array(rows)


@settings(derandomize=True, deadline=None, max_examples=10)
@given(st.integers(0, 1000))
def test_removals_and_inputs_follow_scipy(seed):
    rng = np.random.default_rng(seed)
    removal, temp = rng.uniform(-0.5, 0.9, len(T)).clip(min=0), rng.uniform(5, 25, len(T))
    y = predprey.simulate(WARM, VALUES, (100, 20), T, removal=removal, inputs={"temp": temp})
    np.testing.assert_allclose(y, by_scipy(removal=removal, temp=temp), rtol=1e-6)


@pytest.mark.parametrize("loss", ["observation", "process", "state_space"])
def test_every_process_predicts_scipys_solution(loss):
    y, known = by_scipy(arrival=3), {name: (x, x) for name, x in VALUES.items()}
    noises = {"process_noise": 0, "observation_cv": 0.1} if loss == "state_space" else {}
    options = {"loss": loss, "horizon": 2, "bounds": known, "leading_zeros": "absent"}
    fit = study_fit(T, y, WARM, **options, **noises, **PROTOCOL)
    assert fit.ssq < 1e-10
    np.testing.assert_allclose(fit.predict(T), y, rtol=1e-5)


@pytest.mark.parametrize("loss", ["observation", "process", "state_space"])
def test_the_gradient_matches_differences(loss):
    y = by_scipy(arrival=3) * np.exp(np.random.default_rng(0).normal(0, 0.1, (len(T), 2)))
    series = check_series(T, y, ("N", "P"), None, 0, "auto", Handling(REMOVAL, {"temp": TEMP}))
    task = build_task(load_model(WARM), series, loss, FitOptions(horizon=2))
    x = task.point(VALUES | {"process_noise": 0.1, "observation_cv": 0.2, "N0": 90, "P0": 25})
    steps, problem = 1e-5 * np.eye(len(x)), task.problem()
    points, sums = (
        np.vstack([x, x + steps, x - steps]),
        np.empty((1 + 2 * len(x), GRADIENT + len(x))),
    )
    evaluate_points(problem, Scoring(problem.kind, 1e-11, 1e5), points, sums)
    up, down = sums[1:, COST].reshape(2, -1)
    np.testing.assert_allclose(2 * sums[0, GRADIENT:], (up - down) / 2e-5, rtol=1e-4, atol=1e-6)


def test_a_gap_in_an_input_is_bridged_and_its_last_value_is_kept():
    gappy, filled = np.where(np.isin(T, [3, 13]), np.nan, TEMP), TEMP.copy()
    filled[3], filled[-1] = np.interp(3, T[[2, 4]], TEMP[[2, 4]]), TEMP[-2]
    y = predprey.simulate(WARM, VALUES, (100, 20), T, inputs={"temp": gappy})
    np.testing.assert_allclose(y, by_scipy(removal=0 * T, temp=filled), rtol=1e-6)


def test_parameters_by_run_and_a_control_are_recovered_exactly():
    plain = {"removal": 0 * T, "temp": 0 * T + 15}
    sizes = {"poor": 450, "rich": 1400, "no predator": 700}
    parts = [
        by_scipy(VALUES | {"K": size}, arrival=99 * (run == "no predator"), **plain)
        for run, size in sizes.items()
    ]
    options = {"runs": np.repeat([*sizes], len(T)), "by_run": ["K"]}
    with pytest.warns(UserWarning, match="had not been added"):
        fit = study_fit(np.tile(T, 3), np.vstack(parts), "holling2", **options)
    assert [fit.parameters[f"K[{run}]"] for run in sizes] == pytest.approx([*sizes.values()], 1e-4)
    assert "P0[3]" not in fit.parameters
    restored = pickle.loads(pickle.dumps(fit))
    np.testing.assert_allclose(restored.predict(T, run="no predator"), parts[2], rtol=1e-4)


@pytest.mark.parametrize(
    ("first", "limit", "is_absent"),
    [([0, 0, 20], 0, True), ([0, 0, 2], 0, False), ([0, 20, 20], 0, False), ([0, 0, 20], 8, False)],
)
def test_zeros_mean_absence_only_before_a_leap(first, limit, is_absent):
    y = np.column_stack([[50, 60, 70, 80], [*first, 30]])
    series = check_series(T[:4], y, ("N", "P"), None, limit, "auto")
    assert series.experiment.absent.any() == is_absent
