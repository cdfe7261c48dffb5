"""What Jensen says that populations of whole individuals do. Shares pool the cells named."""

import math
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np
import pandas as pd

from predprey.inference.monte_carlo import RESAMPLES, binomial_interval, percentile_interval
from predprey.replication.claims import (
    JENSEN,
    POSITIVE,
    Claim,
    about,
    outright,
    rows_with,
    simulated,
)
from predprey.simulation.seeds import generator_for
from predprey.studies.dynamics.cases import Tables
from predprey.studies.dynamics.individuals import OUTCOMES

SOURCE = "Jensen, ch. 4"
BOTH, PREDATOR_LOST, BOTH_LOST = OUTCOMES
# His words, as shares of runs.
REMOVED, RARE, USUAL, CONSISTENT = (0, 0.01), (0, 0.1), (0.5, 1), (0.9, 1)
VIRTUALLY_IDENTICAL = (0, 0.02)
UNCHANGED = (-0.25, 0.25)  # the prey's response to enrichment over the predator's
RESULTS, DISCUSSION = "Ch. 4, Results", "Ch. 4, Discussion"


class _Region(NamedTuple):
    """A claim about a part of the maps in his Fig. 3."""

    claim: str
    cells: str
    outcome: str
    holds: tuple[float, float]  # the range of the outcome's share
    section: str
    quote: str


_REGIONS = [
    _Region(
        "BD has no dual extinction at low r",
        "model == 'bd' and r <= 1",
        BOTH_LOST,
        REMOVED,
        DISCUSSION,
        "never produces dual extinction at low values",
    ),
    _Region(
        "Interference removes dual extinction from BD",
        "model == 'bd' and interference >= 2",
        BOTH_LOST,
        REMOVED,
        RESULTS,
        "effectively remove the possibility of dual extinction",
    ),
    _Region(
        "Up to m = 0.75, HVH has no region of dual extinction at the lowest r",
        "model == 'hvh' and r == r.min() and interference <= 0.75",
        BOTH_LOST,
        RARE,
        DISCUSSION,
        "emerges only at the very highest levels",
    ),
    _Region(
        "Above m = 0.75, HVH has a region of dual extinction at the lowest r",
        "model == 'hvh' and r == r.min() and 0.75 < interference < 1",
        BOTH_LOST,
        USUAL,
        DISCUSSION,
        "m > 0.75",
    ),
    _Region(
        "At m = 1, low r nearly always ends in dual extinction",
        "model == 'hvh' and r <= 1 and interference == 1",
        BOTH_LOST,
        CONSISTENT,
        DISCUSSION,
        "consistent dual extinction",
    ),
    _Region(
        "At m = 1, predators alone rarely die out",
        "model == 'hvh' and interference == 1",
        PREDATOR_LOST,
        RARE,
        RESULTS,
        "a rare boundary outcome",
    ),
    _Region(
        "Without interference, high r ends in dual extinction",
        "r >= 4 and interference == 0",
        BOTH_LOST,
        CONSISTENT,
        DISCUSSION,
        "and then dual extinction",
    ),
    _Region(
        "With interference, high r gives coexistence",
        "r >= 4 and model == 'bd' and interference >= 2",
        BOTH,
        CONSISTENT,
        RESULTS,
        "allow for coexistence",
    ),
]


class _Response(NamedTuple):
    """A claim about some of the panels in his Fig. 6."""

    claim: str
    levels: dict[str, list[float]]  # of interference, by model
    holds: tuple[float, float]  # the range of the prey's slope over the predator's
    section: str
    quote: str


