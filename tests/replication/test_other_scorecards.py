"""The scorecards of kinds gradient and dynamics, on tables made to pass and tables made to fail."""

import itertools

import numpy as np
import pandas as pd
import pytest
from reference import SHARED

from predprey.replication.claims import scorecard
from predprey.replication.dynamics import kuang_claims as kuang
from predprey.replication.dynamics import thesis_claims as thesis
from predprey.replication.dynamics.jensen_claims import jensen_claims
from predprey.replication.dynamics.noise_claims import noise_claims
from predprey.replication.dynamics.structure_claims import structure_claims
from predprey.replication.gradient.published import PUBLISHED
from predprey.replication.gradient.scoring import claims
from predprey.replication.robustness.standing import claim_standing

SERIES = ["11a", "12a", "14c"]
both_ways = pytest.mark.parametrize("agrees", [True, False])


def assert_verdicts(card, count, agrees):
    assert len(card) == count
    others = card[card["verdict"] != ("reproduced" if agrees else "not reproduced")]
    assert others["claim"].tolist() == []


def published_table(name, key):
    parts = (
        pd.DataFrame(x).assign(series=SERIES, **{key: row}) for row, x in PUBLISHED[name].items()
    )
    return pd.concat(parts, ignore_index=True)


def gradient_checks(agrees):
    """What the paper says in words, or its opposite."""
    prey = np.array([0.1, 0.3, 0.6, 0.9])
    humped, straight = 1 - (prey - 0.3) ** 2, 1 - prey
    shapes = (humped, humped, straight) if agrees else (straight, humped, humped)
    growth = pd.concat(
        pd.DataFrame({"series": "11a", "kind": "observed", "delay": delay, "x": prey, "y": y})
        for delay, y in zip((0, 0.25, 0.5), shapes, strict=True)
    )
    line = {"conversion_slope": 0.5, "conversion_r2": 0.8, "scatter": 0.3}
    accuracy = ["slope_r2", "slope_r2_low", "slope_r2_high"]
    misfits = {"parameters": ["printed", "refitted"], "misfit": [11 if agrees else 20, 10]}
    rivals = {"model": ["crowley_martin", "deangelis_beddington"], "wssr": [1 if agrees else 3, 2]}
    further = pd.DataFrame(
        [
            (series, setup, form, 0.0 if form != "g(N/P)" or series == "14c" else 0.5)
            for series in SERIES
            for setup, form in [
                ("no delay", "g(N/P^m)"),
                *itertools.product(["eating delayed too", "r and K fitted"], ["g(N)", "g(N/P)"]),
            ]
        ],
        columns=["series", "setup", "form", "p_value"],
    ).assign(resamples=10_000, wssr=100, general_wssr=99 if agrees else 1)
    return {
        "fig2_prey_growth": growth,
        "conversion": pd.DataFrame([line | {"bend": 0.1 if agrees else 0.5}]),
        "trajectory_fits": pd.DataFrame(misfits),
        "trajectory_slopes": pd.DataFrame([dict.fromkeys(accuracy, 0.995 if agrees else 0.9)]),
        "artificial_fits": pd.DataFrame(rivals),
        "further_tests": further if agrees else further.eval("p_value = 0.5 * (p_value < 0.05)"),
    }


def gradient_scorecard(agrees):
    fits, splines = published_table("table_1", "model"), published_table("table_2", "form")
    fits["wssr_without_delay"] = np.where(fits["model"].str.match(r"holling\d|ivlev"), 500, 600)
    splines = splines.assign(resamples=10_000)
    if not agrees:
        fits = fits.eval("wssr = 1 / wssr\nwssr_without_delay = 1 / wssr_without_delay")
        fits, splines = (x.eval("tau = 2 - tau\nm = m / 3") for x in (fits, splines))
        splines = splines.eval("p_value = 0.5 * (p_value < 0.05)\nmu = 1 / mu\ne = e / 3")
    tables = {"parametric": fits, "nonparametric": splines} | gradient_checks(agrees)
    return scorecard(claims(tables))


@both_ways
def test_the_gradient_scorecard_passes_the_papers_own_tables(agrees):
    card = gradient_scorecard(agrees)
    # No one table denies both that one series of three is significant and that no second one is.
    is_kept = agrees | ~card["claim"].str.endswith("in one series")
    assert_verdicts(card[is_kept], 28 + agrees, agrees)


def test_the_gradient_claims_quote_their_paper():
    if not (papers := [*SHARED.glob("papers/004*")]):
        pytest.skip("needs the paper's text")
    text = " ".join(papers[0].read_text().replace("signifi-\n", "signifi").split())
    text = text.replace("r?", "r²")  # as it was scanned
    for quote in gradient_scorecard(agrees=True)["quote"]:
        is_numbers = quote[0].isdigit()
        assert all(x in text for x in (quote.split(", ") if is_numbers else [quote])), quote


def assert_cited_verdicts(claims, count, agrees):
    card = scorecard(claims)
    assert_verdicts(card, count, agrees)
    assert card[["work", "place", "quote"]].map(bool).all(axis=None)


