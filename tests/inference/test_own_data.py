import math

import numpy as np
import pandas as pd
import pytest
from reference import ROOT, TRUE, noisy_series, solve, study_fit
from scipy import optimize, stats

from predprey.analysis.jost1998 import criteria
from predprey.analysis.jost1998.bootstrap import resample_logs
from predprey.analysis.jost1998.published import beside_published
from predprey.dynamics.classes import classify
from predprey.fitting.fit import objectives_at, run_fit
from predprey.fitting.options import FitOptions
from predprey.fitting.task import build_task
from predprey.inference.calibration import judge_lead
from predprey.inference.fitted import Fitted
from predprey.inference.posterior import posterior_of
from predprey.inference.profile import profile
from predprey.models.model_file import load_model
from predprey.series.series import Series

RNG = np.random.default_rng


def test_the_likelihood_and_the_t_test_are_scipys():
    assert criteria.likelihood(41.0, 30) == pytest.approx(stats.chi2.sf(41, 30))
    first, second = RNG(0).normal(0, 1, 50), RNG(1).normal(0.5, 2, 44)
    expected = stats.ttest_ind(first, second, equal_var=False).pvalue
    assert criteria.welch_test(first, second) == pytest.approx(expected)


def contest(ssq):
    labels = {"loss": "process", "status": "ok", "dynamics": "st", "predicted_times": 18}
    sizes = {"residuals": 36, "unknowns": 6}
    scores = {"ssq": ssq, "objective": ssq, "aicc": 36 * np.log(ssq)}
    return pd.DataFrame({"model": ["a", "b"]} | scores | labels | sizes)


@pytest.mark.parametrize(
    ("ssq", "significance"),
    [(0.4, "strong"), (4, "significant"), (9.6, "small difference"), (15, "low likelihood")],
)
def test_the_five_percent_rule_and_the_likelihood_threshold(ssq, significance):
    nothing = pd.DataFrame({"loss": [], "model": [], "real_ssq": []})
    judged = criteria.apply_criteria(contest([ssq, 30 if ssq > 10 else 10]), nothing)
    assert judged[["winner", "significance"]].to_numpy().tolist() == [["a", significance]]


def test_iepe_adds_the_mean_optimism():
    resamples = pd.DataFrame(
        {"model": [*"aabb"], "ssq": [1, 2, 3, 4.0], "real_ssq": [8, 9, 4, 5.0], "loss": "process"}
    )
    judged = criteria.apply_criteria(contest([2.0, 3.0]), resamples).set_index("criterion")
    assert judged["winner"].to_dict() == {"X2": "a", "EX2": "a", "IEPE": "b"}
    assert judged.loc["IEPE", "value"] == pytest.approx((3 + 1) / 18 / math.log(1.25))


def test_the_consensus_turns_the_thesiss_table_8_4_into_its_table_8_2():
    theirs = pd.read_csv(ROOT / "config/data/lake_geneva_verdicts.csv")
    table = beside_published(theirs, theirs)["published_verdicts"]
    counts = pd.crosstab([table["series"].str[:4], table["fit_type"]], table["published"])
    assert counts[["holling2", "ratio_dependent", "ambiguous"]].to_numpy().tolist() == [
        *([2, 4, 2], [2, 6, 0], [4, 1, 3]),
        *([5, 1, 2], [6, 1, 1], [2, 3, 3]),
    ]


def test_the_process_bootstrap_is_recursive():
    times, y = noisy_series("holling2")
    task = build_task(
        load_model("holling2"), Series.undisturbed(times, y), "process", FitOptions(horizon=2)
    )

    def residuals(counts):
        spans = [times[[i, i + 2]] for i in range(len(times) - 2)]
        ahead = [solve("holling2", TRUE["holling2"], counts[i], x)[1] for i, x in enumerate(spans)]
        return np.log(counts[2:] / ahead).ravel()

    drawn = np.exp(resample_logs(Fitted.search(task, RNG(0)).at(TRUE["holling2"]), RNG(0)))[:, :, 0]
    np.testing.assert_allclose(drawn[:2], y[:2])
    assert np.abs(residuals(drawn)[:, None] - residuals(y)).min(axis=1).max() < 1e-6
    assert np.abs(residuals(drawn) - residuals(y)).max() > 0.05


