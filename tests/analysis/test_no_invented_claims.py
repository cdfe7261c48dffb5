"""Neither an option, an approximation nor the edge of a search may make a claim."""

import math
import re

import numpy as np
import pandas as pd
import pytest
from reference import NUMBERS, ROOT
from validation.cultures import HOLLING, path, with_errors

import predprey
from predprey.analysis.result.rows import ParameterRow
from predprey.analysis.result.table import TypedTable
from predprey.report.analysed.summary import records

QUICK = {"quick": True, "losses": "state_space", "cores": 1}
SHORT = predprey.read_series(NUMBERS / "short.csv")
pytestmark = pytest.mark.usefixtures("blank_figures")


def tables_of(result, folder):
    result.write(folder)
    return lambda name: pd.read_csv(folder / f"tables/{name}.csv")


@pytest.mark.parametrize("option", ["priors", "bounds"])
def test_a_lag_that_the_data_contradict_rules_nothing_out(option):
    result = predprey.compare(SHORT, mechanisms=["lag"], **{option: {"tau": (2, 3)}}, **QUICK)
    assert "holling2" not in result.rejected
    assert "the data contradict your range of tau, 2 to 3" in result.verdict
    assert result.interference["low"] == 0 and result.interference["high"] < 0.5


@pytest.mark.slow
def test_a_row_of_mechanisms_is_one_fit(tmp_path):
    result = predprey.compare(SHORT, mechanisms=["lag"], priors={"tau": (0.05, 0.1)}, **QUICK)
    row = tables_of(result, tmp_path)("mechanisms").set_index("mechanism").loc["lag"]
    assert row["is_measured"] and 0.05 <= row["strength"] <= 0.1
    assert "contradict" not in result.verdict


def test_a_contradicted_prior_on_a_rate_rules_nothing_out():
    result = predprey.compare(SHORT, mechanisms="none", priors={"mu": (5, 6)}, **QUICK)
    assert "holling2" not in result.rejected and "contradict your prior of mu" in result.verdict


@pytest.mark.slow
def test_the_edge_of_a_mechanisms_range_is_no_limit(tmp_path):
    """The true lag is 0.9. One range ends a little short of that, and one far short."""
    times, rng = np.linspace(0, 30, 30), np.random.default_rng(0)
    counts = with_errors(path(times, HOLLING | {"tau": 0.9}, (0.02, 0.02), rng=rng), rng, 0.05)
    lag, verdicts = (ROOT / "src/predprey/models/mechanisms/lag.yaml").read_text(), []
    for end in 0.6, 0.3:
        (file := tmp_path / "lag.yaml").write_text(lag.replace("cycle / 4", str(end)))
        verdicts.append(predprey.compare(times, counts, mechanisms=[str(file)], **QUICK).verdict)
    low, high = map(float, re.search(r"a delay of ([\d.]+) to ([\d.]+)", verdicts[0]).groups())
    assert low < 0.9 < high and "a delay of at least" in verdicts[1]


def test_identical_jars_do_not_disagree_under_quick():
    result = predprey.compare(
        predprey.read_series(NUMBERS / "jars.csv"), joint=True, mechanisms="none", **QUICK
    )
    assert "disagree" not in result.verdict and result.rejected == ["ratio_dependent"]


def test_a_quick_run_simulates_before_it_rules_a_model_out(tmp_path):
    tested = tables_of(predprey.compare(SHORT, mechanisms="none", **QUICK), tmp_path)(
        "special_cases"
    )
    assert tested["rejected"].tolist() == (tested["simulations"] > 0).tolist() == [False, True]


@pytest.mark.slow
def test_no_level_changes_a_test_or_a_claim(tmp_path):
    chances, claims = set(), set()
    for level in 0.5, 0.999:
        trials = predprey.trials(ROOT / "config/data/feeding.csv", quick=True, level=level, cores=1)
        trials.write(folder := tmp_path / f"trials {level}")
        both = predprey.compare(SHORT, mechanisms="none", trials=folder, level=level, **QUICK)
        chances.add(both.tables["beside_trials"]["p_value"].iloc[-1])
        claims.add(("The predators interfere" in trials.verdict, *trials.rejected, *both.rejected))
    assert len(chances) == len(claims) == 1 and next(iter(claims))[0]


def test_a_slip_in_a_first_count_is_named(tmp_path):
    slipped = SHORT.assign(predator=SHORT["predator"] * np.where(SHORT.index == 0, 10, 1))
    result = predprey.compare(slipped, mechanisms="none", **QUICK)
    assert "Check the count of predator at time 0 (186, where about 19" in result.verdict
    without = result.tables["without_far_out"].iloc[0]
    assert without["winner"] == "holling2" and without["high"] < 0.5
    assert ("This verdict hangs on it" in result.verdict) == without["changes_verdict"]
    assert "Check the count" not in predprey.compare(SHORT, mechanisms="none", **QUICK).verdict


def test_result_json_keeps_the_digits_of_a_small_number():
    given = pd.DataFrame({"low": [3.456e-14, 1.234567891e-30, math.nan, math.inf]})
    assert [row["low"] for row in records(TypedTable.of(ParameterRow, given))] == [
        3.456e-14,
        1.234567891e-30,
        None,
        None,
    ]
