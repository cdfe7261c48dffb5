"""What becomes of zeros, and of values that may stand for them."""

import numpy as np
import pandas as pd

from predprey.reading.reader import Reading
from predprey.series.detection import Limit, by_column, limit_in_words
from predprey.series.experiment import before_arrival
from predprey.series.remarks import Kind, Remark, Remarks
from predprey.series.series import is_whole, least_count, zeros_are_counts

MOST_REMARKS = 12


def zeros_remarks(values: pd.DataFrame, limit: Limit, are_counts: bool = False) -> list[Remark]:
    """`values` has a column for each role."""
    limits, remarks = by_column(limit, values.shape[1]), Remarks()
    if low := int((values.to_numpy() < limits).sum()):
        subject = f"{low} values are" if low > 1 else "1 value is"
        size = limit_in_words(limit, [*values])
        remarks.add(f"{subject} only known to lie under the detection limit, {size}.")
    count = np.count_nonzero((values.to_numpy() == 0) & (limits == 0))
    zeros = f"{count} zeros count" if count > 1 else "1 zero counts"
    if count and are_counts and not limit:
        remarks.add(f"{zeros} as data, which only the state_space loss can use.", Kind.ZEROS)
    elif count:
        whole = " For whole counts, give --errors counts." if is_whole(values.to_numpy()) else ""
        remarks.add(
            f"{zeros} as missing in fits, which use logarithms. If a zero means “too few to "
            f"count”, give the smallest countable value as --detection-limit.{whole}",
            Kind.ZEROS,
        )
    return remarks


def absences(
    reading: Reading, table: pd.DataFrame, limit: Limit, rule: str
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
            name, where = repr(reading.names[role]), f" in {label}" if label else ""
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
    shown = [*remarks[:MOST_REMARKS], Remark(cure, Kind.ZEROS)] if remarks else []
    return absent, [*shown, *hints[:1]]


def remarks_on(reading: Reading, limit: Limit = 0, rule: str = "auto") -> list[Remark]:
    """All remarks on a file, for the default law of error."""
    is_absent, said = absences(reading, reading.table, limit, rule)
    values = reading.table[reading.roles].mask(is_absent)
    return [
        *reading.remarks,
        *said,
        *zeros_remarks(values, limit, zeros_are_counts(values.to_numpy())),
    ]
