"""Series on which a plain best fit, with its curvature, would claim too much."""

import json

import pytest
from reference import SHARED

from predprey.cli import main

pytestmark = [
    pytest.mark.skipif(not SHARED.exists(), reason="needs the shared data"),
    pytest.mark.usefixtures("blank_figures"),
]
CASES, TIDY = SHARED / "cases/fitting", SHARED / "data/tidy"


@pytest.fixture
def run(tmp_path):
    def results(command, file, *flags):
        quick = ["--quick", "--losses", "state_space", "--cores", "1", "--mechanisms", "none"]
        assert main([command, str(file), "--out", str(tmp_path), *quick, *map(str, flags)]) == 0
        return json.loads((tmp_path / "result.json").read_text())["series"]

    return results


def test_one_slow_swing_does_not_rule_out_its_true_model(run):
    (result,) = run("compare", CASES / "one_slow_swing.csv")
    assert "ratio_dependent" not in result["rejected"]
    assert result["interference"]["low"] < 1 < result["interference"]["high"]


@pytest.mark.slow
def test_counts_without_a_clear_interaction_rule_nothing_out(run):
    (result,) = run("compare", TIDY / "isle_royale.csv")
    assert result["doubt"] == "no interaction" and not result["rejected"]


def test_a_limit_that_rests_on_another_parameters_bound_is_open(run):
    (result,) = run("fit", TIDY / "huffaker_1958.csv", "--model", "ratio_dependent")
    e = next(x for x in result["parameters"] if x["parameter"] == "e")
    assert e["high"] is None


@pytest.mark.slow
def test_a_distant_optimum_is_named_and_covered(run):
    (result,) = run("fit", CASES / "adults_only_empty_column.csv", "--model", CASES / "stages.yaml")
    twins = [x for x in result["parameters"] if x["other_optimum"] and x["low"] and x["high"]]
    assert twins and all(x["low"] <= x["other_optimum"] <= x["high"] for x in twins)
    assert "two distant sets of values" in result["verdict"]


def test_a_lead_that_the_particle_filter_does_not_bear_out_is_doubted(run):
    (result,) = run("compare", CASES / "low_counts.csv")
    assert result["doubt"] == "small counts" and result["particle_lead"] < result["lead"] - 2
