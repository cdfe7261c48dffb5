"""Verdicts on truths that the models lack, from a solver that shares no code with predprey's."""

from types import SimpleNamespace

import numpy as np
import pandas as pd
import pytest
from reference import SHARED
from validation.cultures import HOLLING, NOISES, TIMES, path, with_errors

import predprey
from predprey.analysis.series.checks import Checked, Resemblance
from predprey.cli import main
from predprey.inference.cycle_shape import shape_of
from predprey.models.meanings import redefined_by
from predprey.models.mechanism import load_mechanism, load_mechanisms
from predprey.models.model_file import load_model
from predprey.series.series import Series
from predprey.studies.engine.config import complete_settings

QUICK = {"quick": True, "losses": ["state_space"], "cores": 1}
ONE_LAW = {"errors": "shared", "process_errors": "shared"}
STOCK = 300  # of inedible prey
needs_shared = pytest.mark.skipif(not SHARED.exists(), reason="needs the shared data")
pytestmark = pytest.mark.usefixtures("blank_figures")


def counts(seed=0):
    rng = np.random.default_rng(seed)
    return with_errors(path(TIMES, HOLLING, NOISES, rng=rng), rng)


def case(name):
    return predprey.read_series(SHARED / "cases/fitting" / name)


@pytest.mark.slow
def test_a_plain_truth_still_rules_out_its_rival_under_every_mechanism():
    result = predprey.compare(TIMES, counts(), **QUICK, **ONE_LAW)
    assert result.rejected == ["ratio_dependent"] and "allows for 6 mechanisms" in result.verdict
    assert result.mechanisms[0]["mechanism"] == "none" and len(result.mechanisms) == 7
    highs = [x["high"] for x in result.mechanisms]
    assert min(highs) < result.interference["high"] < max(highs) < 0.5


@needs_shared
@pytest.mark.parametrize(
    ("file", "mechanism", "words"),
    [
        pytest.param(
            "delayed_ratio.csv", "slow_response", "predators that take 0.", marks=pytest.mark.slow
        ),
        ("inedible_share.csv", "inedible", "prey that cannot be eaten"),
    ],
)
def test_a_true_model_that_lacks_a_mechanism_is_not_ruled_out(file, mechanism, words):
    plain, robust = (
        predprey.compare(case(file), mechanisms=x, **QUICK, **ONE_LAW) for x in ("none", mechanism)
    )
    assert plain.interference["high"] < 1 and [x["mechanism"] for x in plain.mechanisms] == ["none"]
    assert robust.interference["low"] < 1 < robust.interference["high"]
    assert "ratio_dependent" not in robust.rejected and words in robust.verdict


@needs_shared
@pytest.mark.slow
def test_a_range_that_leaves_a_mechanism_no_room_changes_the_verdict():
    table, options = case("inedible_share.csv"), {"mechanisms": "inedible", **QUICK, **ONE_LAW}
    assert "ratio_dependent" not in predprey.compare(table, **options).rejected
    assert (
        "ratio_dependent"
        in predprey.compare(table, priors={"inedible": (0, 2)}, **options).rejected
    )


@needs_shared
@pytest.mark.slow
def test_a_mechanism_that_was_measured_counts_alone():
    options = {"mechanisms": "inedible", "priors": {"inedible": (70, 90)}, **QUICK, **ONE_LAW}
    result = predprey.compare(case("inedible_share.csv"), **options)
    assert 0.8 < result.interference["low"] < 1 and result.rejected == ["holling2"]
    assert "takes as given a stock of 70 to 90" in result.verdict
    assert "--priors" not in result.verdict and result.mechanisms[1]["weight"] == 1


@pytest.mark.parametrize(
    ("mechanism", "redefined"),
    {
        "lag": set(),
        "season": set(),
        "crowding": {"mu"},
        "sigmoid": {"a"},
        "inedible": {"K", "N0"},
    }.items(),
)
def test_which_parameters_a_mechanism_redefines(mechanism, redefined):
    assert redefined_by(load_model("hassell_varley2"), load_mechanism(mechanism)) == redefined


