"""The user's priors, and intervals at a given level."""

import json
import pickle

import numpy as np
import pytest
from reference import SHARED, TRUE, noisy_series, study_fit
from scipy import stats

import predprey
from predprey.cli import main

T, Y = noisy_series("holling2")
HOLLING = """
species: [N, P]
parameters: [r, K, a, h, e, mu]
equations:
  N: r * N * (1 - N / K) - a * N * P / (1 + a * h * N)
  P: e * a * N * P / (1 + a * h * N) - mu * P
"""
pytestmark = pytest.mark.usefixtures("blank_figures")


def log_normal(low, high):
    return stats.norm(np.log(low * high) / 2, np.log(high / low) / (2 * stats.norm.ppf(0.975)))


@pytest.mark.slow
def test_truths_drawn_from_the_prior_are_covered_at_the_level(tmp_path):
    """Half of the intervals at level 0.5 must miss, so one that is too wide fails as well."""
    (tmp_path / "decay.yaml").write_text("species: [N]\nparameters: [d]\nequations: {N: -d * N}")
    priors = {"d": (0.1, 0.4), "process_noise": (0.05, 0.3), "observation_cv": (0.05, 0.3)}
    rng, times, covered = np.random.default_rng(0), np.arange(8.0), {0.5: [], 0.95: []}
    for seed in range(30):
        truth = {x: np.exp(log_normal(*ends).rvs(random_state=rng)) for x, ends in priors.items()}
        decay, noise, cv = truth.values()
        logs = rng.normal(-decay - noise**2 / 2, noise, 8).cumsum()
        counts = np.exp(rng.normal(logs, np.sqrt(np.log1p(cv**2))))[:, None]
        model = str(tmp_path / "decay.yaml")
        fit = study_fit(times, counts, model, loss="state_space", priors=priors, seed=seed)
        for level, found in covered.items():
            limits = fit.intervals(level=level)
            found += [limits.loc[x, "low"] <= truth[x] <= limits.loc[x, "high"] for x in truth]
    for level, found in covered.items():
        assert stats.binomtest(int(sum(found)), len(found), level).pvalue > 0.005


def test_a_prior_that_the_data_cannot_move_comes_back_as_it_went_in():
    known = {name: (x, x) for name, x in TRUE["holling2"].items() if name != "K"}
    options = {"loss": "state_space", "bounds": known, "process_noise": 5.0, "observation_cv": 5.0}
    fit = study_fit(T[:6], Y[:6], "holling2", priors={"K": (1e6, 1e7)}, **options)
    row = fit.intervals(level=0.95).loc["K"]
    assert [row["low"], row["median"], row["high"]] == pytest.approx([1e6, 10**6.5, 1e7], rel=0.1)


def test_priors_narrow_the_intervals_and_leave_the_best_fit(tmp_path):
    (tmp_path / "known.yaml").write_text(HOLLING + "priors:\n  h: [0.165, 0.175]")
    plain = study_fit(T, Y, "holling2", loss="state_space")
    informed = study_fit(T, Y, str(tmp_path / "known.yaml"), loss="state_space")
    assert informed.aicc == pytest.approx(plain.aicc, abs=0.01)
    wide, narrow = (fit.intervals(level=0.95) for fit in (plain, informed))
    assert wide.loc["h", "low"] < 0.16 < narrow.loc["h", "low"] < narrow.loc["h", "high"] < 0.18
    assert (narrow["r_hat"] < 1.01).all() and (narrow[["ess", "ess_tail"]] > 400).all(axis=None)

    draws = informed.draws()
    assert [*draws] == ["chain", "draw", *informed.parameters]
    assert draws["r"].quantile([0.025, 0.5, 0.975]).tolist() == pytest.approx(
        narrow.loc["r", ["low", "median", "high"]].tolist()
    )
    assert [*plain.intervals()] == ["estimate", "low", "high"]
    assert pickle.loads(pickle.dumps(informed)).intervals(level=0.95).equals(narrow)


def test_the_report_warns_of_a_prior_that_the_data_contradict(tmp_path):
    np.savetxt(tmp_path / "a.csv", np.c_[T, Y], delimiter=",", header="time,prey,predator")
    command = ["fit", str(tmp_path / "a.csv"), "--model", "holling2", "--out", str(tmp_path / "b")]
    flags = ["--quick", "--losses", "state_space", "--level", "0.9", "--mechanisms", "none"]
    assert main([*command, *flags, "--priors", "r=5:6", "mu=0.5:1.2"]) == 0
    (result,) = json.loads((tmp_path / "b/result.json").read_text())["series"]
    rows = {x["parameter"]: x for x in result["parameters"] if x["model"] == "holling2"}
    assert rows["r"]["prior_p_value"] < 0.001 and rows["mu"]["prior_p_value"] == 1
    assert rows["r"]["estimate"] < rows["r"]["low"]
    assert "contradict your prior of r" in result["verdict"]
    assert "90% of the posterior" in (tmp_path / "b/report.html").read_text()


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"priors": {"r": (0, 2)}}, "'r' is positive, so its prior cannot begin at 0"),
        ({"priors": {"r": (2, 1)}}, "priors"),
        ({"priors": {"r": (1, 1)}}, "priors"),
        ({"priors": {"r": (1, np.inf)}}, "priors"),
        ({"priors": {"rr": (1, 2)}}, "rr"),
        ({"priors": {"r": (1, 2)}, "bounds": {"r": (3, 4)}}, "lies outside its bounds"),
        ({"level": 95}, "level"),
    ],
)
def test_a_bad_prior_or_level_is_named(options, message):
    with pytest.raises(ValueError, match=message):
        study_fit(T, Y, "holling2", **options)


@pytest.mark.skipif(not SHARED.exists(), reason="needs the shared data")
def test_the_intervals_of_lynx_and_hare_are_stans():
    table = predprey.read_series(SHARED / "data/tidy/lynx_hare.csv")
    limits = study_fit(table, "lotka_volterra").intervals(level=0.95)
    stan = {"r": (0.430, 0.662), "a": (0.0203, 0.0356), "e": (0.526, 1.51), "mu": (0.653, 0.989)}
    np.testing.assert_allclose(limits.loc[[*stan], ["low", "high"]], [*stan.values()], rtol=0.04)
