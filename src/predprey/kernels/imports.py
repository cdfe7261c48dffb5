"""The files of this package that a module depends on, read from its source without running it.

A module depends on the modules that it imports or names in full in a string, and on the data files
and folders beside it that it names in a string. Compiled code and results are both identified so.
"""

import ast
import hashlib
import re
from collections.abc import Iterable, Iterator
from functools import cache
from pathlib import Path

PACKAGE = Path(__file__).resolve().parent.parent
# Parsing only these statements is twenty times as fast as parsing whole files.
_IMPORT = re.compile(
    r"^[ \t]*((?:from (?:predprey|\.)[\w.]* )import (?:\([^)]*\)|.*)|import predprey.*)", re.M
)
_QUOTED_NAME = re.compile(r"""["'](\w[\w.]*\w)["']""")


def module_file(module: str) -> Path | None:
    package, *parts = module.split(".")
    place = PACKAGE.joinpath(*parts)
    files = place / "__init__.py", place.with_suffix(".py")
    return next((file for file in files if package == PACKAGE.name and file.is_file()), None)


def _imported_names(text: str, file: Path) -> Iterator[str]:
    for statement in _IMPORT.findall(text):
        node = ast.parse(statement).body[0]
        if isinstance(node, ast.Import):
            yield from (alias.name for alias in node.names)
        elif isinstance(node, ast.ImportFrom):
            above = file.relative_to(PACKAGE.parent).parts[: -node.level]  # empty unless relative
            module = ".".join([*above, *filter(None, [node.module])])
            yield from (module, *(f"{module}.{alias.name}" for alias in node.names))


def _data_files(folder: Path, names: set[str]) -> Iterator[Path]:
    for path in folder.iterdir():
        if path.name in names and path.suffix != ".py" and not (path / "__init__.py").exists():
            inside = (x for x in path.rglob("[!.]*") if x.is_file())
            yield from [path] if path.is_file() else inside


@cache
def direct_dependencies(file: Path) -> frozenset[Path]:
    if file.suffix != ".py":
        return frozenset()
    text = file.read_text(encoding="utf-8")
    quoted = set(_QUOTED_NAME.findall(text))
    modules = {*_imported_names(text, file), *(x for x in quoted if x.startswith("predprey."))}
    # The top of the package only offers the public functions, which no module below it uses.
    files = {module_file(name) for name in modules - {PACKAGE.name}}
    packages = (x / "__init__.py" for x in file.parents if PACKAGE in x.parents)
    return frozenset({*filter(None, files), *packages, *_data_files(file.parent, quoted)})


def dependencies(files: Iterable[Path]) -> set[Path]:
    """The files themselves, and all that they depend on through any chain."""
    found, waiting = set(), list(files)
    while waiting:
        if (file := waiting.pop()) not in found:
            found.add(file)
            waiting.extend(direct_dependencies(file))
    return found


def digest_of(files: Iterable[Path]) -> str:
    """Changes with their names in the package and their content, and not with their times."""
    digest = hashlib.sha256()
    for file in sorted(files):
        digest.update(file.relative_to(PACKAGE).as_posix().encode())
        digest.update(hashlib.sha256(file.read_bytes()).digest())
    return digest.hexdigest()[:16]


@cache
def code_digest(*modules: str) -> str:
    """Of these modules and all that they depend on."""
    files = [module_file(module) for module in modules]
    assert all(files), f"{modules} are not all modules of predprey"
    return digest_of(dependencies(filter(None, files)))
