"""Prey that die or multiply unaided, slips of the pen, and trials that were pasted twice."""

import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st
from reference import NUMBERS, ROOT
from scipy import stats
from scipy.integrate import solve_ivp
from validation.trials import ERRORS, simulated

import predprey
from predprey.reading.trials import TrialChoices, trials_in_table

QUICK = {"quick": True, "cores": 1}
FEEDING = pd.read_csv(ROOT / "config/data/feeding.csv")


def rows_of(result, model):
    return result.parameters.query("model == @model").set_index("parameter")


def assert_covered(rows, truth):
    for name, true in truth.items():
        assert not (true < rows.loc[name, "low"] or true > rows.loc[name, "high"]), name


def mean_left(offered, predators, growth, a=0.5, h=0.1):
    def rate(_, prey):
        return growth * prey - a * prey * predators / (1 + a * h * prey)

    return solve_ivp(rate, (0, 1), np.array(offered, float), rtol=1e-9).y[:, -1]


def design(growth, seed=0):
    offered, predators = (x.ravel() for x in np.meshgrid([10, 20, 40, 80, 160] * 3, [0, 1, 3]))
    left, rng = mean_left(offered, predators, growth), np.random.default_rng(seed)
    left = rng.poisson(left) if growth > 0 else rng.binomial(offered, (left / offered).clip(max=1))
    return pd.DataFrame({"offered": offered, "predators": predators, "left": left})


def test_prey_that_die_unaided_are_no_interference():
    result = predprey.trials(NUMBERS / "trials_controls.csv", **QUICK)
    assert result.interference["low"] == 0 and "no clear interference" in result.verdict
    assert_covered(rows_of(result, "holling2"), {"a": 0.08, "h": 0.1, "background_loss": 0.1})


def test_a_model_files_own_terms_are_fitted():
    result = predprey.trials(NUMBERS / "deaths.csv", models=NUMBERS / "deaths.yaml", **QUICK)
    found = rows_of(result, "deaths")["estimate"].to_dict()
    assert found == pytest.approx({"a": 1.39, "h": 0.092, "d": 0.211}, rel=0.01)


def test_prey_that_multiply_have_the_likelihood_of_a_separate_solver():
    table = design(0.7)
    result = predprey.trials(table, models="holling2", scatter="none", **QUICK)
    rows = rows_of(result, "holling2")
    assert_covered(rows, {"a": 0.5, "h": 0.1, "background_growth": 0.7})
    a, h, growth = rows["estimate"]
    means = mean_left(table["offered"], table["predators"].to_numpy(), growth, a, h)
    expected = -stats.poisson.logpmf(table["left"], means).sum()
    assert result.fits["objective"].item() == pytest.approx(expected, abs=1e-3)


def test_replaced_prey_die_unaided_too():
    table = design(0).drop(columns="left")
    means = 0.2 * table["offered"] + table.eval("predators * 0.5 * offered / (1 + 0.05 * offered)")
    table["eaten"] = np.random.default_rng(0).poisson(means)
    result = predprey.trials(table, models="holling2", replaced=True, **QUICK)
    assert_covered(rows_of(result, "holling2"), {"a": 0.5, "h": 0.1, "background_loss": 0.2})


def test_each_treatment_has_its_own_controls_or_else_those_of_all():
    warm, cold = design(-0.5).assign(kind="warm"), design(-0.05, 1).assign(kind="cold")
    options = {"models": "holling2", "runs": "kind", "by_run": "a", **QUICK}
    result = predprey.trials(pd.concat([warm, cold]), **options)
    truth = {"a[warm]": 0.5, "a[cold]": 0.5, "background_loss[warm]": 0.5}
    assert_covered(rows_of(result, "holling2"), truth)
    both = pd.concat([warm, design(-0.5, 2).assign(kind="cold")], ignore_index=True)
    both.loc[both["predators"] == 0, "kind"] = "control"
    rows = rows_of(predprey.trials(both, **options), "holling2")
    assert [*rows.index[:4]] == ["a[warm]", "a[cold]", "h", "background_loss"]


def test_a_populations_growth_is_left_out_aloud():
    result = predprey.trials(design(0), models=ROOT / "config/models/bd.yaml", **QUICK)
    assert any(x.startswith("Not used: the prey's own growth in bd") for x in result.remarks)
    assert "r" not in rows_of(result, "bd").index


def test_one_control_with_more_prey_left_is_a_slip():
    table = design(-0.3)
    table.loc[0, "left"] = 70
    with pytest.raises(ValueError, match="row 1 has 70 prey left of 10 offered"):
        predprey.trials(table, **QUICK)


def test_a_slip_that_changes_the_verdict_is_named():
    result = predprey.trials(NUMBERS / "feeding_typo_predators.csv", **QUICK)
    assert "Check row 78: no other trial has 80 predators" in result.verdict
    assert "This verdict hangs on it" in result.verdict and not result.confident
    assert result.tables["without_far_out"]["estimate"].item() == pytest.approx(0.5, abs=0.05)


def test_a_count_that_lost_a_digit_is_named_and_a_clean_file_is_not():
    assert "Check row" not in predprey.trials(FEEDING, models="hassell_varley2", **QUICK).verdict
    slipped = design(0).query("predators > 0").reset_index(drop=True)
    slipped.loc[4, "left"] //= 10
    assert "Check row 5:" in predprey.trials(slipped, models="holling2", **QUICK).verdict


@pytest.mark.parametrize(
    "pasted",
    [
        pd.concat([FEEDING, FEEDING]),
        pd.concat([FEEDING, FEEDING, FEEDING]),
        pd.concat([FEEDING[:60], FEEDING[35:60], FEEDING[60:]]),
        pd.concat([FEEDING, FEEDING]).sort_values([*FEEDING]),
        pd.concat([FEEDING] * 3).sort_values([*FEEDING]),
    ],
)
def test_trials_that_were_pasted_twice_are_left_out(pasted):
    reading = trials_in_table(pasted, TrialChoices())
    assert sorted(reading.trials.eaten) == sorted(FEEDING["prey eaten"])
    assert any(x.is_warning and "pasted twice" in x.text for x in reading.remarks)


def test_copies_that_another_column_tells_apart_are_asked_about():
    pasted = pd.concat([FEEDING, FEEDING]).assign(id=range(2 * len(FEEDING)))
    with pytest.raises(ValueError, match="(?s)pasted twice.*--as-is copies"):
        trials_in_table(pasted, TrialChoices())
    assert len(trials_in_table(pasted, TrialChoices(as_is=["copies"])).trials.eaten) == len(pasted)


@given(st.integers(0, 10_000), st.sampled_from(ERRORS), st.booleans())
def test_real_trials_are_no_copies(seed, errors, is_sorted):
    trials = simulated(errors, 0.5, np.random.default_rng(seed))
    table = pd.DataFrame({x: getattr(trials, x) for x in ("offered", "predators", "eaten")})
    table = table.sort_values([*table]) if is_sorted else table
    reading = trials_in_table(table, TrialChoices(replaced=trials.is_replaced))
    assert not any("pasted" in x.text for x in reading.remarks)