def as_jensen_says(model, level, r, prey, predators, removal):
    """The shares of coexistence, predator extinction and dual extinction."""
    if level == 0 or (model == "bd" and r < 4):
        safety = 0.02 * (prey == 300) + 0.04 * (predators == 35)
        both = safety * (r > 1 or not removal)
        return (both, 0, 1 - both) if r >= 4 else (both, 1 - both, 0)
    return (1, 0, 0) if r >= 4 else (0, 0, 1)


def against_jensen(model, level, r, prey, predators, removal):
    if level == 0:
        return (1, 0, 0) if (r >= 4) != bool(removal) else (0, 0, 1)
    both = (0.2 * (prey == 90) + 0.1 * (predators == 100)) * (not removal)
    return (both, 0, 1 - both) if model == "bd" else (both, 1 - both, 0)


@both_ways
def test_jensens_scorecard(agrees):
    levels = [("bd", 0), ("bd", 2), ("hvh", 0), ("hvh", 0.8), ("hvh", 1)]
    cells = itertools.product(levels, [0.5, 4, 6], [90, 300], [35, 100], [0, 1])
    shares = as_jensen_says if agrees else against_jensen
    outcomes = pd.DataFrame(
        [(*case, *cell, *shares(*case, *cell)) for case, *cell in cells],
        columns=[
            *("model", "interference", "r", "N0", "P0", "removal"),
            *("coexistence", "predator_extinction", "dual_extinction"),
        ],
    )
    outcomes = outcomes.assign(replicates=10_000, capped=0)
    # The prey's slope over the predator's, by model and level of interference.
    slopes = {
        "hvh": {0: 0, 0.4: 0.5, 0.6: 0.5, 0.8: 1, 1: 3},
        "bd": {0: 0, 2: 0.5, 3: 0.5, 4: 1, 5: 1},
    }
    curves = pd.DataFrame(
        [
            (model, level, r, 100 + r * (slope if agrees else -2), r)
            for model, own in slopes.items()
            for (level, slope), r in itertools.product(own.items(), [1, 2, 3])
        ],
        columns=["model", "interference", "r", "prey", "predators"],
    )
    curves = curves.assign(coexistence=1, prey_sd=0.1, predators_sd=0.1, replicates=100, capped=0)
    depletion = pd.DataFrame({"interference": 0, "apparent_m": [0.1, 0.3 if agrees else 0.05]})
    tables = {"outcomes": outcomes, "enrichment": curves, "depletion": depletion}
    claims = list(jensen_claims(tables, seed=1))
    # His discussion contradicts his results on the starts, which these tables follow.
    discussed = [x for x in claims if x.claim.startswith("The prey's start")]
    assert_cited_verdicts(discussed, 1, not agrees)
    assert_cited_verdicts([x for x in claims if x not in discussed], 22, agrees)


def thesis_tables(agrees):
    sign = 1 if agrees else -1
    trends = pd.DataFrame(
        {
            "model": ["holling2"] * 4 + ["ratio_dependent"] * 4,
            "parameter": ["K", "r", "a", "mu"] * 2,
            "prey_elasticity": [0, 0, -1, 1, 1, 1, -1, 1],
            "stability_gain": [-1, 1, -1, 1, 0, 1, -1, 1],
        }
    )
    trends.loc[8] = "monod_chemostat", "S_in", 0, 0
    trends.loc[9] = "contois_chemostat", "S_in", 1, 0
    trends["prey_elasticity"] -= 0 if agrees else np.where(trends["prey_elasticity"] < 0, -2, 2)
    equilibria = pd.DataFrame(
        {
            "title": [f"Ratio-dependent, S = {x}" for x in (1.0, 1.66, 1.78, 1.85, 3.0)],
            "eigenvalue": sign * np.array([-1, -1, 1, 1, np.nan]),
            "both_lost": [0, 0.5, 0.5, 1, 1 if agrees else 0],
        }
    )
    year = pd.DataFrame({"species": "N", "abundance": [1, 10, 1 if agrees else 8, 7]})
    turns = ["N peak", "P peak", "C peak", "N trough", "P trough", "N peak"][::sign]
    chains = {"model": ["food_chain", "food_chain_ratio"], "turns": ", ".join(turns)}
    return {
        "trends": trends,
        "equilibria": equilibria,
        "trajectories": pd.concat(year.assign(model=f"seasonal_{x}") for x in ("prey", "ratio")),
        "successions": pd.DataFrame(chains),
    }


@both_ways
def test_the_thesis_scorecard(monkeypatch, agrees):
    """The claims on borders compute what they judge, and get a made-up result here."""
    gaps = {("A border", "Fig. 4.3", "C < 1"): 0 if agrees else 0.01}
    monkeypatch.setattr(thesis, "border_errors", lambda: gaps)
    assert_cited_verdicts(thesis.thesis_claims(thesis_tables(agrees)), 20, agrees)


