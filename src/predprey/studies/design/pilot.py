"""From an analysed pilot to the config of a planner."""

import contextlib
import itertools
import math
import textwrap
from collections.abc import Iterator, Mapping
from pathlib import Path
from typing import Any

import numpy as np
import yaml

from predprey.analysis.result import SeriesResult
from predprey.analysis.result.outcomes import Doubt
from predprey.analysis.result.verdicts import SeriesVerdict
from predprey.analysis.series.question import SeriesQuestion
from predprey.fitting.errors.names import BY_SPECIES
from predprey.fitting.errors.noises import PROCESS_NOISE, root_mean_square
from predprey.fitting.errors.registry import find_law
from predprey.models.mechanism import NONE, Mechanism, load_mechanism, shipped_mechanisms
from predprey.models.model import Model
from predprey.models.model_file import catalogue_names, load_model
from predprey.reading.names import time_unit
from predprey.series.series import MOST_RUNS
from predprey.simulation.noise import Noise
from predprey.studies.analysed.folder import NoResults, read_folder
from predprey.studies.design.truths import first_whole_run, protocol_of, rounded, truths_of
from predprey.studies.engine.config import name_after
from predprey.studies.engine.files import atomic

STEPS_PER_SAMPLE = 200  # of Euler's scheme, since a pilot often allows very fast rates
CULTURE_FACTORS = 1, 3, 9


def _pilot(folder: Path, series: str | None) -> tuple[SeriesQuestion, SeriesResult, int]:
    """The question and the result of one series, and how many series the folder has."""
    with contextlib.suppress(NoResults):
        stored = read_folder(folder)
        result = stored.result(series)
        question = stored.question(result)
        if isinstance(question, SeriesQuestion) and isinstance(result, SeriesResult):
            return question, result, len(stored.results)
    raise ValueError(
        f"{folder} holds no pilot that this predprey analysed. First run: predprey compare "
        f"FILE --out {folder}"
    )


def _saved(folder: Path, name: str, text: str) -> Path:
    """In a numbered subfolder, if another file has that name."""
    folders = itertools.chain([folder], (folder / str(number) for number in itertools.count(2)))
    paths, content = (place.absolute() / name for place in folders), text.encode()
    path = next(x for x in paths if not x.exists() or x.read_bytes() == content)
    with atomic(path) as draft:
        draft.write_bytes(content)
    return path


def _as_yaml(content: Mapping[str, object]) -> str:
    return yaml.safe_dump(dict(content), allow_unicode=True, sort_keys=False)


def _source(model: Model, folder: Path) -> str:
    """A model of the user's is written beside the pilot's results, as it was fitted."""
    if model.name in catalogue_names() and load_model(model.name).content == model.content:
        return model.name
    return str(_saved(folder / "models", f"{model.name}.yaml", _as_yaml(model.content)))


def _mechanism_source(mechanism: Mechanism, folder: Path) -> str:
    if mechanism.name in shipped_mechanisms() and load_mechanism(mechanism.name) == mechanism:
        return mechanism.name
    content = mechanism.model_dump(mode="json", exclude={"name"}, exclude_defaults=True)
    return str(_saved(folder / "mechanisms", f"{mechanism.name}.yaml", _as_yaml(content)))


def _noises(question: SeriesQuestion, result: SeriesResult) -> dict[str, Any]:
    """The best model's medians, since the best fit to a short series often has one noise at
    zero."""
    verdict, draws = result.verdict, result.draws.frame
    winner = question.all_models[verdict.featured]
    medians = draws[draws["model"] == verdict.featured].median(numeric_only=True)
    names = find_law(verdict.errors, verdict.process_errors).noises(winner)
    cvs, process = (
        medians[[*names.cv_names]],
        root_mean_square(medians[[*names.process]].to_numpy(float)),
    )
    largest = min(cvs.max(), 1.0)
    noises = {"errors": verdict.errors, "observation_cv": rounded(largest, 3)}
    if len(cvs) > 1 or cvs.max() > largest:
        factors = np.resize(cvs.clip(lower=1e-3) / max(largest, 1e-3), len(winner.columns))
        noises["cv_factors"] = [*map(rounded, factors)]
    return noises | {PROCESS_NOISE: rounded(float(process), 3)}


