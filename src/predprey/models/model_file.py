"""Finding and loading a model: a file of the user's, or one of the catalogue."""

import os
from functools import cache, lru_cache
from pathlib import Path

from predprey.models.model import Model
from predprey.models.model_content import build_model
from predprey.models.yaml_file import MAX_BYTES, read_mapping, suggest

CATALOGUE = Path(__file__).parent / "catalogue"

ModelSource = str | os.PathLike[str]


@cache
def catalogue_names() -> tuple[str, ...]:
    return tuple(sorted(path.stem for path in CATALOGUE.glob("*.yaml")))


def model_path(source: ModelSource) -> Path:
    """The file behind a catalogue name or a path."""
    if not isinstance(source, str | os.PathLike):
        raise ValueError(f"A model is a catalogue name or a file's path, not {source!r}.")
    names = catalogue_names()
    if source in names:
        return CATALOGUE / f"{source}.yaml"
    path = Path(source).expanduser()
    if os.path.isfile(path):
        return path.absolute()
    if path.suffix or len(path.parts) > 1:
        raise ValueError(f"There is no model file {str(source)!r}. Check the path.")
    raise ValueError(f"Unknown model {str(source)!r}. {suggest(source, names)}")


def load_model(source: ModelSource) -> Model:
    if isinstance(source, str) and source in catalogue_names():
        return _from_catalogue(source)
    return _read(model_path(source))


@cache
def _from_catalogue(name: str) -> Model:
    return _read(model_path(name))


def _read(path: Path) -> Model:
    try:
        with path.open("rb") as file:
            content = file.read(MAX_BYTES + 1)
    except OSError as error:
        raise ValueError(f"Cannot read {path}: {error.strerror}. Check the path.") from None
    return _load(path, content)


def load_without_inputs(source: ModelSource) -> Model:
    """For the studies that have no measured drivers to give."""
    model = load_model(source)
    if model.inputs:
        raise ValueError(
            f"{model.name} has `inputs`, which only a study of kind data, or a plan with a "
            f"`protocol`, can supply. Move {', '.join(model.inputs)} to `fixed` in its file, with "
            "a typical value."
        )
    return model


def _with_one_mu(text: str) -> str:
    """Keyboards give the sign for micro, and word processors the Greek letter. They look alike."""
    greek = "\N{GREEK SMALL LETTER MU}"
    return text.replace("\N{MICRO SIGN}", greek) if greek in text else text


@lru_cache(maxsize=128)
def _load(path: Path, _content: bytes) -> Model:
    content = read_mapping(path, _with_one_mu)
    try:
        return build_model(path.stem, content)
    except ValueError as error:
        raise ValueError(f"{path}: {error}") from None
