"""Made-up fits that agree with every claim of Jost & Arditi (2000), and fits that deny each."""

import numpy as np
import pandas as pd
import pytest
from reference import NAMES

from predprey.inference.monte_carlo import Interval
from predprey.models.model_file import load_model
from predprey.studies.engine.claims import judge
from predprey.studies.engine.stage import Work
from predprey.studies.identification.summary import summarise
from predprey.studies.simulated.results import Results, Summary

MODELS, LOSSES = ["holling2", "ratio_dependent"], ["observation", "process", "cb1", "cb2"]
# Lists are by loss, and pairs by true model, unless a comment says otherwise.
AS_PUBLISHED = {
    "horizon": 2,
    "wrong": {0.05: [0.01, 0.02, 0.15, 0.02], 0.1: [0.02, 0.06, 0.15, 0.3]},  # by noise
    "wrong_factor": (1.7, 0.3),
    "errors_apart": 0.25,
    "ratio_if_wrong": 1.05,
    "ratio_if_right": (0.8, 0.5),
    "bias": [0, 0.12, 0.15, 0.06],
    "scatter": [1, 1, 1, 1],
    "scatter_factor": (0.1, 0.05),
    "cv": [0.1, 0.1, 0.6, 0.6, 0.6, 0.6],  # by parameter
    "height": [9, 5, 1, 1],
}
OPPOSITE = {
    "horizon": 1,
    "wrong": {0.05: [0.6, 0.4, 0.5, 0.3], 0.1: [0.6, 0.4, 0.5, 0.2]},
    "wrong_factor": (0.5, 1.5),
    "errors_apart": 0,
    "ratio_if_wrong": 2,
    "ratio_if_right": (0.5, 0.8),
    "bias": [-0.9, -0.4, -0.5, -0.7],
    "scatter": [1, 2, 3, 4],
    "scatter_factor": (0.05, 0.2),
    "cv": [1.3, 1.3, 0.1, 0.1, 0.1, 0.1],
    "height": [1, 2, 5, 5],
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


def verdicts(folder, world, count=300):
    sets = product(true_model=MODELS, parameter_set=range(count))
    series = sets.merge(product(noise=[0.05, 0.1], replicate=range(5)), how="cross")
    series["design"] = series["noise"].astype(str)
    tables = {
        "parameter_sets": sets.assign(eigenvalue=-1.0, frequency=5.0, **dict.fromkeys(NAMES, 1.0)),
        "series": series.assign(time=0.0, redraws=0, auto_horizon=world["horizon"]),
        "fits": made_up_fits(series, world),
    }
    for name, table in tables.items():
        table.to_parquet(folder / f"{name}.parquet", index=False)
    stage = Summary(seed=1, true_models=[*map(load_model, MODELS)], fitted_names=MODELS)
    heights = product(model=MODELS[1:], replicate=range(100), loss=LOSSES)
    heights["height"] = world["height"] * 100
    card = summarise(Results(stage, Work([*folder.iterdir()], [])), heights)["scorecard"]
    assert len(card) == 30
    return card.set_index("claim")["verdict"]


@pytest.mark.parametrize(
    ("world", "sets", "verdict"),
    [
        (AS_PUBLISHED, 300, "reproduced"),
        (OPPOSITE, 300, "not reproduced"),
        (OPPOSITE, 4, "inconclusive"),
    ],
)
def test_every_claim_follows_the_tables(tmp_path, world, sets, verdict):
    found = verdicts(tmp_path, world, sets)
    assert found[found != verdict].to_dict() == {}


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