def _cautions(
    question: SeriesQuestion, verdict: SeriesVerdict, series_count: int, is_for_exponent: bool
) -> Iterator[str]:
    case, series = question.case, question.case.series
    if series_count > 1:
        yield f"The plan is for the series {case.label!r}. --series chooses another."
    if verdict.confident:
        yield "The pilot already gave a confident verdict. This plan is for a further study."
    if verdict.misfit or (verdict.doubt is Doubt.REJECTED and not is_for_exponent):
        yield "The pilot speaks against all these models, and the plan assumes that one is true."
    elif not is_for_exponent:
        yield "The plan assumes that one of the models is exactly true."
    if question.options.priors:
        yield "The truths follow your priors, but the planned analysis uses none."
    if verdict.process_errors == BY_SPECIES:
        yield "The planned series have one process noise: the root mean square of the species'."
    if series.experiment.sampled is not None:
        yield "Each planned count is of one unit of the volume, area or effort that was sampled."
    if question.options.by_run:
        yield f"The parameters are those of the run {case.runs[first_whole_run(case)]!r}."
    if series.is_uncounted.any():
        yield "The planned series have every species counted."
    if series.counts.shape[2] > 1 or series.limit:
        yield "The planned series have one count at each time, and no detection limit."


def _section(comment: str, keys: dict[str, Any]) -> str:
    style = None if any(isinstance(x, list | dict) for x in keys.values()) else False
    text = yaml.safe_dump(
        keys, default_flow_style=style, sort_keys=False, allow_unicode=True, width=math.inf
    )
    return textwrap.indent(textwrap.fill(comment, 98), "# ") + "\n" + text


def _sweep(samples: int, cultures: int, room: int, is_field: bool) -> dict[str, Any]:
    """Few designs, and far apart, so that chance seldom chooses between them."""
    if is_field:  # so that a longer record can keep the interval between its counts
        factors = [1, 2, 4]
        counts = [(samples - 1) * factor + 1 for factor in factors]
        return {"sweep": {"samples": counts, "duration_factor": factors}}
    more = sorted({min(cultures * factor, room) for factor in CULTURE_FACTORS})
    levels = {"samples": [samples, 2 * samples], "cultures": more, "duration_factor": [1, 2]}
    return {"sweep": levels, "maps": [["samples", "duration_factor"]]}


def config_from_pilot(folder: Path, series: str | None = None) -> tuple[str, list[str]]:
    """The config's text, and what the plan leaves out."""
    question, result, series_count = _pilot(folder, series)
    case, verdict = question.case, result.verdict
    if len(question.models) < 2 or not {draw.model for draw in result.draws} >= {*question.listed}:
        raise ValueError(
            "A plan tells rival models apart, so it needs a fit of two or more. Analyse the pilot "
            "with predprey compare."
        )
    run = case.series.runs[first_whole_run(case)]
    duration = rounded(run.times[run.last_counted_row] - run.times[0])
    samples = int(np.isfinite(run.abundances).sum(axis=0).max())  # species may have rows apart
    cultures = max(1, int(case.series.experiment.is_present.all(axis=1).sum()))
    protocol = protocol_of(case, question.models[0], duration)
    noises, steps = _noises(question, result), min(STEPS_PER_SAMPLE * samples, 1_000_000)
    truths = truths_of(question, result, protocol, Noise(noises[PROCESS_NOISE], 0, 2 * steps))
    cautions = [*_cautions(question, verdict, series_count, truths.is_for_exponent)]
    models: dict[str, Any] = {
        "true_models": [_source(model, folder) for model in truths.models],
        "fitted_models": [_source(model, folder) for model in truths.rivals],
    }
    if truths.is_for_exponent:
        for key, mechanisms in (
            ("true_mechanisms", truths.mechanisms),
            ("mechanisms", question.mechanisms),
        ):
            models[key] = [_mechanism_source(x, folder) for x in mechanisms] or [NONE]
        if truths.weights:
            models["truth_weights"] = truths.weights
        models["effort"] = "low"  # the rivals' own fits decide nothing
    is_field, room = verdict.is_field, MOST_RUNS - len(protocol.controls)
    unit = time_unit(case.names[0]) or ("years" if is_field else "")
    done = [culture.model_dump(mode="json", exclude_defaults=True) for culture in protocol.cultures]
    sections: dict[str, dict[str, Any]] = {
        " ".join(["What experiment would settle what the pilot left open?", *cautions]): {
            "kind": "design",
            "name": name_after(f"{folder.resolve().name}_plan"),
            **models,
            "bounds": {},
            "parameter_sets": truths.sets,
            "replicates": 1,
        },
        f"The pilot is the baseline. Its units are those of {', '.join(map(repr, case.names))}.": {
            "duration": duration,
            **({"time_unit": unit} if unit else {}),
            "samples": samples,
            **({} if is_field and cultures == 1 else {"cultures": cultures}),
            **({"protocol": done} if done else {}),
        },
        "Its noises: the best model's posterior medians. The best fit differs, since it often "
        "puts all the noise in one kind.": noises,
        "What is tried. Change it freely.": _sweep(samples, cultures, room, is_field),
        "Parameters and starts that the pilot allows, drawn from each truth's posterior.": {
            "dynamics": "any",
            "euler_steps": steps,
            "parameter_draws": truths.draws,
        },
    }
    return "\n".join(_section(*pair) for pair in sections.items()), cautions
