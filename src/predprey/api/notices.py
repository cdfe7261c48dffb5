"""What the command would print, for a Python user."""

import datetime
import warnings
from collections.abc import Iterable
from typing import Any

from predprey.series.detection import GivenLimit
from predprey.series.remarks import Kind, Remark

# Keys of a table's `attrs`. They hold plain values, since pandas stores them with the table.
HOW_READ, LIMIT, ORIGIN = "how_read", "detection_limit", "origin"


def warn_of(remarks: Iterable[Remark], depth: int) -> None:
    """Gives a Python warning for each remark that matters. `depth` is the number of our own calls
    up to the user's line."""
    for remark in remarks:
        if remark.is_warning or remark.kind is Kind.ABSENCE:
            warnings.warn(str(remark).removeprefix("Warning: "), stacklevel=depth + 2)


def packed(remarks: Iterable[Remark]) -> list[list[str]]:
    """The remarks as plain values, for a table's `attrs`."""
    return [[remark.text, remark.kind.value] for remark in remarks]


def remarks_of(table: Any) -> list[Remark]:
    """The remarks that came with a table from `read_series`, or with a column of it."""
    return [
        Remark(text, Kind(kind)) for text, kind in getattr(table, "attrs", {}).get(HOW_READ, ())
    ]


def limit_of(table: Any) -> GivenLimit:
    """The detection limit that such a table was read with."""
    return getattr(table, "attrs", {}).get(LIMIT)


def origin_of(table: Any) -> datetime.datetime | None:
    """The date from which such a table counts its days, if its file gave dates."""
    stored = getattr(table, "attrs", {}).get(ORIGIN)
    return datetime.datetime.fromisoformat(stored) if stored else None
