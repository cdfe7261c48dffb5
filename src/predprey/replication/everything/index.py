"""The figures and tables of each source, and the claims that give each its verdict."""

from collections.abc import Iterator
from functools import cache
from pathlib import Path
from typing import Any

import pandas as pd

from predprey.models.keys import Keys
from predprey.models.yaml_file import read_mapping

VERDICTS = ("reproduced", "not reproduced", "inconclusive")
NOT_RUN, NO_CLAIM, NONE = "not run", "no claim to judge", "no counterpart"
# In the order of the page.
_FILES = (
    *("jost_arditi_2000", "jost_1998", "jost_1998_real_series"),
    *("jost_ellner_2000", "kuang_2002", "jensen"),
)


class Item(Keys):
    """A figure, table or section of a source."""

    work: str
    label: str
    shows: str
    study: str = ""  # the shipped one that has our counterpart
    figures: tuple[str, ...] = ()
    tables: tuple[str, ...] = ()
    note: str = ""
    same_as: str = ""  # "WORK, LABEL" of an item that is printed in two sources
    why_none: str = ""

    @property
    def name(self) -> str:
        return f"{self.work}, {self.label}"

    def claims(self, scorecard: pd.DataFrame) -> pd.DataFrame:
        """The rows of its study's scorecard that cite it."""
        work, _, label = (self.same_as or self.name).partition(", ")
        cited = zip(scorecard["work"], scorecard["place"], strict=True)
        cites_it = [name == work and label in place.split("; ") for name, place in cited]
        return scorecard.loc[cites_it]


@cache
def _sources() -> list[dict[str, Any]]:
    return [read_mapping(Path(__file__).parent / "sources" / f"{name}.yaml") for name in _FILES]


def all_items() -> Iterator[Item]:
    for source in _sources():
        yield from (Item(work=source["work"], **item) for item in source["items"])


def titles_of_works() -> dict[str, str]:
    return {source["work"]: source["title"] for source in reversed(_sources())}


def tally(claims: pd.DataFrame) -> dict[str, int]:
    """How many claims have each verdict, in the order of the index's columns."""
    return {name.replace(" ", "_"): int((claims["verdict"] == name).sum()) for name in VERDICTS}


def verdict_of(item: Item, scorecard: pd.DataFrame | None) -> str:
    """An item's verdict: reproduced if all of its claims are, and partly if some are. If none is,
    it is not reproduced where most of them fail."""
    if not item.study:
        return NONE
    if scorecard is None:
        return NOT_RUN
    held, failed, unsure = tally(item.claims(scorecard)).values()
    if held:
        return "partly reproduced" if failed or unsure else "reproduced"
    if failed > unsure:
        return "not reproduced"
    return "inconclusive" if unsure else NO_CLAIM
