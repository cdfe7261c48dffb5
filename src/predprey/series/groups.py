"""The columns that tell runs apart, where the user has named none."""

from itertools import pairwise

from predprey.series.names import RUN, TIME, has
from predprey.series.roles import Track
from predprey.series.table import Column
from predprey.series.values import CLOCK, any_reading

_SHORTEST_RUN = 3


def _repeats(tracks: list[Track], group: list[Column]) -> int:
    keys = [
        (number, track.time.cells[i].text, *(column.cells[i].text for column in group))
        for number, track in enumerate(tracks)
        for i in track.rows
        if track.time.cells[i].text
    ]
    return len(keys) - len(set(keys))


def _restarts_with(track: Track, column: Column) -> bool:
    """Whether the time falls back wherever the label changes."""
    changes = [
        (i, k) for i, k in pairwise(track.rows) if column.cells[i].text != column.cells[k].text
    ]
    times = [any_reading(cell.text) for cell in track.time.cells]
    return bool(changes) and all(times[k] < times[i] for i, k in changes)


def find_groups(tracks: list[Track], left: list[Column]) -> list[Column]:
    usable = [x for x in left if 1 < len(x.labels) <= len(tracks[0].rows) / _SHORTEST_RUN]
    named = [column for column in usable if has(column, RUN)]
    texts = [column for column in usable if not column.holds_values]
    if not (repeats := _repeats(tracks, [])):
        return (named or [column for column in texts if _restarts_with(tracks[0], column)])[:1]
    for column in left:
        is_time = has(column, TIME) or (column.labels and all(map(CLOCK.fullmatch, column.labels)))
        if is_time and not _repeats(tracks, [column]):
            raise ValueError(
                f"the time is split between {tracks[0].time.name!r} and {column.name!r}. Join them "
                "in one column of numbers, or of dates such as 2024-01-31 14:30."
            )
    options = [[x] for x in usable if x in named + texts]
    options += [named, [x for x in usable if x in named + texts]]
    best = min(filter(None, options), key=lambda group: _repeats(tracks, group), default=[])
    return best if named or 2 * _repeats(tracks, best) <= repeats else []