def test_no_two_mechanisms_share_a_parameter():
    names = [name for mechanism in load_mechanisms(["auto"]) for name in mechanism.parameters]
    assert len(names) == len(set(names))


def with_inedible_prey():
    rng = np.random.default_rng(0)
    return with_errors(path(TIMES, HOLLING, NOISES, rng=rng) + np.array([STOCK, 0]), rng, 0.03)


def test_every_output_allows_for_a_mechanism_that_is_there():
    options = {"mechanisms": ["inedible", "crowding"], "forecast": 40, **QUICK, **ONE_LAW}
    result = predprey.compare(TIMES, with_inedible_prey(), **options)
    weights = {row["mechanism"]: row["weight"] for row in result.mechanisms}
    assert weights["inedible"] > 0.8 and sum(weights.values()) == pytest.approx(1)
    stock = result.tables["mechanisms"].set_index("mechanism").loc["inedible"]
    assert stock["strength_low"] < STOCK < stock["strength_high"] and stock["unit"]

    quoted = result.parameters.query("model == @result.featured").set_index("parameter")
    for name in "r", "e", "mu":
        assert quoted.loc[name, "low"] < HOLLING[name] < quoted.loc[name, "high"]
    assert quoted.loc["m", "high"] == result.interference["high"]
    assert {*result.parameters.query("model != @result.featured")["quote"]} == {"nothing"}
    draws = result.tables["draws"].query("model == @result.featured")
    assert draws["inedible"].notna().mean() == pytest.approx(weights["inedible"], abs=0.03)
    prey = result.tables["forecast"].query("model == @result.featured and species == 'N'")
    assert prey["low"].min() > STOCK / 2  # the stock is always counted


@pytest.mark.parametrize("model", ["hassell_varley2", "holling2"])
def test_one_model_alone_gets_the_m_of_the_contest(model, tmp_path):
    file, flags = tmp_path / "counts.csv", ["--quick", "--losses", "state_space", "--cores", "1"]
    np.savetxt(file, np.c_[TIMES, counts()], delimiter=",", header="time,prey,predator")
    flags += ["--mechanisms", "inedible", "crowding"]
    assert main(["fit", str(file), "--model", model, "--out", str(tmp_path / "fit"), *flags]) == 0
    alone = predprey.load(tmp_path / "fit")
    contest = predprey.compare(
        predprey.read_series(file), mechanisms=["inedible", "crowding"], **QUICK
    )
    assert alone.interference == pytest.approx(contest.interference, abs=0.005)
    assert alone.featured == model


def test_one_named_mechanism_is_built_into_the_model():
    fit = predprey.fit(TIMES, with_inedible_prey(), "holling2", mechanisms="inedible", **ONE_LAW)
    low, high = fit.intervals().loc["inedible", ["low", "high"]]
    assert 0 < low < STOCK < high
    assert fit.predict(np.linspace(0, 60, 200))[:, 0].min() > fit.parameters["inedible"]


