"""The flags of `read`, `fit`, `compare` and `trials`, from the keys of their kinds of study."""

import argparse
import re
import sys
from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Any, TypeVar, get_origin

from pydantic.fields import FieldInfo

from predprey.models.keys import WrongValue, check_keys, notes_of, plain_meaning
from predprey.reading.choices import Choices, flag_of
from predprey.series.remarks import Kind, Remark
from predprey.studies.engine.settings import StudySettings

READING = (*Choices.__dataclass_fields__, "leading_zeros")
LIMIT_FLAG = "--detection-limit"
_RANGE_FORMS = {
    "bounds": "NAME=LOW:HIGH or NAME=VALUE, such as e=0.001:1",
    "priors": "NAME=LOW:HIGH, such as r=0.8:1.6",
}
Value = TypeVar("Value")
Config = TypeVar("Config", bound=StudySettings)


def flags_of(keys: type[StudySettings]) -> dict[str, FieldInfo]:
    return {x: field for x, field in keys.model_fields.items() if notes_of(field).flag is not None}


def _help(field: FieldInfo) -> str:
    default = " ".join(field.default) if isinstance(field.default, list) else field.default
    meaning = plain_meaning(field).replace("%", "%%")
    return f"{meaning} (default: {default})" if default else meaning


def add_flags(group: Any, fields: Mapping[str, FieldInfo]) -> None:
    for key, field in fields.items():
        how: dict[str, Any] = {"metavar": notes_of(field).flag}
        if isinstance(field.default, bool):
            how = {"action": "store_true"}
        elif key == "group":
            how["action"] = "append"
        # --prey takes one column, so that the file's name may follow it.
        elif (
            get_origin(field.annotation) in (list, dict) and key != "prey"
        ) or key == "detection_limit":
            how |= {"nargs": "+", "action": "extend"}
        group.add_argument(flag_of(key), dest=key, help=_help(field), **how)


def _last_of_each(flag: str, pairs: list[tuple[str, Value]]) -> dict[str, Value]:
    last = dict(pairs)
    for name in dict.fromkeys(name for name, value in pairs if value != last[name]):
        text = f"an earlier {name} under {flag}. It is named again, and the last counts."
        print(Remark(text, Kind.UNUSED), file=sys.stderr)
    return last


def _ranges(flag: str, texts: list[str], form: str) -> dict[str, list[str]]:
    found = [re.fullmatch(r"([^=]+)=([^:]+)(?::(.+))?", text) for text in texts]
    if not all(found):
        raise ValueError(f"Write each of {flag} as {form}.")
    return _last_of_each(flag, [(x[1], [x[2], x[3] or x[2]]) for x in found if x])


def _named_columns(key: str, texts: list[str]) -> dict[str, str]:
    """An input's name alone is its column's name too. What was sampled may hold for all species."""
    if key == "added" and not all("=" in text for text in texts):
        raise ValueError("Write each of --added as SPECIES=COLUMN, such as predator=immigrants.")
    if key == "units" and not all(text.partition("=")[2] for text in texts):
        raise ValueError("Write each of --units as NAME=UNIT, such as time=days prey=cells/ml.")
    if key == "rename" and not all(text.partition("=")[2] for text in texts):
        raise ValueError("Write each of --rename as OLD=NEW, such as preditor=predator.")
    pairs = [text.partition("=")[::2] for text in texts]
    named = [(x, column) if column else (x if key == "inputs" else "", x) for x, column in pairs]
    return _last_of_each(flag_of(key), named)


def _detection_limit(texts: list[str]) -> str | dict[str, str]:
    limits = _named_columns("detection_limit", texts)
    if "" in limits and len(limits) > 1:
        raise ValueError(
            f"Give {LIMIT_FLAG} one number, or name each species: prey=1000 predator=5."
        )
    return limits.get("", limits)


def with_limit_closed(words: Sequence[str]) -> list[str]:
    """A plain number is the last value of its flag, so that the file's name may follow it."""
    closed: list[str] = []
    for word in words:
        if closed[-1:] == [LIMIT_FLAG] and "=" not in word:
            closed[-1] += f"={word}"
        else:
            closed.append(word)
    return closed


def settings_from(arguments: argparse.Namespace, keys: type[Config], **defaults: Any) -> Config:
    """The `defaults` name the kind."""
    from predprey.studies.engine.config import name_after

    given = {
        key: x for key, x in vars(arguments).items() if key in flags_of(keys) and x is not None
    }
    for key in given.keys() & {"models", "losses", "by_run", "mechanisms"}:
        parts = ([x] if Path(x).is_file() else x.split(",") for x in given[key])
        named = (name.strip() for names in parts for name in names if name.strip())
        given[key] = list(dict.fromkeys(named))
    for key in given.keys() & _RANGE_FORMS:
        given[key] = _ranges(flag_of(key), given[key], _RANGE_FORMS[key])
    for key in given.keys() & {"inputs", "sampled", "dilution", "added", "units", "rename"}:
        given[key] = _named_columns(key, given[key])
    if "detection_limit" in given:
        given["detection_limit"] = _detection_limit(given["detection_limit"])
    if "prey" in given:
        given["prey"] = [arguments.prey] if arguments.prey else []
    try:
        settings = check_keys(
            keys, defaults | given | {"name": name_after(Path(arguments.file).name)}
        )
    except WrongValue as error:
        raise ValueError(f"{flag_of(error.key)} {error.complaint}") from None
    is_list = isinstance(keys.model_fields["data"].default, list)
    # The file's name stays as typed, spaces and all.
    return settings.model_copy(update={"data": [arguments.file] if is_list else arguments.file})
