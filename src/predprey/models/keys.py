"""The types that config keys are declared with. The schemas, the manual's tables, the flags and
`predprey init` all come from these declarations."""

import math
import re
from collections.abc import Sequence
from pathlib import Path
from typing import Annotated, Any, Literal, NamedTuple, TypeVar

from pydantic import AfterValidator, BaseModel, BeforeValidator, ConfigDict, Field, ValidationInfo
from pydantic.fields import FieldInfo

Item = TypeVar("Item")


class Keys(BaseModel):
    model_config = ConfigDict(
        frozen=True,
        extra="forbid",
        validate_default=True,
        allow_inf_nan=False,
        coerce_numbers_to_str=True,
        str_strip_whitespace=True,
    )


class Notes(NamedTuple):
    must_be: str
    flag: str | None = None
    starter: Any = None
    changes_results: bool = True


def key(
    default: Any,
    must_be: str,
    meaning: str,
    *,
    flag: str | None = None,
    starter: Any = None,
    changes_results: bool = True,
    **limits: Any,
) -> Any:
    """A config key. `must_be` completes the message "KEY must be ...", and `limits` are pydantic's.
    With a `flag`, which names its value in the help, `predprey compare` takes it too. `predprey
    init` writes the `starter` in place of the default."""
    notes = Notes(must_be, flag, starter, changes_results)._asdict()
    extra = {name: x for name, x in notes.items() if x != Notes._field_defaults.get(name)}
    return Field(default, description=meaning, json_schema_extra=extra, **limits)


def notes_of(field: FieldInfo) -> Notes:
    extra: Any = field.json_schema_extra
    return Notes(**extra)


def plain_meaning(field: FieldInfo) -> str:
    """Without the manual's markup."""
    return re.sub(r"\[([^]]+)\]\([^)]+\)", r"\1", field.description or "").replace("`", "")


def _as_number(value: Any) -> Any:
    """Snakemake passes nested numbers as text, and YAML reads 1e3 so."""
    if isinstance(value, bool):
        raise ValueError("is no number")
    return float(value) if isinstance(value, str) and not value.isdigit() else value


def _as_list(value: Any) -> Any:
    if isinstance(value, str):
        # A comma between digits could be a decimal comma, so it is left there and refused.
        return re.split(r"\s*(?<!\d),\s*|\s*,(?!\d)\s*", value)
    return [value] if isinstance(value, int | float) else value


def _all_different(items: list[Item]) -> list[Item]:
    if len(set(map(repr, items))) < len(items):
        raise ValueError("repeats an entry")
    return items


def _both_or_neither(items: list[Item]) -> list[Item]:
    if len(items) not in (0, 2):
        raise ValueError("is no pair")
    return items


def _without_open_end(value: Any) -> Any:
    items = _as_list(value)
    is_open = isinstance(items, list) and len(items) == 2 and items[1] in (math.inf, "inf", ".inf")
    return items[:1] if is_open else items


def _rising(items: list[float]) -> list[float]:
    if items != sorted(set(items)):
        raise ValueError("does not rise")
    return items


def _beside_config(name: str, info: ValidationInfo) -> str:
    """A path may count from the config's folder."""
    folders: Sequence[Path] = (info.context or {}).get("folders", ())
    for path in (folder / name for folder in folders if (folder / name).is_file()):
        return str(path.relative_to(Path.cwd()) if path.is_relative_to(Path.cwd()) else path)
    return name


def _unless_in_catalogue(name: str, info: ValidationInfo) -> str:
    return name if name in (info.context or {}).get("shipped", ()) else _beside_config(name, info)


Number = Annotated[float, BeforeValidator(_as_number)]
Positive = Annotated[float, Field(gt=0), BeforeValidator(_as_number)]
NotNegative = Annotated[float, Field(ge=0), BeforeValidator(_as_number)]
Whole = Annotated[int, BeforeValidator(_as_number)]
Count = Annotated[int, Field(ge=1), BeforeValidator(_as_number)]
Auto = Literal["auto"]
Effort = Annotated[Positive, Field(le=1000)] | Literal["low", "default", "high"]

ListOf = Annotated[list[Item], BeforeValidator(_as_list)]
Different = Annotated[list[Item], BeforeValidator(_as_list), AfterValidator(_all_different)]
Pair = Annotated[list[Item], Field(min_length=2, max_length=2), BeforeValidator(_as_list)]
OptionalPair = Annotated[list[Item], BeforeValidator(_as_list), AfterValidator(_both_or_neither)]
Rising = Annotated[ListOf[Number], AfterValidator(_rising)]
# A least value, or a least and a greatest one.
Limits = Annotated[
    list[Number],
    Field(min_length=1, max_length=2),
    BeforeValidator(_without_open_end),
    AfterValidator(_rising),
]

FileName = Annotated[str, AfterValidator(_beside_config)]
ModelName = Annotated[str, AfterValidator(_unless_in_catalogue)]

A_COUNT = "a whole number of 1 or more"
AUTO_OR_COUNT = f"auto or {A_COUNT}"