@pytest.mark.parametrize("command", [["compare"], ["fit", "--model", "holling2"]])
def test_a_measured_mechanism_gets_its_estimates_and_its_report(command, tmp_path):
    file, flags = tmp_path / "counts.csv", ["--quick", "--losses", "state_space", "--cores", "1"]
    np.savetxt(file, np.c_[TIMES, with_inedible_prey()], delimiter=",", header="time,prey,predator")
    flags += ["--mechanisms", "inedible", "--priors", "inedible=280:320", "--errors", "shared"]
    assert main([*command, str(file), "--out", str(tmp_path / "out"), *flags]) == 0
    result = predprey.load(tmp_path / "out")
    quoted = result.parameters.query("model == @result.featured").set_index("parameter")
    assert 280 <= quoted.loc["inedible", "low"] < STOCK < quoted.loc["inedible", "high"] <= 320
    assert quoted.loc["K", "low"] < HOLLING["K"] < quoted.loc["K", "high"]
    assert "model file" not in result.verdict and result.plot("priors").axes


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"priors": {"lag": (1, 2)}}, "That is a mechanism. Its parameter is tau"),
        ({"priors": {"tau": (1, 2)}, "mechanisms": "none"}, "belongs to the mechanism lag"),
        ({"mechanisms": "tau"}, "It is a parameter of 'lag'"),
    ],
)
def test_a_mechanism_and_its_parameter_are_told_apart(options, message):
    with pytest.raises(ValueError, match=message):
        predprey.compare(TIMES, counts(), **options)


def test_a_stored_range_of_tau_goes_to_the_slow_response_if_nothing_else_has_one():
    keys = {"kind": "data", "priors": {"tau": [1, 2]}}
    assert [*complete_settings(keys | {"mechanisms": ["slow_response"]}).priors] == [
        "response_time"
    ]
    assert [*complete_settings(keys | {"mechanisms": ["slow_response", "lag"]}).priors] == ["tau"]


def test_mechanisms_apply_to_rivals_without_a_wider_model():
    result = predprey.compare(
        TIMES,
        counts(),
        models=["holling2", "holling_tanner"],
        mechanisms=["inedible", "lag"],
        **QUICK,
        **ONE_LAW,
    )
    assert [x["mechanism"] for x in result.mechanisms] == ["none", "inedible"]
    assert "Not tried: a delay from meal to birth, since" in " ".join(result.remarks)


def test_the_shape_of_two_sines_is_their_period_and_phase():
    times = np.linspace(0, 80, 200)
    logs = np.column_stack([np.sin(2 * np.pi * (times - lag) / 8) for lag in (0, 1.6)]) * [1, 0.5]
    expected = 8, 1, 0.2, 0.5**0.5, 0.5**1.5
    assert shape_of(Series.undisturbed(times, np.exp(logs))) == pytest.approx(expected, rel=0.02)


@pytest.mark.slow
def test_cycles_that_no_model_makes_fail_and_are_not_quoted():
    """Here the predator peaks just before its prey."""
    times, rng = np.arange(50.0), np.random.default_rng(0)
    logs = 4 + np.column_stack([np.sin(2 * np.pi * (times - lag) / 9) for lag in (0, -1)])
    result = predprey.compare(
        times, with_errors(np.exp(logs), rng), mechanisms="none", **QUICK, **ONE_LAW
    )
    assert result.verdict.startswith("No model describes") and " m is " not in result.verdict
    assert set(result.parameters.query("model == @result.winner")["quote"]) == {"nothing"}


def test_a_single_count_far_out_is_named():
    y = counts()
    y[20, 0] *= 10
    verdict = predprey.compare(TIMES, y, mechanisms="none", **QUICK, **ONE_LAW).verdict
    assert f"Check the count of N at time {TIMES[20]:g}" in verdict


def test_a_prior_widens_a_mechanisms_range_and_a_removal_rules_out_the_lag():
    done = {"removal": 0.01 * (TIMES > 28), "priors": {"inedible": (400, 500)}}
    result = predprey.compare(
        TIMES, counts(), mechanisms=["inedible", "lag"], **done, **QUICK, **ONE_LAW
    )
    assert [x["mechanism"] for x in result.mechanisms] == ["none", "inedible"]
    assert "since a removal" in " ".join(result.remarks)


def test_a_model_whose_simulations_all_crash_is_unchecked():
    checks = {
        Checked(model, "none"): SimpleNamespace(table=pd.DataFrame({"median": [median]}))
        for model, median in {"a": np.nan, "b": 7.0}.items()
    }
    assert [*map(Resemblance(checks, []).never_simulated, "abc")] == [True, False, False]
