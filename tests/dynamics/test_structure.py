"""What follows from the form of a model's equations, against answers worked out on paper."""

from pathlib import Path

import numpy as np
import pytest

from predprey.dynamics import distinguishability
from predprey.dynamics.consistency import examine_consistency
from predprey.dynamics.distinguishability import SAME_RATES, closest_rates
from predprey.dynamics.probe import typical_state, typical_values
from predprey.dynamics.transitions import possible_transitions
from predprey.models.model_content import build_model
from predprey.models.model_file import load_model
from predprey.studies.dynamics import curves, noisy
from predprey.studies.dynamics.check import case_of, check_use
from predprey.studies.dynamics.entries import Entry, Isoclines, Line, NoisyRuns, Rivals

MODELS = Path(__file__).parents[2] / "config" / "models"
UNIT = {"r": 0.5, "K": 1, "a": 1, "h": 1, "e": 1, "mu": 0.5, "N0": 1, "P0": 1}


def criteria(model):
    return {x.letter: x.holds for x in examine_consistency(model) if x.holds is not None}


@pytest.mark.parametrize(
    ("source", "expected"),
    [
        ("holling2", {}),
        ("food_chain_ratio", {"2": True}),
        (MODELS / "kuang/prey_saturating_apart.yaml", {"1": False}),
        (MODELS / "kuang/prey_saturating_together.yaml", {"1": True}),
        (MODELS / "kuang/patches_saturating_apart.yaml", {"3": False}),
        ("two_patches", {"3": True}),
        (MODELS / "kuang/phage.yaml", {"2": True, "4": False}),
        (MODELS / "kuang/phage_crowded.yaml", {"4": True}),
        # Its predator eats in proportion to u² + v², which the total u + v does not fix.
        ("two_prey", {"1": False}),
    ],
)
def test_kuangs_criteria_on_his_own_examples(source, expected):
    assert criteria(load_model(source)) == expected


@pytest.mark.parametrize(("crowd", "separates"), [("P", True), ("P + Q", False)])
def test_predators_that_share_no_prey_must_not_interfere(crowd, separates):
    eaten = f"a * N * P / (N + {crowd})"
    equations = {"N": f"N - {eaten}", "P": f"{eaten} - P", "M": "M - M * Q", "Q": "M * Q - Q"}
    content = {"species": list(equations), "parameters": ["a"], "equations": equations}
    assert criteria(build_model("pairs", content)) == {"2": separates}


@pytest.mark.parametrize(("rival", "is_apart"), [("ratio_dependent", True), ("holling2", False)])
def test_only_a_rival_of_another_form_leaves_a_gap(monkeypatch, rival, is_apart):
    monkeypatch.setattr(distinguishability, "SEARCHES", 2)
    model = load_model("holling2")
    gap = closest_rates(model, 1.7 * typical_values(model), typical_state(model), load_model(rival))
    assert (gap > SAME_RATES) == is_apart


def test_one_prey_and_its_predator_can_only_turn_in_one_order():
    model = load_model("holling2")
    found = possible_transitions(model, typical_values(model), typical_state(model))
    cycle = {("++", "-+", 0), ("-+", "--", 1), ("--", "+-", 0), ("+-", "++", 1)}
    assert {x[:3] for x in found} == cycle and all(x.is_certain for x in found)


def test_enrichment_feeds_the_predator_once_it_can_live():
    tables = curves.food_chain(
        case_of(Line(model="holling2", x="K", x_range=[0.5, 5], values=UNIT))
    )
    assert tables["chain_trends"]["trends"].item() == "N stays; P rises"
    predator = tables["food_chains"].query("species == 'P'")
    exact = (1 - 1 / predator["x"]).where(predator["x"] > 1)
    np.testing.assert_allclose(predator["equilibrium"], exact, rtol=1e-6)


def test_logistic_prey_leave_zero_for_their_capacity():
    tables = curves.growth_curve(case_of(Entry(model="holling2")))
    curve, equilibria = tables["growth_curves"], tables["lone_equilibria"]
    np.testing.assert_allclose(curve["rate"], 1.2 * (1 - curve["x"] / 900), atol=1e-9)
    np.testing.assert_allclose(equilibria["x"], [0, 900])
    assert equilibria["is_stable"].tolist() == [False, True]


def test_a_substrate_that_flows_in_cannot_stay_at_zero():
    equilibria = curves.growth_curve(case_of(Entry(model="monod_chemostat")))["lone_equilibria"]
    assert equilibria.to_numpy().tolist() == [[pytest.approx(100), True]]


def test_the_ratio_dependent_isocline_is_a_ray():
    entry = Isoclines(model="ratio_dependent", x="a", levels=[2, 3], values=UNIT, window=[1, 1.3])
    table = curves.isoclines(case_of(entry))["isoclines"]
    margin = table["level"] * table["x"] - table["y"]
    assert ((table["predator_rate"] > 0) == (margin > 0))[margin.abs() > 1e-9].all()


def test_under_faint_noise_the_mean_and_the_fits_are_the_path():
    case = case_of(NoisyRuns(model="holling2", duration=12, noise=1e-4, replicates=2))
    gaps = noisy.expectations(case, seed=1)["expectation_gaps"].iloc[0]
    assert gaps["fitted_gap"] < gaps["original_gap"] < 0.005
    planes = noisy.weighted_fits(case, seed=1)["weighted_fits"].query("loss == 'process'")
    ends = planes[planes["kind"].str.startswith("prediction")].groupby("kind", sort=False).last()
    counts = planes[planes["kind"] == "counts"].tail(len(ends))
    np.testing.assert_allclose(ends[["x", "y"]], counts[["x", "y"]], rtol=0.005)


@pytest.mark.parametrize(
    ("key", "entry", "message"),
    [
        ("rivals", Rivals(model="holling2", rival="food_chain"), "as many species"),
        ("rivals", Rivals(model="holling2", rival="holling2_lagged"), "without lag"),
        ("weighted_fits", NoisyRuns(model="food_chain"), "two species"),
        ("isoclines", Isoclines(model="holling2", x="a", levels=[0, 1]), "above 0"),
    ],
)
def test_an_entry_that_makes_no_sense_is_refused(key, entry, message):
    with pytest.raises(ValueError, match=message):
        check_use(key, case_of(entry))
