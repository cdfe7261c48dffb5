"""From an analysed pilot to the config of a planner."""

import itertools
import math
import textwrap
from collections.abc import Iterator
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd
import yaml

from predprey.analysis.outcomes import Doubt
from predprey.fitting.errors.names import BY_SPECIES
from predprey.fitting.errors.noises import PROCESS_NOISE, root_mean_square
from predprey.fitting.errors.registry import find_law
from predprey.kernels.solve import log_trajectories
from predprey.models.by_run import shared_name
from predprey.models.model import Model
from predprey.models.model_content import with_inputs_as
from predprey.models.model_file import load_model
from predprey.models.yaml_file import suggest
from predprey.reading.names import time_unit
from predprey.studies.data.tables import CompareSeries
from predprey.studies.engine.batches import folder_name
from predprey.studies.engine.config import name_after
from predprey.studies.engine.files import atomic
from predprey.studies.engine.records import stored_records
from predprey.studies.engine.tables import read_csv

# For each model, with one experiment each. With 300 in all, a design that is right in 98% is shown
# to pass 95%. Replicates of fewer sets would take as long and say less.
SETS = 150
STEPS_PER_SAMPLE = 200  # of Euler's scheme, since a pilot often allows very fast rates
MOST_CULTURES = 30
LOWEST_LOG = -20  # under its start, for a draw to count as an experiment that could be run


def _question(folder: Path, series: str | None) -> tuple[CompareSeries, list[str]]:
    """The analysis of one series, and the labels of all."""
    records = (x for x in stored_records(folder).values() if x.stage.endswith(":CompareSeries"))
    found = {x.settings["case"]["label"]: x for x in records if x.digests}
    if not found or not (folder / "tables" / "draws.csv").exists():
        raise ValueError(
            f"{folder} holds no pilot that this predprey analysed. First run: predprey compare "
            f"FILE --out {folder}"
        )
    labels = read_csv(folder / "tables" / "verdicts.csv")["series"].tolist()
    if series is not None and series not in labels:
        raise ValueError(f"{folder} has no series {series!r}. {suggest(series, labels)}")
    return CompareSeries(**found[labels[0] if series is None else series].settings), labels


def _saved(folder: Path, name: str, text: str) -> Path:
    """In a numbered subfolder, if another file has that name."""
    folders = itertools.chain([folder], (folder / str(number) for number in itertools.count(2)))
    paths, content = (place.absolute() / name for place in folders), text.encode()
    path = next(x for x in paths if not x.exists() or x.read_bytes() == content)
    with atomic(path) as draft:
        draft.write_bytes(content)
    return path


def _model_sources(question: CompareSeries, folder: Path) -> dict[str, str]:
    """A model of the user's is written beside the pilot's results, as it was fitted."""
    inputs = question.case.series.experiment.inputs
    sources = {}
    for model in question.models:
        sources[model.name] = model.name
        if model.name not in question.catalogue_models:
            held = {name: float(np.mean(inputs[name])) for name in model.inputs}
            content = (with_inputs_as(model, held) if held else model).content
            text = yaml.safe_dump(dict(content), allow_unicode=True, sort_keys=False)
            sources[model.name] = str(_saved(folder / "models", f"{model.name}.yaml", text))
    return sources


def _rounded(value: float, digits: int = 5) -> float:
    return float(f"{value:.{digits}g}")


def _draws(
    model: Model, table: pd.DataFrame, label: str, duration: float
) -> list[dict[str, float]]:
    """Those of one run, with which neither species collapses or explodes in twice the time."""
    own = table.rename(columns=lambda x: shared_name(x) if x == f"{shared_name(x)}[{label}]" else x)
    own = own.T.groupby(level=0).first().T.query("model == @model.name")
    own = own[[*model.parameters, *model.initial_names]].astype(float).map(_rounded)
    starts, times = np.log(own[[*model.initial_names]]), np.linspace(0, 2 * duration, 50)
    logs = log_trajectories(model, own[[*model.parameters]].to_numpy(), starts, times)
    lasts = (np.abs(logs - logs[:, :1]) < -LOWEST_LOG).all(axis=(1, 2))
    if not lasts.any():
        raise ValueError(
            f"As fitted to this pilot, {model.name} dies out or explodes, so no experiment can be "
            "planned with it. Compare other models, or start from: predprey init --kind design"
        )
    return own[lasts].head(SETS).to_dict("records")


def _noises(question: CompareSeries, verdict: pd.Series, draws: pd.DataFrame) -> dict[str, Any]:
    """The winner's medians, since the best fit to a short series often has one noise at zero."""
    winner = next(x for x in question.models if x.name == verdict["winner"])
    medians = draws[draws["model"] == winner.name].median(numeric_only=True)
    names = find_law(verdict["errors"], verdict.get("process_errors", "")).noises(winner)
    cvs, process = (
        medians[[*names.cv_names]],
        root_mean_square(medians[[*names.process]].to_numpy(float)),
    )
    largest = min(cvs.max(), 1.0)
    noises = {"errors": verdict["errors"], "observation_cv": _rounded(largest, 3)}
    if len(cvs) > 1 or cvs.max() > largest:
        factors = np.resize(cvs.clip(lower=1e-3) / max(largest, 1e-3), len(winner.columns))
        noises["cv_factors"] = [*map(_rounded, factors)]
    return noises | {PROCESS_NOISE: _rounded(float(process), 3)}


