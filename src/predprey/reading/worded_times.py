"""Times that are no plain numbers or dates: D14, 30:00 since the start, the winter 2000/01."""

import datetime
import re
from collections.abc import Sequence
from dataclasses import replace
from itertools import pairwise, takewhile

from predprey.reading.column import Column
from predprey.reading.names import Named, time_unit
from predprey.reading.values import ELAPSED, LABELLED, SEASON, StoredNumber, is_date, is_missing
from predprey.reading.vocabulary import MAYBE_TIME
from predprey.series.remarks import Remarks

FEWEST_TIMES = 4  # that show a column or a row to hold times, where no name does
LONGEST_NAME = 40  # a longer text is a title


def is_time_name(name: str) -> bool:
    named = Named(name)
    is_named = (named.names_time and len(name) < LONGEST_NAME) or named.has_only(MAYBE_TIME)
    return is_named and not any(map(LABELLED.fullmatch, [name, *name.split()]))


def _elapsed_days(found: re.Match[str]) -> float:
    """Excel shows a time of over 24 hours as a date in 1900, a year to which it gives a 29 Feb."""
    days, date, *clock = found.groups()
    if date:
        month, day = map(int, date.split("-")[1:])
        days = datetime.date(2000, month, 1).timetuple().tm_yday - 1 + day
    return float(days or 0) + sum(float(x or 0) / 60**i for i, x in enumerate(clock)) / 24


def _matches(form: re.Pattern[str], texts: Sequence[str]) -> list[re.Match[str]]:
    """None at all, unless every text has the form."""
    found = [*filter(None, takewhile(bool, map(form.fullmatch, texts)))]
    return found if len(found) == len(texts) else []


def as_numbers(texts: Sequence[str]) -> tuple[dict[str, str], str]:
    """The number in each of these times, and the label that they share. Empty for other texts."""
    labelled = _matches(LABELLED, texts)
    if len(labels := {(x[1] or x[3]).casefold().removesuffix("s") for x in labelled}) == 1:
        return {x[0]: StoredNumber(x[2]) for x in labelled}, labels.pop()
    seasons = map(SEASON.fullmatch, texts)
    if all(x and (int(x[1]) + 1) % 100 == int(x[2]) for x in seasons):
        return {x: x[:4] for x in texts}, "years"
    if (elapsed := _matches(ELAPSED, texts)) and any(":" in x and not is_date(x) for x in texts):
        days = [*map(_elapsed_days, elapsed)]
        if max(days) >= 1 or all(x <= y for x, y in pairwise(days)):  # else times of day
            return {x: StoredNumber(f"{y:.12g}") for x, y in zip(texts, days, strict=True)}, ":"
    return {}, ""


def with_unit(name: str, label: str) -> str:
    unit = "" if time_unit(name) else time_unit(label)
    return "elapsed time (days)" if label == ":" else name + (f" ({unit})" if unit else "")


def with_plain_times(columns: list[Column], remarks: Remarks) -> list[Column]:
    """For a file that has no other times."""
    plain = {x for x in columns if x.holds_dates or (x.holds_values and is_time_name(x.name))}
    worded = [x for x in columns if len(x.labels) > 1 and (x.holds_dates or not x.holds_values)]
    worded = [x for x in worded if plain <= {x}]  # seasons and Excel's hours look like dates
    for column in sorted(worded, key=lambda x: not is_time_name(x.name)):
        numbers, label = as_numbers([x for x in column.texts if not is_missing(x)])
        # T1, T2 may be tanks and D1, D2 dishes, but then they do not start at 0.
        is_clear = (len(label) > 2 or "0" in numbers.values()) and len(numbers) >= FEWEST_TIMES
        is_named = is_time_name(column.name)
        if numbers and (is_named or (is_clear and not column.names_run)):
            remarks.add(f"The times in {column.name!r} became plain numbers.")
            name = with_unit(column.name if is_named else f"time of {column.name}", label)
            times = replace(column, name=name, texts=[numbers.get(x, "") for x in column.texts])
            return [times if x is column else x for x in columns]
    return columns
