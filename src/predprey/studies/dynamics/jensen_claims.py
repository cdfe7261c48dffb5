"""What Jensen says that populations of whole individuals do. Shares pool the cells named."""

import math
from collections.abc import Iterator

import numpy as np
import pandas as pd

from predprey.inference.monte_carlo import RESAMPLES, binomial_interval, percentile_interval
from predprey.simulation.seeds import generator_for
from predprey.studies.dynamics.deterministic import Tables
from predprey.studies.dynamics.individuals import OUTCOMES
from predprey.studies.engine.claims import POSITIVE, Claim, about, outright, simulated

SOURCE = "Jensen, ch. 4"
BOTH, PREDATOR_LOST, BOTH_LOST = OUTCOMES
# His words, as shares of runs.
REMOVED, RARE, USUAL, CONSISTENT = (0, 0.01), (0, 0.1), (0.5, 1), (0.9, 1)
VIRTUALLY_IDENTICAL = (0, 0.02)
UNCHANGED = (-0.25, 0.25)  # the prey's response to enrichment over the predator's
# A claim, the cells that it is about, their outcome, and the range of its share where it holds.
_POOLED = [
    ("BD has no dual extinction at low r", "model == 'bd' and r <= 1", BOTH_LOST, REMOVED),
    (
        "Interference removes dual extinction from BD",
        "model == 'bd' and interference >= 2",
        BOTH_LOST,
        REMOVED,
    ),
    (
        "With little interference, HVH has no region of dual extinction at the lowest r",
        "model == 'hvh' and r == r.min() and interference <= 0.3",
        BOTH_LOST,
        RARE,
    ),
    (
        "From m = 0.7, HVH has a region of dual extinction at the lowest r",
        "model == 'hvh' and r == r.min() and 0.7 <= interference < 1",
        BOTH_LOST,
        USUAL,
    ),
    (
        "At m = 1, low r nearly always ends in dual extinction",
        "model == 'hvh' and r <= 1 and interference == 1",
        BOTH_LOST,
        CONSISTENT,
    ),
    (
        "At m = 1, predators alone rarely die out",
        "model == 'hvh' and interference == 1",
        PREDATOR_LOST,
        RARE,
    ),
    (
        "Without interference, high r ends in dual extinction",
        "r >= 4 and interference == 0",
        BOTH_LOST,
        CONSISTENT,
    ),
    (
        "With interference, high r gives coexistence",
        "r >= 4 and model == 'bd' and interference >= 2",
        BOTH,
        CONSISTENT,
    ),
]


def _finished_runs(rows: pd.DataFrame) -> np.ndarray:
    return (rows["replicates"] - rows["capped"]).to_numpy()


def _share_claim(
    claim: str, rows: pd.DataFrame, where: str, outcome: str, holds: tuple[float, float]
) -> Claim:
    runs = _finished_runs(rows)
    share = binomial_interval(float(np.average(rows[outcome], weights=runs)), runs.sum())
    rule = f"{outcome.replace('_', ' ')} in {holds[0]:.0%} to {holds[1]:.0%} of runs {where}"
    return simulated(SOURCE, claim, rule, holds, share)


def _pooled_claims(plain: pd.DataFrame) -> Iterator[Claim]:
    for claim, cells, outcome, holds in _POOLED:
        if len(rows := plain.query(cells)):
            where = cells.replace("==", "=").replace("r = r.min()", "r is lowest")
            yield _share_claim(claim, rows, f"where {where}", outcome, holds)
    if len(rows := plain[plain["interference"] == 0]):
        best = rows[rows["r"] == rows.groupby("r")[BOTH].mean().idxmax()]
        claim = "Without interference, no r gives consistent coexistence"
        yield _share_claim(claim, best, "at the best r", BOTH, (0, CONSISTENT[0]))


def _coexistence(cells: pd.DataFrame, rng: np.random.Generator) -> pd.DataFrame:
    """Each cell's share as it was found, and then in each resample of its runs."""
    runs, found = _finished_runs(cells)[:, None], cells[[BOTH]].to_numpy()
    drawn = rng.binomial(runs, found, (len(cells), RESAMPLES)) / runs
    index = pd.MultiIndex.from_frame(cells[["interference", "r", "N0", "P0"]])
    return pd.DataFrame(np.hstack([found, drawn]), index)


