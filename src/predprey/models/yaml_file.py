"""Reading YAML as people save it, with messages that name the file and the line."""

import difflib
import re
import unicodedata
from collections.abc import Callable, Iterable
from pathlib import Path
from typing import Any

import yaml

from predprey.models.text import text_of

MAX_BYTES = 100_000
MAX_VALUES = 20_000


class _Loader(yaml.SafeLoader):
    """Keeps `NO`, `on` and dates as text, reads `1e-8` as a number, refuses repeated keys."""

    def construct_mapping(self, node: yaml.MappingNode, deep: bool = False) -> dict[Any, Any]:
        keys = [key for key, _ in node.value if isinstance(key, yaml.ScalarNode)]
        seen = set()
        for key in keys:
            if key.value in seen:
                problem = f"{key.value!r} is given twice; keep one"
                raise yaml.MarkedYAMLError(problem=problem, problem_mark=key.start_mark)
            seen.add(key.value)
        return super().construct_mapping(node, deep)


_Loader.yaml_implicit_resolvers = {
    first: [(tag, pattern) for tag, pattern in resolvers if tag.endswith((":null", ":merge"))]
    for first, resolvers in yaml.SafeLoader.yaml_implicit_resolvers.items()
}
for _tag, _pattern in {
    "bool": r"(true|True|TRUE|false|False|FALSE)$",
    "int": r"[-+]?(0|[1-9][0-9_]*)$",
    "float": r"[-+]?(\d+\.?\d*|\.\d+)([eE][-+]?\d+)?$",
}.items():
    _Loader.add_implicit_resolver(f"tag:yaml.org,2002:{_tag}", re.compile(_pattern), None)


def suggest(word: object, valid: Iterable[str]) -> str:
    """A sentence naming the nearest valid word, or all of them where none is near."""
    by_lower_case = {option.lower(): option for option in valid}
    nearest = difflib.get_close_matches(str(word).lower(), by_lower_case, n=1, cutoff=0.5)
    if nearest:
        return f"Did you mean {by_lower_case[nearest[0]]!r}?"
    return f"Choose from: {', '.join(by_lower_case.values())}."


def _is_small(content: Any) -> bool:
    # Aliases let a short file stand for a huge or endless one.
    waiting = [content]
    for _ in range(MAX_VALUES):
        if not waiting:
            return True
        item = waiting.pop()
        if isinstance(item, dict | list):
            waiting.extend(item.values() if isinstance(item, dict) else item)
    return False


def read_mapping(path: Path, mend: Callable[[str], str] = str) -> dict[str, Any]:
    """The `key: value` content of a YAML file."""
    try:
        with path.open("rb") as file:
            raw = file.read(MAX_BYTES + 1)
    except OSError as error:
        raise ValueError(f"Cannot read {path}: {error.strerror}. Check the path.") from None
    if len(raw) > MAX_BYTES:
        raise ValueError(f"{path} is over {MAX_BYTES // 1000} kB. Is it the right file?")
    try:
        text = unicodedata.normalize("NFC", text_of(raw))  # macOS may store an accent on its own
        text = text.replace("\N{NO-BREAK SPACE}", " ").expandtabs(4)
        content = yaml.load(mend(text), _Loader)
    except yaml.MarkedYAMLError as error:
        line = f", line {error.problem_mark.line + 1}" if error.problem_mark else ""
        raise ValueError(
            f"{path}{line}: {error.problem}. Each line should read `key: value`, "
            "with nested lines indented alike."
        ) from None
    except (yaml.YAMLError, RecursionError, ValueError):
        raise ValueError(f"{path} is not readable YAML. Save it as plain UTF-8 text.") from None
    if content is None:
        return {}
    if not isinstance(content, dict):
        raise ValueError(f"{path} should hold lines of `key: value`, with a space after the colon.")
    if not _is_small(content):
        raise ValueError(f"{path} expands to over {MAX_VALUES} values. Remove its aliases.")
    return content
