"""The one place that gives a column its role, or finds that the evidence does not settle it."""

from collections.abc import Sequence
from typing import NamedTuple

from predprey.reading.column import Column

MOST_EXPLAINED = 6


class Candidate(NamedTuple):
    column: Column
    support: int = 0  # how plainly it is named for the role; 0 if not at all
    against: str = ""  # what speaks against it, to follow its name in a sentence
    is_out_by_name: bool = False  # which says what else it is


def decide(candidates: Sequence[Candidate], count: int = 1) -> list[Column]:
    """Up to `count` columns that are clearly the best, or none.

    A candidate with anything against it is out. The others rank by their support, and a tie
    settles nothing. Nor does an unnamed column win merely because the named one is out.
    """
    sound = sorted((x for x in candidates if not x.against), key=lambda x: -x.support)
    best, others = sound[:count], sound[count:]
    if not best or (others and others[0].support == best[-1].support):
        return []
    if not best[-1].support and any(x.support for x in candidates if x.against):
        return []
    return [x.column for x in best]


def by_promise(candidates: Sequence[Candidate]) -> list[Column]:
    """Those worth proposing, the likeliest first."""
    return [x.column for x in sorted(candidates, key=lambda x: -x.support) if not x.against]


def objections(candidates: Sequence[Candidate]) -> str:
    """As sentences, each after a space."""
    ranked = sorted((x for x in candidates if x.against), key=lambda x: -x.support)
    sentences = dict.fromkeys(f" {x.column.name!r} {x.against}." for x in ranked)
    return "".join([*sentences][:MOST_EXPLAINED])