def _start_claims(cells: pd.DataFrame, rng: np.random.Generator) -> Iterator[Claim]:
    riskiest, safest = (90, 100), (300, 35)
    if set(zip(cells["N0"], cells["P0"], strict=True)) != {(90, 35), (300, 100), riskiest, safest}:
        return
    shares = _coexistence(cells, rng)
    means = shares.groupby(["N0", "P0"]).mean()
    is_high = shares.index.get_level_values("interference") > 0.5

    def spread(rows: pd.DataFrame, *keys: str) -> pd.Series:
        groups = rows.groupby(list(keys)).mean()
        return groups.max() - groups.min()

    at_low, at_high = (spread(shares[own], "N0", "P0") for own in (~is_high, is_high))
    for claim, rule, holds, statistic in (
        (
            "Few prey and many predators is the riskiest start",
            f"the next start's coexistence less that from {riskiest} is above 0",
            POSITIVE,
            means.drop(riskiest).min() - means.loc[riskiest],
        ),
        (
            "Many prey and few predators is the safest start",
            f"coexistence from {safest} less the next start's is above 0",
            POSITIVE,
            means.loc[safest] - means.drop(safest).max(),
        ),
        (
            "The start matters less under interference",
            "the starts' range of coexistence up to m = 0.5, less that beyond, is above 0",
            POSITIVE,
            at_low - at_high,
        ),
        (
            "Above m = 0.5, the four starts are virtually identical",
            f"their range of coexistence is under {VIRTUALLY_IDENTICAL[1]:.0%}",
            VIRTUALLY_IDENTICAL,
            at_high,
        ),
        (
            "The predators' start matters more than the prey's (his discussion says the reverse)",
            "its effect on coexistence less the prey's is above 0",
            POSITIVE,
            spread(shares, "P0") - spread(shares, "N0"),
        ),
    ):
        yield simulated(SOURCE, claim, rule, holds, percentile_interval(statistic.to_numpy()))


def _removal_claims(outcomes: pd.DataFrame, rng: np.random.Generator) -> Iterator[Claim]:
    for model, rows in outcomes.groupby("model") if outcomes["removal"].nunique() == 2 else ():
        centres = []
        for _, cells in rows.groupby("removal"):
            shares = _coexistence(cells, rng)
            centres.append(shares.mul(cells["r"].to_numpy(), axis=0).sum() / shares.sum())
        shift = percentile_interval((centres[1] - centres[0]).to_numpy())
        claim = f"Removing prey shifts coexistence to higher r in {model}"
        yield simulated(
            SOURCE, claim, "the change in its mean r is above 0", POSITIVE, shift, ".2f"
        )


def _elasticity(rows: pd.DataFrame, species: str, rng: np.random.Generator) -> np.ndarray:
    """Of the mean final number to r, and then with each mean redrawn from its standard error."""
    errors = (rows[f"{species}_sd"] / rows[species] / np.sqrt(_finished_runs(rows))).fillna(0)
    noise = rng.standard_normal((len(rows), 1 + RESAMPLES)) * errors.to_numpy()[:, None]
    noise[:, 0] = 0
    return np.polyfit(np.log(rows["r"]), np.log(rows[[species]].to_numpy()) + noise, 1)[0]


def _enrichment_claims(curves: pd.DataFrame, rng: np.random.Generator) -> Iterator[Claim]:
    for (model, level), rows in curves[curves[BOTH] >= 0.5].groupby(["model", "interference"]):
        is_end = level in (0, curves.loc[curves["model"] == model, "interference"].max())
        if is_end and len(rows) >= 3:
            prey, predators = (_elasticity(rows, x, rng) for x in ("prey", "predators"))
            words, holds = (
                ("both species alike", about(1)) if level else ("the predator alone", UNCHANGED)
            )
            yield simulated(
                SOURCE,
                f"Enrichment raises {words} in {model} at interference {level:g}",
                "the predator rises, and the prey's elasticity is {:.2f} to {:.2f} of its".format(
                    *holds
                ),
                holds,
                percentile_interval(np.where(predators > 0, prey / predators, math.inf)),
                ".2f",
            )


def jensen_claims(tables: Tables, seed: int) -> Iterator[Claim]:
    outcomes, curves, depletion = (tables[name] for name in ("outcomes", "enrichment", "depletion"))
    if {"r", "interference"} <= set(outcomes):
        rng = generator_for(seed, "resampling")
        outcomes = outcomes[outcomes["model"].isin(["bd", "hvh"])].dropna(subset=BOTH)
        plain = outcomes[outcomes["removal"] == 0]
        yield from _pooled_claims(plain)
        yield from _start_claims(plain[plain["model"] == "hvh"], rng)
        yield from _removal_claims(outcomes, rng)
        yield from _enrichment_claims(curves[curves["model"].isin(["bd", "hvh"])], rng)
    if len(depletion) and len(rows := depletion[depletion["interference"] == 0]):
        m = rows["apparent_m"]
        claim = "Depletion alone looks like interference, the more so in longer trials"
        rule = "the apparent m rises with the interval, without true interference"
        yield outright(
            "Jensen, ch. 6",
            claim,
            rule,
            f"{m.iloc[0]:.2f} to {m.iloc[-1]:.2f}",
            (m.diff().dropna() > 0).all(),
        )
