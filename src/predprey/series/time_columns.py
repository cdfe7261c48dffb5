"""Which column holds the time: one for all species, or one for each."""

from predprey.series.names import ROLES, ROW_NUMBER, RUN, TIME, has, listing, matching, pick
from predprey.series.table import Column
from predprey.series.values import CLOCK, Cell, is_date

_ROLE_WORDS = set.union(*ROLES.values())


def _is_one_each(named: list[Column], others: list[Column]) -> bool:
    """As in time, time; t1, t2; or day_hare, day_lynx."""
    species = _ROLE_WORDS.union(*(column.words for column in others))
    shared = set.intersection(*(set(column.words) for column in named))
    extra = {word for column in named for word in column.words} - shared
    return len(named) > 1 and bool(shared) and all(x in species or x.isdigit() for x in extra)


def _unnamed_time(values: list[Column], columns: list[Column]) -> Column:
    for column in (x for x in columns if len(x.words) == 1 and has(x, TIME) and x.labels):
        raise ValueError(
            f"{column.cells[0]} is no number or date, or its column never changes. Write times as "
            "plain numbers or as 2024-01-31 14:30, or name their column with --time."
        )
    for column in (x for x in values if not has(x, RUN | ROW_NUMBER | _ROLE_WORDS)):
        return column
    for column in (x for x in values if x.words == ["index"]):
        return column
    raise ValueError(f"none of {listing(columns)} holds times. Add a column, or give --time.")


def time_columns(columns: list[Column], wanted: str | None) -> list[Column]:
    if wanted:
        same = matching(wanted, columns)
        is_repeated = len(same) > 1 and len({column.name for column in same}) == 1
        return same if is_repeated else [pick(wanted, columns, "time")]
    values = [column for column in columns if column.holds_values and len(column.labels) > 1]
    # In "prey per day" the word names no time, and nor does a lone "T5".
    named = [x for x in values if (has(x, TIME) and "per" not in x.words) or is_date(x.labels[0])]
    if named and _is_one_each(named, [column for column in columns if column not in named]):
        return named
    named = [x for x in named if x.words[:1] != ["t"] or len(x.words) == 1]
    for plainest in (
        named,
        [x for x in named if x.words == ["time"]],
        [x for x in named if len(x.words) == 1],
    ):
        if len(plainest) == 1:
            return plainest
    if named:
        raise ValueError(f"any of {listing(named)} could be the time. Name one with --time.")
    return [_unnamed_time(values, columns)]


def own_time(times: list[Column], counts: Column, counted: list[Column]) -> Column:
    """The time column that bears a species' name, or else has its place in the order."""
    if len(times) == 1:
        return times[0]
    named = [x for x in times if counts.words and set(counts.words) <= set(x.words)]
    if len(named) == 1:
        return named[0]
    if len(times) == len(counted):
        return times[sorted(column.index for column in counted).index(counts.index)]
    if counts.index < times[0].index or times[1].index == times[0].index + 1:
        raise ValueError(f"which of {listing(times)} goes with {counts.name!r}? Give --time.")
    return [column for column in times if column.index < counts.index][-1]


def with_clock(time: Column, columns: list[Column]) -> Column:
    """Dates joined with a column of times of day."""
    clocks = [x for x in columns if x.labels and all(map(CLOCK.fullmatch, x.labels))]
    if len(clocks) != 1 or not time.labels or not is_date(time.labels[0]):
        return time
    cells = [
        Cell(f"{day.text} {clock.text}".strip(), day.row, day.column)
        for day, clock in zip(time.cells, clocks[0].cells, strict=True)
    ]
    return Column(time.index, time.name, cells)
