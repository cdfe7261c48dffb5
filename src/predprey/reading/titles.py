"""Titles that stand over blocks of columns, such as a species' name over its years and counts."""

from collections import Counter
from collections.abc import Sequence
from itertools import groupby, pairwise

from predprey.reading.values import any_reading, is_date, is_missing, rises_like_a_time


def consecutive(numbers: list[int]) -> list[list[int]]:
    """Rising numbers, split at each gap."""
    return [[x for _, x in own] for _, own in groupby(enumerate(numbers), lambda x: x[1] - x[0])]


def _blocks(places: list[int], used: list[int]) -> list[list[int]]:
    """The columns under each title: between empty columns, or else from each title to the next."""
    apart = consecutive(used)
    if len(apart) == len(places) and all(i in x for i, x in zip(places, apart, strict=True)):
        return apart
    return [[i for i in used if a <= i < b] for a, b in pairwise([*places, used[-1] + 1])]


def _holds_times(texts: Sequence[str]) -> bool:
    known = [text for text in texts if not is_missing(text)]
    return all(map(is_date, known)) or rises_like_a_time([*map(any_reading, known)])


def with_titles(
    names: list[str], titles: Sequence[str], columns: Sequence[Sequence[str]]
) -> list[str]:
    """A column that has no name of its own takes its block's title, unless it is the time."""
    used = [i for i, texts in enumerate(columns) if any(texts)]
    places = [i for i, title in enumerate(titles[: len(names)]) if title]
    if not 1 < len(places) < len(used):
        return names
    named, seen = list(names), Counter(names)
    blocks = _blocks(places, used)
    times = [next((i for i in block if _holds_times(columns[i])), None) for block in blocks]
    is_shared = None in times and blocks[0][:1] != used[:1]  # the time, before all titles
    for place, block, time in zip(places, blocks, times, strict=True):
        counts = [i for i in block if i != time or is_shared]
        for i in (i for i in counts if not names[i] or seen[names[i]] > 1):
            own = names[i] or str(i + 1)
            named[i] = titles[place] if len(counts) == 1 else f"{titles[place]} {own}"
    return named
