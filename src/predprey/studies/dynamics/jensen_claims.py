"""What Jensen says that populations of whole individuals do. Shares pool the cells named."""

from collections.abc import Iterator

import numpy as np
import pandas as pd

from predprey.studies.claims import Claim, format_numbers, outright
from predprey.studies.dynamics.deterministic import Tables
from predprey.studies.dynamics.individuals import OUTCOMES

SOURCE = "Jensen, ch. 4"
# A claim, the cells that it is about, their outcome, and the range of its share where it holds.
_POOLED = [
    ("BD has no dual extinction at low r", "model == 'bd' and r <= 1", 2, (0, 0.01)),
    (
        "Interference removes dual extinction from BD",
        "model == 'bd' and interference >= 2",
        2,
        (0, 0.01),
    ),
    (
        "HVH has dual extinction at low r from m = 0.7",
        "model == 'hvh' and r <= 1 and 0.7 <= interference < 1",
        2,
        (0.01, 1),
    ),
    (
        "At m = 1, low r nearly always ends in dual extinction",
        "model == 'hvh' and r <= 1 and interference == 1",
        2,
        (0.9, 1),
    ),
    (
        "At m = 1, predators alone rarely die out",
        "model == 'hvh' and interference == 1",
        1,
        (0, 0.1),
    ),
    (
        "Without interference, high r ends in dual extinction",
        "r >= 4 and interference == 0",
        2,
        (0.9, 1),
    ),
    (
        "With interference, high r gives coexistence",
        "r >= 4 and model == 'bd' and interference >= 2",
        0,
        (0.9, 1),
    ),
]


def _pooled_claims(plain: pd.DataFrame) -> Iterator[Claim]:
    for claim, cells, outcome, (low, high) in _POOLED:
        if len(rows := plain.query(cells)):
            share, name = rows[OUTCOMES[outcome]].mean(), OUTCOMES[outcome].replace("_", " ")
            rule = f"{name} in {low:.0%} to {high:.0%} of runs where {cells.replace('==', '=')}"
            yield outright(SOURCE, claim, rule, f"{share:.1%}", low <= share <= high)
    by_r = plain[plain["interference"] == 0].groupby("r")["coexistence"].mean()
    if len(by_r):
        claim = "Without interference, no r gives consistent coexistence"
        yield outright(
            SOURCE, claim, "under 90% at every r", f"at most {by_r.max():.0%}", by_r.max() < 0.9
        )


def _start_claims(plain: pd.DataFrame) -> Iterator[Claim]:
    wide = plain[plain["model"] == "hvh"].pivot_table(
        "coexistence", ["interference", "r"], ["N0", "P0"]
    )
    if set(wide.columns) != {(90, 35), (90, 100), (300, 35), (300, 100)}:
        return
    means = wide.mean().sort_values()
    yield outright(
        SOURCE,
        "Few prey and many predators is the riskiest start, and the reverse the safest",
        "coexistence is least from (90, 100) and most from (300, 35)",
        "; ".join(f"({n:g}, {p:g}): {x:.1%}" for (n, p), x in means.items()),
        (means.index[0], means.index[-1]) == ((90, 100), (300, 35)),
    )
    gaps = wide.max(axis=1) - wide.min(axis=1)
    is_high = gaps.index.get_level_values("interference") > 0.5
    low, high = gaps[~is_high].mean(), gaps[is_high].mean()
    rule = "the starts' range of coexistence is smaller for m above 0.5"
    yield outright(
        SOURCE,
        "The start matters less under interference",
        rule,
        format_numbers([low, high], ".1%"),
        high < low,
    )
    prey, predators = (float(np.ptp(means.groupby(level).mean())) for level in ("N0", "P0"))
    claim, rule = (
        "The predators' start matters more than the prey's",
        "its effect on coexistence is the larger",
    )
    yield outright(SOURCE, claim, rule, format_numbers([predators, prey], ".1%"), predators > prey)


def _removal_claims(outcomes: pd.DataFrame) -> Iterator[Claim]:
    for model, rows in outcomes.groupby("model") if outcomes["removal"].nunique() == 2 else ():
        centres = [
            (x["r"] * x["coexistence"]).sum() / x["coexistence"].sum()
            for _, x in rows.groupby("removal")
        ]
        claim, rule = f"Removing prey shifts coexistence to higher r in {model}", "its mean r rises"
        yield outright(SOURCE, claim, rule, format_numbers(centres), centres[1] > centres[0])


def _enrichment_claims(curves: pd.DataFrame) -> Iterator[Claim]:
    for (model, level), rows in curves[curves["coexistence"] >= 0.5].groupby(
        ["model", "interference"]
    ):
        is_end = level in (0, curves.loc[curves["model"] == model, "interference"].max())
        if is_end and len(rows) >= 3:
            prey, predators = (
                np.polyfit(np.log(rows["r"]), np.log(rows[x]), 1)[0] for x in ("prey", "predators")
            )
            yield outright(
                SOURCE,
                f"Enrichment raises {'both species' if level else 'the predator alone'} in "
                f"{model} at interference {level:g}",
                f"elasticities: prey {'over' if level else 'under'} 0.5, predators over 0.5",
                format_numbers([prey, predators]),
                predators > 0.5 and (prey > 0.5) == (level > 0),
            )


def jensen_claims(tables: Tables) -> Iterator[Claim]:
    outcomes, curves, depletion = (tables[name] for name in ("outcomes", "enrichment", "depletion"))
    if {"r", "interference"} <= set(outcomes):
        outcomes = outcomes[outcomes["model"].isin(["bd", "hvh"])]
        yield from _pooled_claims(outcomes[outcomes["removal"] == 0])
        yield from _start_claims(outcomes[outcomes["removal"] == 0])
        yield from _removal_claims(outcomes)
        yield from _enrichment_claims(curves[curves["model"].isin(["bd", "hvh"])])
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