_RESPONSES = [
    _Response(
        "raises the predator alone",
        {"hvh": [0], "bd": [0]},
        UNCHANGED,
        RESULTS,
        "the prey abundance remains unchanged",
    ),
    _Response(
        "raises the predator more than the prey",
        {"hvh": [0.4, 0.6], "bd": [2, 3]},
        (0, 1),
        DISCUSSION,
        "larger responses in the predator abundance",
    ),
    _Response(
        "raises both species alike",
        {"hvh": [0.8], "bd": [4, 5]},
        about(1),
        DISCUSSION,
        "tend to increase at the same rate",
    ),
    _Response(
        "raises the prey more than the predator",
        {"hvh": [1]},
        (1, math.inf),
        DISCUSSION,
        "at a rate higher than the predators",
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
    for claim, cells, outcome, holds, section, quote in _REGIONS:
        if len(rows := plain.query(cells)):
            where = cells.replace("==", "=").replace("r = r.min()", "r is lowest")
            pooled = _share_claim(claim, rows, f"where {where}", outcome, holds)
            yield pooled.citing(JENSEN, f"Ch. 4, Fig. 3; {section}", quote)
    # He says this of Luckinbill's start, and denies it of Veilleux's.
    if len(rows := plain.query("interference == 0 and N0 == 90 and P0 == 35")):
        best = rows[rows["r"] == rows.groupby("r")[BOTH].mean().idxmax()]
        claim = "Without interference, no r gives consistent coexistence from (90, 35)"
        yield _share_claim(claim, best, "at the best r", BOTH, (0, CONSISTENT[0])).citing(
            JENSEN, f"Ch. 4, Fig. 3; {DISCUSSION}", "impossible to produce consistent coexistence"
        )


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

    at_low, at_high = (spread(shares[half], "N0", "P0") for half in (~is_high, is_high))
    by_prey = spread(shares, "N0") - spread(shares, "P0")
    # His results rank the starts by their predators, and his discussion by their prey. Each
    # version is one claim, and the first needs all that it says.
    margins = [
        means.drop(riskiest).min() - means.loc[riskiest],
        means.loc[safest] - means.drop(safest).max(),
        -by_prey,
    ]
    for claim, rule, holds, statistic, section, quote in (
        (
            "The predators' start matters most: many on few prey is riskiest, the reverse safest",
            f"coexistence is lowest from {riskiest}, highest from {safest}, and moved more by the "
            "predators than by the prey: the least of the three margins is above 0",
            POSITIVE,
            pd.concat(margins, axis=1).min(axis=1),
            RESULTS,
            "predators appears to have a stronger effect",
        ),
        (
            "The prey's start matters more than the predators'",
            "its effect on coexistence less theirs is above 0",
            POSITIVE,
            by_prey,
            DISCUSSION,
            "prey seems to have a much stronger effect",
        ),
        (
            "The start matters less under interference",
            "the starts' range of coexistence up to m = 0.5, less that beyond, is above 0",
            POSITIVE,
            at_low - at_high,
            RESULTS,
            "sensitivity to initial conditions decreases",
        ),
        (
            "Above m = 0.5, the four starts are virtually identical",
            f"their range of coexistence is under {VIRTUALLY_IDENTICAL[1]:.0%}",
            VIRTUALLY_IDENTICAL,
            at_high,
            RESULTS,
            "virtually identical",
        ),
    ):
        judged = simulated(SOURCE, claim, rule, holds, percentile_interval(statistic.to_numpy()))
        yield judged.citing(JENSEN, f"Ch. 4, Fig. 4; {section}", quote)


def _removal_claims(outcomes: pd.DataFrame, rng: np.random.Generator) -> Iterator[Claim]:
    paired = outcomes[outcomes.groupby(["model", "N0", "P0"])["removal"].transform("nunique") == 2]
    for model, rows in paired.groupby("model"):
        centres = []
        for _, cells in rows.groupby("removal"):
            shares = _coexistence(cells, rng)
            centres.append(shares.mul(cells["r"].to_numpy(), axis=0).sum() / shares.sum())
        shift = percentile_interval((centres[1] - centres[0]).to_numpy())
        claim = f"Removing prey shifts coexistence to higher r in {model}"
        yield simulated(
            SOURCE, claim, "the change in its mean r is above 0", POSITIVE, shift, ".2f"
        ).citing(JENSEN, f"Ch. 4, Fig. 5; {RESULTS}", "shifts towards higher values of r")


def _slope(rows: pd.DataFrame, species: str, rng: np.random.Generator) -> np.ndarray:
    """The slope of the mean final number over r: as found, and then with each mean redrawn from
    its standard error."""
    errors = (rows[f"{species}_sd"] / np.sqrt(_finished_runs(rows))).fillna(0)
    noise = rng.standard_normal((len(rows), 1 + RESAMPLES)) * errors.to_numpy()[:, None]
    noise[:, 0] = 0
    return np.polyfit(rows["r"], rows[[species]].to_numpy() + noise, 1)[0]


def _enrichment_claims(curves: pd.DataFrame, rng: np.random.Generator) -> Iterator[Claim]:
    """The claims on his Fig. 6. He compares the species' slopes in numbers, and each claim
    averages those over its panels."""
    lasting = curves[curves[BOTH] >= 0.5]
    for words, by_model, (low, high), section, quote in _RESPONSES:
        for model, levels in by_model.items():
            of_model = lasting[lasting["model"] == model]
            panels = [of_model[of_model["interference"] == level] for level in levels]
            if min(map(len, panels)) < 2:
                continue
            prey, predators = (
                np.mean([_slope(rows, species, rng) for rows in panels], axis=0)
                for species in ("prey", "predators")
            )
            ratio = f"above {low:g}" if math.isinf(high) else f"{low:.2g} to {high:.2g}"
            yield simulated(
                SOURCE,
                f"Enrichment {words} in {model} at interference {' and '.join(map(str, levels))}",
                f"where most runs last, the predator rises, and the prey {ratio} times as fast",
                (low, high),
                percentile_interval(np.where(predators > 0, prey / predators, -math.inf)),
                ".2f",
            ).citing(JENSEN, f"Ch. 4, Fig. 6; {section}", quote)


def jensen_claims(tables: Tables, seed: int) -> Iterator[Claim]:
    outcomes = tables.get("outcomes", pd.DataFrame())
    if {"r", "interference"} <= set(outcomes):
        rng = generator_for(seed, "resampling")
        outcomes = outcomes[outcomes["model"].isin(["bd", "hvh"])].dropna(subset=BOTH)
        plain = outcomes[outcomes["removal"] == 0]
        yield from _pooled_claims(plain)
        yield from _start_claims(plain[plain["model"] == "hvh"], rng)
        yield from _removal_claims(outcomes, rng)
        yield from _enrichment_claims(tables["enrichment"], rng)
    if len(rows := rows_with(tables, "depletion", "interference", 0)):
        m = rows["apparent_m"]
        yield outright(
            "Jensen, ch. 6",
            "Depletion alone looks like interference, the more so in longer trials",
            "the apparent m rises with the interval, without true interference",
            f"{m.iloc[0]:.2f} to {m.iloc[-1]:.2f}",
            (m.diff().dropna() > 0).all(),
        ).citing(JENSEN, "Ch. 6, Discussion; Appendix E", "strongest in the longest treatment")
