"""What the counts themselves say against the way in which they were read."""

import math
import re
from collections.abc import Mapping

import numpy as np
import pandas as pd

from predprey.reading.choices import Answer
from predprey.reading.column import reference
from predprey.reading.context import Context
from predprey.reading.layout import SheetLayout
from predprey.reading.names import without_unit
from predprey.reading.visits import prey_lead
from predprey.series.volumes import common_step

CLEAR_LEAD = 2  # of the prey, which unrelated counts give about one time in fifty
# Up to this share of the counts, so many times below all the others, may stand for zeros.
NEAR_ZERO_SHARE, NEAR_ZERO_GAP = 0.1, 20
WIDEST_GAP = 2  # times any other gap between the logs of neighbouring values
SWAP_LEAP, SWAP_FACTOR = 20, 4  # times the usual squared step, and the least change of each species
CHANCE_STEP = 2.5  # in the square root of a count, which is 3.5 times its Poisson error
FEWEST_RISES = 15
FEWEST_GAPS = 4  # that show what is usual
FEW_INDIVIDUALS = 100  # beside which a count of one is no surprise


def check_roles(densities: pd.DataFrame, layout: SheetLayout, context: Context) -> None:
    """The prey peaks before its predator. `densities` has the series, the time and each role."""
    roles, choices = layout.roles, context.choices
    if {"prey", "predator"} <= roles.columns.keys():
        lead = prey_lead(densities)
        prey, predator = (_flag_value(layout, role, context) for role in ("prey", "predator"))
        # Names stand unless the counts deny them. An order needs the counts' support.
        least = (0 if roles.is_plain else CLEAR_LEAD / 2) if roles.is_by_order else -CLEAR_LEAD
        how = "peaks after" if lead < 0 else "does not clearly peak before"
        finding = f"{roles.columns['prey'].name!r} {how} {roles.columns['predator'].name!r}"
        if lead <= least and choices.named_species:
            context.remarks.add(f"{finding}, though you named it as the prey.")
        elif lead <= least:
            reason = "their order" if roles.is_by_order else "their names"
            context.doubt(
                "roles",
                f"it is not clear which species is the prey. By {reason} it is the first of these, "
                f"but {finding}.",
                Answer({"prey": predator, "predator": prey}, "they are the other way round"),
                as_it_looks={"prey": prey, "predator": predator},
            )
            return
    if roles.remark:
        context.remarks.append(roles.remark)


def check_swapped_rows(densities: pd.DataFrame, context: Context) -> None:
    """Where each species leaps to just where the other was, they may have changed columns."""
    if not {"prey", "predator"} <= {*densities}:
        return
    means = densities.groupby(["series", "time"], sort=False)[["prey", "predator"]].mean()
    logs = np.log(means.where(means > 0).dropna())
    before = logs.groupby("series").shift()
    steps = ((logs - before) ** 2).sum(axis=1, skipna=False)
    crossed = ((logs - before.to_numpy()[:, ::-1]) ** 2).sum(axis=1, skipna=False)
    is_leap = (steps > SWAP_LEAP * steps.median()) & (steps > SWAP_LEAP * crossed)
    if (np.nan_to_num(densities[["prey", "predator"]]) % 1 == 0).all():  # few are counted roughly
        is_leap &= (np.exp(logs / 2) - np.exp(before / 2)).abs().min(axis=1) > CHANCE_STEP
    for _, time in logs.index[is_leap & (steps > 2 * math.log(SWAP_FACTOR) ** 2)][:1]:
        context.doubt(
            "swaps",
            f"at time {time:g}, the prey leaps to where the predator was, and the predator to "
            "where the prey was. If their counts changed places there, correct those rows.",
        )


def check_totals(densities: pd.DataFrame, titles: Mapping[str, str], context: Context) -> None:
    """A running total of catches never falls. One population may grow like that, but hardly two."""
    roles = [*densities.columns[2:]]
    steps = [densities.dropna(subset=x).groupby("series")[x].diff().dropna() for x in roles]
    rising = [
        role for role, own in zip(roles, steps, strict=True) if (own >= 0).all() and own.any()
    ]
    named = [role for role in rising if re.search(r"(?i)[ck]umul|running", titles[role])]
    is_long = min(map(len, steps)) >= FEWEST_RISES
    if named or (is_long and len(rising) == len(roles) > 1):
        listed = " and ".join(repr(titles[role]) for role in named or rising)
        context.doubt(
            "totals",
            f"the counts of {listed} never fall, as in a running total. If they are one, save the "
            "count of each visit alone.",
        )


def _flag_value(layout: SheetLayout, role: str, context: Context) -> str:
    column = layout.roles.columns[role]
    return reference(column, context.columns) if column.number else without_unit(column.name)


def _gap_above_lows(values: pd.Series) -> tuple[float, float] | None:
    """The ends of a gap that parts a few tiny values from all the others."""
    counts = np.sort(values.to_numpy())
    gaps = np.diff(np.log(counts))
    lowest = gaps[: math.ceil(NEAR_ZERO_SHARE * len(counts))]
    for place in np.flatnonzero(lowest > math.log(NEAR_ZERO_GAP))[-1:]:
        above = gaps[place + 1 :]
        if len(above) >= FEWEST_GAPS and gaps[place] > WIDEST_GAP * above.max():
            return counts[place], counts[place + 1]
    return None


def check_lows(
    table: pd.DataFrame, names: Mapping[str, str], limits: Mapping[str, float], context: Context
) -> None:
    """Digitising a figure turns a zero into a tiny number, which on a log scale outweighs all. A
    culture may well begin with few, and a single animal is a real count."""
    for role, limit in limits.items():
        own = table[role]
        is_inoculum = (table["time"] == table.groupby("series")["time"].transform("min")) & (
            own >= 1
        )
        values = own[(own > 0) & (own >= limit) & ~is_inoculum]
        if not (gap := _gap_above_lows(values)) or common_step(values.to_numpy()) != 1:
            continue
        if gap[0] % 1 == 0 and gap[1] <= FEW_INDIVIDUALS:
            continue
        least = {name: x for name, x in limits.items() if x} | {role: float(f"{gap[1] / 2:.1g}")}
        context.doubt(
            "lows",
            f"{names[role]!r} falls to {values.min():.3g}, and has no value between {gap[0]:.3g} "
            f"and {gap[1]:.3g}. Fits use logarithms, so such a value can decide the verdict. If it "
            "is a slip, correct it.",
            Answer({"detection_limit": least}, "it stands for too few to count"),
        )
