"""How options and config keys are declared and checked. The schemas, the manual's tables, the
flags and `predprey init` all come from these declarations."""

import difflib
import math
import re
from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Annotated, Any, Literal, NamedTuple, Self, TypeVar

from pydantic import (
    AfterValidator,
    BaseModel,
    BeforeValidator,
    ConfigDict,
    Field,
    ValidationError,
    ValidationInfo,
)
from pydantic.fields import FieldInfo

Item = TypeVar("Item")


class Fields(BaseModel):
    model_config = ConfigDict(frozen=True, extra="forbid", defer_build=True)

    @classmethod
    def of(cls, settings: BaseModel, **given: Any) -> Self:
        """Each field that is not given takes the setting of its name."""
        taken = cls.model_fields.keys() & type(settings).model_fields.keys()
        return cls(**{name: getattr(settings, name) for name in taken} | given)


class Keys(Fields):
    model_config = ConfigDict(
        validate_default=True,
        allow_inf_nan=False,
        coerce_numbers_to_str=True,
        str_strip_whitespace=True,
    )


Checked = TypeVar("Checked", bound=Keys)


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


class WrongValue(ValueError):
    def __init__(self, key: str, complaint: str) -> None:
        super().__init__(f"The config key {key!r} {complaint}")
        self.key, self.complaint = key, complaint


def _place(value: Any, steps: Sequence[int | str]) -> list[str]:
    """The nested keys on the way to an error. pydantic also lists the branches of a union."""
    names = []
    for step in steps:
        if isinstance(value, Mapping) and step in value:
            names.append(str(step))
            value = value[step]
        elif isinstance(value, list) and isinstance(step, int):
            value = value[step]
    return names


def check_keys(keys: type[Checked], values: Mapping[str, Any], **context: Any) -> Checked:
    try:
        return keys.model_validate(values, context=context)
    except ValidationError as errors:
        name = str(errors.errors()[0]["loc"][0])
        own = (error for error in errors.errors() if error["loc"][0] == name)
        # The deepest error is the most exact, and a misspelt key explains a missing one.
        error = max(own, key=lambda x: (len(x["loc"]), x["type"] == "extra_forbidden"))
    place = "".join(f" {step}:" for step in _place(values[name], error["loc"][1:]))
    fault = {
        "missing": f". {error['loc'][-1]!r} is missing.",
        "extra_forbidden": f". {error['loc'][-1]!r} is none of those.",
    }.get(error["type"], f"; not{place} {error['input']!r}.")
    must_be = notes_of(keys.model_fields[name]).must_be
    if error["type"] in ("literal_error", "string_pattern_mismatch"):
        near = difflib.get_close_matches(
            str(error["input"]), re.findall(r"[\w-]+", must_be), 1, 0.8
        )
        fault += f" Did you mean {near[0]!r}?" if near else ""
    raise WrongValue(name, f"must be {must_be}{fault}")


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