def test_a_profile_limit_is_where_scipy_puts_the_threshold():
    times, y = noisy_series("holling2")
    known = {name: (TRUE["holling2"][name],) * 2 for name in ("K", "a", "h", "e")}
    known |= {"process_noise": (0.05, 0.05), "observation_cv": (0.1, 0.1)}
    task = build_task(
        load_model("holling2"),
        Series.undisturbed(times, y),
        "state_space",
        FitOptions(bounds=known),
    )
    best = run_fit(task, RNG(0))
    worse = study_fit(times, y, "holling2", loss="state_space", bounds=known | {"r": (1, 1)})
    fit, limits = profile(Fitted(task, worse), "r", lambda _: 2.5, RNG(0))
    assert fit.objective == pytest.approx(best.objective, abs=0.01)

    def excess(r):
        def objective(mu):
            values = best.parameters | {"r": r, "mu": mu}
            return objectives_at(task, np.array([[values[name] for name in task.names]]))[0]

        lowest = optimize.minimize_scalar(objective, bounds=(0.5, 1.2)).fun
        return lowest - best.objective - 2.5

    r = best.parameters["r"]
    expected = optimize.brentq(excess, 0.7 * r, r), optimize.brentq(excess, r, 1.4 * r)
    assert limits == pytest.approx(expected, rel=0.01)


def test_the_posteriors_limits_are_those_of_a_grid():
    times, y = noisy_series("holling2")
    known = {name: (TRUE["holling2"][name],) * 2 for name in ("K", "a", "h", "e", "mu")}
    known |= {"process_noise": (0.02, 0.02)}
    task = build_task(
        load_model("holling2"),
        Series.undisturbed(times, y),
        "state_space",
        FitOptions(bounds=known),
    )
    fit, posterior = posterior_of(Fitted.search(task, RNG(0)), RNG(0), effort=4)
    limits = posterior.limits(0.95)
    axes = {"r": np.geomspace(1.05, 1.35, 120), "observation_cv": np.linspace(0.03, 0.2, 120)}
    grid = dict(zip(axes, np.meshgrid(*axes.values(), indexing="ij"), strict=True))
    values = np.broadcast_arrays(*((fit.parameters | grid)[name] for name in task.names))
    heights = np.exp(fit.objective - objectives_at(task, np.reshape(values, (len(values), -1)).T))
    steepest = np.abs(np.diff(np.log(y), axis=0) / np.diff(times)[:, None]).max()
    prior = stats.logistic(np.log(steepest), np.log(100) / stats.logistic.ppf(0.975))
    heights = heights.reshape(120, 120) * prior.pdf(np.log(grid["r"]))
    for other, (name, axis) in zip((1, 0), axes.items(), strict=True):
        margin = heights.sum(axis=other)
        expected = np.interp([0.025, 0.975], (margin.cumsum() - margin / 2) / margin.sum(), axis)
        assert limits[name] == pytest.approx(expected, abs=0.05 * np.ptp(expected))


@pytest.mark.parametrize(
    ("gap", "lead", "is_confident"), [(20, 10, True), (20, 1, False), (1, 3, False), (1, 9, False)]
)
def test_confidence_needs_a_lead_that_rivals_seldom_give(gap, lead, is_confident):
    scatter = 3 * stats.norm.ppf(np.linspace(0.005, 0.995, 199))
    leads = np.concatenate([gap + scatter, scatter - gap])
    simulated = pd.DataFrame({"true_model": np.repeat(["a", "b"], 199), "lead": leads})
    assert judge_lead(simulated, "a", lead).is_confident == is_confident


def test_the_errors_of_several_rivals_add_up():
    leads = np.concatenate([np.full(200, 9.0), *[np.where(np.arange(200) < 6, 9.0, -9.0)] * 3])
    judged = judge_lead(
        pd.DataFrame({"true_model": np.repeat([*"abcd"], 200), "lead": leads}), "a", 9
    )
    assert judged.p_value == pytest.approx(7 / 201) and not judged.is_confident
    assert judged.wrong_share == pytest.approx(0.095 / 1.095, rel=0.01)


@pytest.mark.parametrize(
    ("model", "capacity", "attack", "expected"),
    [
        ("holling2", 3, 1, "pe"),
        ("holling2", 4.5, 1, "ss"),
        ("holling2", 8, 1, "st"),
        ("holling2", 12, 1, "l"),
        ("ratio_dependent", 1, 3, "e"),
    ],
)
def test_classes_of_dynamics(model, capacity, attack, expected):
    values = np.array([0.5, capacity, attack, 1, 1, 0.79])  # stable for 3.76 < K < 8.52
    assert classify(load_model(model), values, np.array([1.0, 0.3]), 30) == expected