@both_ways
def test_the_thesis_scorecard_on_structure_and_noise(agrees):
    chains = {
        "prey_chain2": "N stays; P1 rises",
        "prey_chain3": "N rises; P1 stays; P2 rises",
        "prey_chain4": "N falls; P1 rises; P2 stays; P3 rises",
        "prey_chain5": "N rises; P1 falls; P2 rises; P3 stays; P4 rises",
        "crowded_top": "P rises, then falls; H rises; C rises",
    }
    for levels in range(2, 6):
        chains[f"ratio_chain{levels}"] = "; ".join(
            ["N rises", *(f"P{i} rises" for i in range(1, levels))]
        )
    trends = [x if agrees else x.replace("rises", "falls", 2) for x in chains.values()]
    pair, signs = ["holling2", "ratio_dependent"], ["(+++)", "(-++)", "(--+)", "(+-+)"]
    turns = {"before": signs, "after": np.roll(signs, -1), "is_certain": True}
    graph = pd.DataFrame(turns | {"turn": ["N peak", "P peak", "N trough", "P trough"]})
    lone = {"model": ["weak_allee"] * 2 + ["strong_allee"] * 3, "x": [0, 1, 0, 0.2, 1]}
    gaps = dict.fromkeys(["original_gap", "fitted_gap"], 0.1 if agrees else 0.02)
    tables = {
        "chain_trends": {"model": list(chains), "trends": trends},
        "lone_equilibria": lone | {"is_stable": np.array([0, 1, 1, 0, 1]) == agrees},
        "rivals": {"model": pair, "rival": pair[::-1], "gap": 0.1, "is_distinguishable": agrees},
        "examinations": {"model": pair, "identifiability": "holds" if agrees else "fails"},
        "transitions": pd.concat(
            [graph.assign(model="food_chain"), graph[: 3 + agrees].assign(model="food_chain_ratio")]
        ),
        "weighted_misfits": {"model": "holling2", "ratio": [3 if agrees else 1.5] * 100},
        "expectation_gaps": {"model": pair, "standard_error": 0.01} | gaps,
    }
    tables = {name: pd.DataFrame(table) for name, table in tables.items()}
    assert_cited_verdicts([*structure_claims(tables), *noise_claims(tables)], 15, agrees)


@both_ways
def test_kuangs_scorecard(monkeypatch, agrees):
    sound = ["prey_saturating_together", "two_patches", "phage_crowded", "ratio_dependent"]
    sound += ["deangelis_beddington", "hassell_varley2", "two_predators", "two_prey"]
    sound += ["two_predators_beddington", "two_prey_beddington", "kuang_chain"]
    flaws = {"prey_saturating_apart": "criterion_1", "patches_saturating_apart": "criterion_3"}
    flaws |= {"phage": "criterion_4", "holling2": "D"} | dict.fromkeys(sound)
    checks = [*(f"criterion_{x}" for x in "1234"), *"ABCDE"]
    examinations = pd.DataFrame(
        {"model": model} | {x: "holds" if (x != flaw) == agrees else "fails" for x in checks}
        for model, flaw in flaws.items()
    )
    found = []
    for excluded in (0.8,) if agrees else (0, 1):

        def fates(model, values, starts, duration, excluded=excluded):
            is_lost = np.arange(len(starts)) < int(excluded * len(starts))
            return np.outer(is_lost, [False, False, True])

        monkeypatch.setattr(kuang, "fates", fates)
        found.append(list(kuang.kuang_claims({"examinations": examinations}, seed=1)))
    # No one table denies both that a predator is mostly excluded and that both can last.
    assert_cited_verdicts([*found[0][:-1], found[-1][-1]], 13, agrees)


def test_a_few_runs_settle_nothing():
    cell = {"model": "bd", "interference": 2, "r": 0.5, "N0": 90, "P0": 35, "removal": 0}
    shares = {"coexistence": 1, "predator_extinction": 0, "dual_extinction": 0}
    outcomes = pd.DataFrame([cell | shares | {"replicates": 5, "capped": 0}])
    tables = {"outcomes": outcomes, "enrichment": outcomes, "depletion": pd.DataFrame()}
    assert set(scorecard(jensen_claims(tables, seed=1))["verdict"]) == {"inconclusive"}


@pytest.mark.parametrize(
    ("verdicts", "leanings", "standing"),
    [
        (["reproduced", "inconclusive"], [True, True], "always"),
        (["reproduced", "inconclusive"], [True, False], "undecided"),
        (["reproduced", "not reproduced"], [True, False], "sometimes"),
        (["inconclusive", "not reproduced"], [False, False], "never"),
        (["inconclusive", "not reproduced"], [True, False], "undecided"),
        (["inconclusive", "inconclusive"], [True, True], "undecided"),
    ],
)
def test_a_claims_standing_over_the_variants(verdicts, leanings, standing):
    variants = pd.DataFrame({"claim": "A claim", "variant": ["a", "b"], "verdict": verdicts})
    variants["estimate_holds"] = leanings
    assert claim_standing(variants)["standing"].tolist() == [standing]