def _cautions(
    question: CompareSeries, verdict: pd.Series, labels: list[str], run: str
) -> Iterator[str]:
    series = question.case.series
    if len(labels) > 1:
        yield f"The plan is for the series {question.case.label!r}. --series chooses another."
    if pd.notna(verdict["misfit"]) or verdict["doubt"] == Doubt.REJECTED:
        yield "The pilot speaks against all these models, and the plan assumes that one is true."
    if verdict["doubt"] == Doubt.HALFWAY:
        yield (
            "The plan assumes that one of the rivals is true. To plan for a truth between them, "
            f"list {verdict['interference_model']} under --models in compare too."
        )
    if verdict.get("process_errors") == BY_SPECIES:
        yield "The planned cultures have one process noise: the root mean square of the species'."
    if series.experiment.sampled is not None:
        yield "Each planned count is of one unit of the volume, area or effort that was sampled."
    if question.by_run:
        yield f"The parameters are those of the run {run!r}."
    if any(model.inputs for model in question.models):
        yield "The planned cultures have each input constant, at its mean in the pilot."
    if (
        series.experiment.removal.any()
        or series.experiment.added
        or series.experiment.absent.any()
        or series.is_uncounted.any()
    ):
        yield "The planned cultures have all species from the start, counted and never removed."
    if series.counts.shape[2] > 1 or series.limit:
        yield "The planned cultures have one count at each time, and no detection limit."


def _section(comment: str, keys: dict[str, Any]) -> str:
    style = None if any(isinstance(x, list | dict) for x in keys.values()) else False
    text = yaml.safe_dump(
        keys, default_flow_style=style, sort_keys=False, allow_unicode=True, width=math.inf
    )
    return textwrap.indent(textwrap.fill(comment, 98), "# ") + "\n" + text


def config_from_pilot(folder: Path, series: str | None = None) -> tuple[str, list[str]]:
    """The config's text, and what the plan leaves out."""
    question, labels = _question(folder, series)
    case, tables = question.case, folder / "batches" / folder_name(question.case.label)
    verdict, table = read_csv(tables / "verdicts.csv").iloc[0], read_csv(tables / "draws.csv")
    if len(question.models) < 2 or {*table["model"]} < {x.name for x in question.models}:
        raise ValueError(
            "A plan tells rival models apart, so it needs a fit of two or more. Analyse the pilot "
            "with predprey compare."
        )
    is_whole = case.series.experiment.is_present.all(axis=1)
    run, label = case.series.runs[is_whole.argmax()], case.runs[is_whole.argmax()]
    duration = float(run.times[run.last_counted_row] - run.times[0])
    samples, cultures = (
        int(np.isfinite(run.abundances).any(axis=1).sum()),
        max(1, int(is_whole.sum())),
    )
    sources, cautions = (
        _model_sources(question, folder),
        [*_cautions(question, verdict, labels, label)],
    )
    draws = {x: _draws(load_model(source), table, label, duration) for x, source in sources.items()}
    sweep = {
        "samples": [samples, 2 * samples],
        "cultures": sorted({min(cultures * x, MOST_CULTURES) for x in (1, 2, 4, 8)}),
        "duration_factor": [1, 2],
    }
    sections: dict[str, dict[str, Any]] = {
        " ".join(["What experiment would settle what the pilot left open?", *cautions]): {
            "kind": "design",
            "name": name_after(f"{folder.resolve().name}_plan"),
            "true_models": [*sources.values()],
            "fitted_models": [*sources.values()],
            "bounds": {},
            "parameter_sets": SETS,
            "replicates": 1,
        },
        f"The pilot is the baseline. Its units are those of {', '.join(map(repr, case.names))}.": {
            "duration": _rounded(duration),
            **({"time_unit": unit} if (unit := time_unit(case.names[0])) else {}),
            "samples": samples,
            "cultures": cultures,
        },
        "Its noises: the best model's posterior medians. The best fit differs, since it often "
        "puts all the noise in one kind.": _noises(question, verdict, table),
        "What is tried: the samples, crossed with each other factor in turn. Change it freely.": {
            "sweep": sweep
        },
        "Parameters and starts that the pilot allows, drawn from each model's posterior.": {
            "dynamics": "any",
            "euler_steps": min(STEPS_PER_SAMPLE * samples, 1_000_000),
            "parameter_draws": draws,
        },
    }
    return "\n".join(_section(*pair) for pair in sections.items()), cautions
