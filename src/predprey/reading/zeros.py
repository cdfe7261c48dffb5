"""What becomes of zeros, and of values that may stand for them."""

import math
from collections.abc import Iterator

import pandas as pd

from predprey.reading.reader import Reading
from predprey.series.experiment import before_arrival
from predprey.series.remarks import Kind, Remark, Remarks
from predprey.series.series import is_whole, least_count, zeros_are_counts

# Up to this share of the counts, so many times below all the others, may stand for zeros.
NEAR_ZERO_SHARE, NEAR_ZERO_GAP = 0.1, 20
MOST_REMARKS = 12


def near_zeros(reading: Reading, limit: float = 0) -> Iterator[Remark]:
    """Digitising a figure turns a zero into a tiny number, which on a log scale outweighs all."""
    for role in reading.roles:
        own = reading.table[role]
        counts = own[(own > 0) & (own >= limit)].sort_values().to_numpy()
        lowest = counts[: math.ceil(NEAR_ZERO_SHARE * len(counts)) + 1]
        for below in (lowest[1:] > NEAR_ZERO_GAP * lowest[:-1]).nonzero()[0][-1:]:
            yield Remark(
                f"{reading.names[role]!r} falls to {counts[0]:.3g}, and has no value "
                f"between {counts[below]:.3g} and {counts[below + 1]:.3g}. Fits use logarithms, so "
                "such a value can decide the verdict. If it stands for none seen, write it as 0.",
                Kind.WARNING,
            )


def zeros_remarks(values: pd.DataFrame, limit: float, are_counts: bool = False) -> list[Remark]:
    count = int((values < limit if limit else values == 0).to_numpy().sum())
    zeros = f"{count} zeros count" if count > 1 else "1 zero counts"
    if limit:
        subject = f"{count} values are" if count > 1 else "1 value is"
        remark = f"{subject} only known to lie under the detection limit, {limit:g}."
    elif are_counts:
        remark = f"{zeros} as data, which only the state_space loss can use."
    else:
        whole = " For whole counts, give --errors counts." * is_whole(values.to_numpy())
        remark = (
            f"{zeros} as missing in fits, which use logarithms. If a zero means “too few to "
            f"count”, give the smallest countable value as --detection-limit.{whole}"
        )
    return [Remark(remark, Kind.NOTE if limit else Kind.ZEROS)] if count else []


def absences(
    reading: Reading, table: pd.DataFrame, limit: float, rule: str
) -> tuple[pd.DataFrame, list[Remark]]:
    """Which of the table's values come before their species was added, and remarks that say so."""
    roles, remarks, hints = reading.roles, Remarks(), Remarks()
    absent = pd.DataFrame(False, table.index, roles)
    has_zeros = table["series"].isin(table.loc[(table[roles] == 0).any(axis=1), "series"])
    for label, rows in table[has_zeros].groupby("series", sort=False):
        times, values = rows["time"].to_numpy(float), rows[roles].to_numpy(float)
        absent.loc[rows.index] = marks = before_arrival(
            times, values, least_count(values, limit), rule
        )
        for role, own in zip(roles, marks.T, strict=True):
            name, where = repr(reading.names[role]), f" in {label}" * bool(label)
            if own.all():
                remarks.add(
                    f"{name} is always 0{where}, so it is taken as absent there.", Kind.ABSENCE
                )
            elif own.any():
                remarks.add(
                    f"{name} is 0 until time {times[~own][0]:g}{where}, so it is taken as "
                    "absent, and as added just before that count.",
                    Kind.ABSENCE,
                )
            elif rule == "auto" and rows[role].iloc[0] == 0:
                hints.add(f"If {name} was added after the start, give --leading-zeros absent.")
    cure = "If such zeros mean too few to count, give --leading-zeros counted."
    return absent, remarks[:MOST_REMARKS] + [Remark(cure, Kind.ZEROS)] * bool(remarks) + hints[:1]


def remarks_on(reading: Reading, limit: float = 0, rule: str = "auto") -> list[str]:
    """All remarks on a file as text, for the default law of error."""
    is_absent, said = absences(reading, reading.table, limit, rule)
    values = reading.table[reading.roles].mask(is_absent)
    zeros = zeros_remarks(values, limit, zeros_are_counts(values.to_numpy()))
    return [*map(str, [*reading.remarks, *said, *zeros, *near_zeros(reading, limit)])]


def with_half_limit(reading: Reading, limit: float) -> pd.DataFrame:
    """Zeros become half the limit, and without one they are missing."""
    return reading.table.replace(dict.fromkeys(reading.roles, 0), limit / 2 or math.nan)
