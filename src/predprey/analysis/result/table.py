"""A table whose columns and their types are declared by the class of its rows."""

import math
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass, field, fields
from enum import StrEnum
from functools import cached_property
from typing import Any, ClassVar, Generic, TypeAlias, TypeVar, dataclass_transform

import pandas as pd

DIGITS = 10  # a result keeps as many in memory as in its files, so that both are the same
NAN = math.nan  # the default of every number: missing, or for a limit, not set by the data
Columns = dict[str, list[Any]]


@dataclass_transform(frozen_default=True, kw_only_default=True)
class Row:
    """One row of a table. A subclass lists the columns, each with the value of an empty cell.

    Its docstring describes the table in the manual.
    """

    HAS_PARAMETERS: ClassVar[bool] = False  # whether a column for each parameter follows

    def __init_subclass__(cls) -> None:
        dataclass(frozen=True, kw_only=True)(cls)


Given: TypeAlias = pd.DataFrame | Iterable[Row]  # what a table can be made of
AnyRow = TypeVar("AnyRow", bound=Row, covariant=True)


def defaults_of(row_type: type[Row]) -> dict[str, Any]:
    """The declared columns, each with the value of an empty cell. Its type is the column's."""
    return {column.name: column.default for column in fields(row_type)}  # type: ignore[arg-type]


def _rounded(value: Any) -> float:
    return float(f"{value:.{DIGITS}g}")


def _cells(column: pd.Series, default: Any) -> list[Any]:
    """The column as plain values of the default's type."""
    if isinstance(default, float):
        return [*map(_rounded, pd.to_numeric(column).astype(float).tolist())]
    convert: Callable[[Any], Any] = str if isinstance(default, str) else type(default)
    cells = zip(column.tolist(), column.isna().tolist(), strict=True)
    return [convert(default if is_empty else value) for value, is_empty in cells]


class TypedTable(Generic[AnyRow]):
    """Rows of one class. Loop over it for typed rows, or take its `frame` to compute and draw."""

    def __init__(self, row_type: type[AnyRow], columns: Columns) -> None:
        self.row_type, self.columns = row_type, columns

    @classmethod
    def of(cls, row_type: type[AnyRow], given: Given) -> "TypedTable[AnyRow]":
        """The table of a frame or of some rows. A declared column that is not given is empty."""
        frame = given if isinstance(given, pd.DataFrame) else pd.DataFrame([*map(vars, given)])
        defaults = defaults_of(row_type)
        columns = {
            name: _cells(frame.get(name, pd.Series([None] * len(frame))), default)
            for name, default in defaults.items()
        }
        further = [name for name in frame if name not in defaults]
        assert row_type.HAS_PARAMETERS or not further, f"{row_type.__name__} lacks {further}"
        return cls(row_type, columns | {name: _cells(frame[name], NAN) for name in further})

    @cached_property
    def frame(self) -> pd.DataFrame:
        """The table as a DataFrame. It is shared, so copy it before changing it."""
        frame, defaults = pd.DataFrame(self.columns), defaults_of(self.row_type)
        if len(frame):
            return frame
        return frame.astype(
            {x: str if isinstance(y, str) else type(y) for x, y in defaults.items()}
        )

    @cached_property
    def _rows(self) -> list[AnyRow]:
        def typed(name: str, default: Any) -> Iterable[Any]:
            cells = self.columns[name]
            return map(type(default), cells) if isinstance(default, StrEnum) else cells

        defaults = defaults_of(self.row_type)
        rows = zip(*(typed(*pair) for pair in defaults.items()), strict=True)
        return [self.row_type(**dict(zip(defaults, row, strict=True))) for row in rows]

    def __iter__(self) -> Iterator[AnyRow]:
        return iter(self._rows)

    def __getitem__(self, index: int) -> AnyRow:
        return self._rows[index]

    def __len__(self) -> int:
        return len(next(iter(self.columns.values())))

    def __eq__(self, other: object) -> bool:
        """Tables are equal if they have the same cells, whatever the order of their columns."""
        if not isinstance(other, TypedTable) or self.columns.keys() != other.columns.keys():
            return False
        return self.frame.equals(other.frame[[*self.columns]])

    def __repr__(self) -> str:
        return repr(self.frame)


def stacked(frames: Iterable[pd.DataFrame]) -> pd.DataFrame:
    """The frames one under another. There may be none."""
    return pd.concat([*frames] or [pd.DataFrame()], ignore_index=True)


def table_of(row_type: type[AnyRow]) -> TypedTable[AnyRow]:
    """Declares a field of a result as a table of these rows, which is empty unless it is given."""

    def empty() -> TypedTable[AnyRow]:
        return TypedTable(row_type, {name: [] for name in defaults_of(row_type)})

    return field(default_factory=empty, metadata={"rows": row_type})
