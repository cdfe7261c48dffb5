"""A species whose counts come in several units, as per ml in one jar and per litre in another."""

import re
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np
import pandas as pd

from predprey.reading.column import MOST_LISTED, Column
from predprey.reading.context import AnyContext, Context
from predprey.reading.layout import SheetLayout, Track
from predprey.reading.names import time_unit

# Each with what it measures, and its size. Only ratios of the sizes are used.
_SIZES = {
    "volume": {"ul": 1, "ml": 10**3, "cm3": 10**3, "l": 10**6, "litre": 10**6, "m3": 10**9},
    "area": {"mm2": 1, "cm2": 100, "m2": 10**6, "ha": 10**10, "km2": 10**12},
    "mass": {"ng": 1, "ug": 10**3, "mg": 10**6, "g": 10**9, "kg": 10**12},
}
_MEASURES = {name: (kind, size) for kind, own in _SIZES.items() for name, size in own.items()}
_INDIVIDUALS = re.compile(r"|#|n|no\.?|number|counts?|cells?|ind(iv(iduals?)?)?\.?|animals?")
_SPELLINGS = str.maketrans({"µ": "u", "μ": "u", "²": "2", "³": "3", "¹": "1", "⁻": "-", "^": ""})


class WrittenUnit(NamedTuple):
    kind: tuple[str, str]  # of what is counted, and of what it is counted in
    size: tuple[float, float]


def _parsed(text: str) -> WrittenUnit | None:
    """Of such as "per ml", "cells/100 µl", "ind. L-1" or "mg/m3"."""
    plain = text.casefold().translate(_SPELLINGS).strip("()[] ").replace("liter", "litre")
    plain = re.sub(r"(\S+?)-([123])$", lambda x: f"/{x[1]}{x[2].replace('1', '')}", plain)
    found = re.fullmatch(r"(.*?) ?(?:/|\bper\b) ?(\d*\.?\d+)? ?(.+)", plain)
    if not found:
        return None
    counted = ("individuals", 1) if _INDIVIDUALS.fullmatch(found[1]) else _MEASURES.get(found[1])
    top, size = counted or (found[1], 1)
    bottom, sample = _MEASURES.get(found[3], (found[3], 1))
    return WrittenUnit((top, bottom), (size, sample * float(found[2] or 1)))


def holds_units(column: Column) -> bool:
    """An experimental unit is a run."""
    if column.holds_values or not 0 < len(column.labels) <= MOST_LISTED:
        return False
    if column.has({"unit"}) or column.words == ["per"]:
        return any(_parsed(x) or x.casefold() in _MEASURES for x in column.labels)
    return (
        not column.names_run
        and all(map(_parsed, column.labels))
        and any(x.kind[1] in _SIZES for x in map(_parsed, column.labels) if x)
        and not any(re.match(r"\d", x) for x in column.labels)
    )


def _unit_columns(track: Track, layout: SheetLayout) -> Iterator[Column]:
    """Those of all species, or of this one."""
    others = {
        word
        for x in layout.tracks
        if x.role != track.role
        for word in (x.role, *Column(x.name).words)
    }
    own = {track.role, *Column(track.name).words}
    for column in filter(holds_units, layout.left):
        if column.has(own) or not column.has(others):
            yield column


def _written_units(counts: pd.DataFrame, layout: SheetLayout) -> np.ndarray:
    """For each count, from a column of units or else from its column's title. Empty if none."""
    units = np.full(len(counts), "", dtype=object)
    for number, track in enumerate(layout.tracks):
        is_own = (counts["track"] == number).to_numpy()
        if found := re.search(r"[(\[](.*(?:[/^]|per |-\d).*?)[)\]]?$", track.counts.title):
            units[is_own] = found[1]
        for column in _unit_columns(track, layout):
            texts = pd.Series(column.texts)[counts["row"][is_own]]
            texts = (("per " if column.words == ["per"] else "") + texts).mask(texts == "")
            units[is_own] = texts.ffill().fillna("").to_numpy()
    return units


def check_one_unit_of_time(columns: list[Column], context: AnyContext) -> None:
    for column in (x for x in columns if x.has({"unit"}) and len(x.labels) <= MOST_LISTED):
        units = {time_unit(label) for label in column.labels}
        if (
            len(units) > 1
            and "" not in units
            and all(len(x) > 1 or x.islower() for x in column.labels)
        ):
            context.doubt(
                "units",
                f"{column.name!r} has times in {' and '.join(sorted(units))}. Keep to one unit.",
            )


def in_one_unit(counts: pd.DataFrame, layout: SheetLayout, context: Context) -> pd.DataFrame:
    """Each species in the first of its units. The counts `as_written` stand beside."""
    check_one_unit_of_time(layout.left, context)
    written, values = _written_units(counts, layout), counts["count"].to_numpy().copy()
    for role, name in {track.role: track.name for track in layout.tracks[::-1]}.items():
        is_own = (counts["role"] == role).to_numpy() & (written != "") & ~np.isnan(values)
        units = {text: _parsed(text) for text in pd.unique(written[is_own])}
        if len({text.casefold() for text in units}) < 2:
            continue
        (first, wanted), *others = units.items()
        if not wanted or any(not unit or unit.kind != wanted.kind for _, unit in others):
            listed = ", ".join(map(repr, [*units][:MOST_LISTED]))
            context.doubt("units", f"{name!r} has several units, {listed}. Convert it to one.")
            continue
        for text, unit in others:
            if unit and unit != wanted and not context.choices.is_settled("units"):
                places = is_own & (written == text)
                scaled = values[places] * (unit.size[0] * wanted.size[1])
                values[places] = scaled / (unit.size[1] * wanted.size[0])
                context.remarks.add(f"{name!r} was converted from {text!r} to {first!r}.")
    return counts.assign(count=values, as_written=counts["count"])
