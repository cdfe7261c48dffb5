"""Made-up fits that agree with every claim of Jost & Arditi (2000), and fits that deny each."""

import numpy as np
import pandas as pd
import pytest
from reference import NAMES

from predprey.inference.monte_carlo import Interval
from predprey.models.model_file import load_model
from predprey.replication.claims import judge
from predprey.replication.identification.scoring import paper_scorecard
from predprey.studies.engine.stage import Work
from predprey.studies.engine.tables import write_csv
from predprey.studies.identification.estimation import precision_statistics
from predprey.studies.simulated.results import Results, Summary

MODELS, LOSSES = ["holling2", "ratio_dependent"], ["observation", "process", "cb1", "cb2"]
# Lists are by loss, and pairs by true model, unless a comment says otherwise.
AS_PUBLISHED = {
    "horizon": 2,
    "eigenvalue": (-0.053, -0.14),
    "wrong": {0.05: [0.005, 0.02, 0.09, 0.02], 0.1: [0.02, 0.04, 0.15, 0.3]},  # by noise
    "wrong_factor": (1.7, 0.3),
    "errors_apart": 0.25,
    "ratio_if_wrong": 1.05,
    "ratio_if_right": (0.8, 0.5),
    "bias": [0, 0.12, 0.15, 0.06],
    "scatter": [1, 1, 1, 1],
    "scatter_factor": (0.1, 0.05),
    "cv": [0.1, 0.1, 0.6, 0.6, 0.6, 0.6],  # by parameter
    "width": [0.01, 0.02, 0.05, 0.05],
    "minimum": [1, 1.05, 0.95, 1],
}
OPPOSITE = {
    "horizon": 1,
    "eigenvalue": (-0.14, -0.053),
    "wrong": {0.05: [0.6, 0.4, 0.5, 0.3], 0.1: [0.6, 0.4, 0.5, 0.2]},
    "wrong_factor": (0.5, 1.5),
    "errors_apart": 0,
    "ratio_if_wrong": 2,
    "ratio_if_right": (0.5, 0.8),
    "bias": [-0.9, -0.4, -0.5, -0.7],
    "scatter": [1, 2, 3, 4],
    "scatter_factor": (0.05, 0.2),
    "cv": [1.3, 1.3, 0.1, 0.1, 0.1, 0.1],
    "width": [0.05, 0.03, 0.01, 0.01],
    "minimum": [1, 1, 1, 0.7],
}


def product(**columns):
    return pd.MultiIndex.from_product(columns.values(), names=columns).to_frame(index=False)


def made_up_fits(series, world):
    fits = series.merge(product(loss=LOSSES), how="cross")
    model, loss = fits["true_model"].map(MODELS.index), fits["loss"].map(LOSSES.index)
    by_model = {key: np.take(x, model) for key, x in world.items() if isinstance(x, tuple)}
    rate = [world["wrong"][noise][i] for noise, i in zip(fits["noise"], loss, strict=True)]
    rng = np.random.default_rng(0)
    luck = (np.repeat(rng.random(len(series)), len(LOSSES)) + world["errors_apart"] * loss) % 1
    is_wrong = luck < rate * by_model["wrong_factor"]
    scatter = np.take(world["scatter"], loss) * by_model["scatter_factor"]
    deviation = (fits["replicate"] - 2) / np.std(range(5), ddof=1)
    own = fits.assign(
        **{name: 1 + cv * deviation for name, cv in zip(NAMES, world["cv"], strict=True)},
        model=fits["true_model"],
        ssq=np.where(is_wrong, world["ratio_if_wrong"], by_model["ratio_if_right"]),
        eigenvalue_ratio=np.exp(rng.normal(np.take(world["bias"], loss), scatter)),
    )
    both = pd.concat([own, own.assign(model=np.take(MODELS, 1 - model), ssq=1.0)])
    usual = {"status": "ok", "reason": "", "residuals": 36, "unknowns": 6, "starts_agreed": 2}
    usual |= {"on_bound": "", "aliased": False, "equilibrium": "stable", "eigenvalue": -1.0}
    return both.assign(objective=both["ssq"], **usual)


def scorecard_of(folder, world, count=300, change=lambda fits: fits):
    sets = product(true_model=MODELS, parameter_set=range(count))
    series = sets.merge(product(noise=[0.05, 0.1], replicate=range(5)), how="cross")
    series["design"] = series["noise"].astype(str)
    eigenvalue = np.repeat(world["eigenvalue"], count)
    samples = product(time=np.arange(4.0)).assign(prey=[1, 2, 1, 2], predator=[1, 2, 1, 2])
    tables = {
        "parameter_sets": sets.assign(
            eigenvalue=eigenvalue, frequency=5.0, **dict.fromkeys(NAMES, 1.0)
        ),
        "series": series.assign(redraws=0, auto_horizon=world["horizon"]).merge(samples, "cross"),
        "fits": change(made_up_fits(series, world)),
    }
    for name, table in tables.items():
        table.to_parquet(folder / f"{name}.parquet", index=False)
    dips = product(model=MODELS[1:], replicate=range(100), parameter=["r", "K"], loss=LOSSES)
    shapes = {name: world[name] * 200 for name in ("width", "minimum")}
    write_csv(folder / "loss_dips.csv", dips.assign(**shapes))
    stage = Summary(seed=1, true_models=[*map(load_model, MODELS)], fitted_names=MODELS)
    work = Work([*folder.iterdir()], [])
    results = Results(stage, work)
    card = paper_scorecard(results, precision_statistics(results), work, 1)
    assert len(card) == 34 and (card[["work", "place", "quote"]] != "").all(axis=None)
    return card.set_index("claim")


@pytest.mark.parametrize(
    ("world", "sets", "verdict"),
    [
        (AS_PUBLISHED, 300, "reproduced"),
        (OPPOSITE, 300, "not reproduced"),
        (OPPOSITE, 4, "inconclusive"),
    ],
)
def test_every_claim_follows_the_tables(tmp_path, world, sets, verdict):
    found = scorecard_of(tmp_path, world, sets)["verdict"]
    assert found[found != verdict].to_dict() == {}


def test_a_rate_is_that_of_the_worse_model_and_cb1_at_the_high_noise_counts_nowhere(tmp_path):
    def change(fits):
        is_own = fits["model"] == fits["true_model"]
        is_wrong = (fits["true_model"] == "holling2") & (fits["replicate"] == 0)
        is_cb1 = is_own & (fits["loss"] == "cb1")
        fits["ssq"] = fits["ssq"].mask(is_cb1, np.where(is_wrong, 2, 0.5))
        return fits[(fits["loss"] != "cb1") | (fits["noise"] == 0.05)]

    # A claim that needed the fits left out would be missing from the scorecard.
    card = scorecard_of(tmp_path, AS_PUBLISHED, 4, change)
    assert card.loc["Wrong model named by cb1 at noise 0.05", "estimate"] == 0.2


@pytest.mark.parametrize(
    ("low", "high", "holds", "verdict"),
    [
        (0.0, 0.04, (0, 0.05), "reproduced"),
        (0.01, 0.06, (0, 0.05), "inconclusive"),
        (0.06, 0.2, (0, 0.05), "not reproduced"),
        (0.0, 0.04, (0, float("inf")), "inconclusive"),
    ],
)
def test_verdicts_follow_the_stated_rule(low, high, holds, verdict):
    assert judge(Interval(low, low, high), holds) == verdict
