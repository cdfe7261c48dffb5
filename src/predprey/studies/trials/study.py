"""From files of feeding trials and the settings to a question on each set, and its jobs."""

import glob
import math
from collections.abc import Iterator, Mapping
from dataclasses import replace
from pathlib import Path

import sympy

from predprey.analysis.trials.question import TrialOptions, TrialQuestion
from predprey.fitting.bounds import check_named
from predprey.fitting.priors import check_priors
from predprey.fitting.trials.scatter import NO_SCATTER
from predprey.fitting.trials.task import SCATTER
from predprey.models.arena import BACKGROUND_GROWTH, BACKGROUND_LOSS, as_written, unaided_terms
from predprey.models.by_run import ByRun, check_by_run, shared_name
from predprey.models.model import Model
from predprey.models.model_file import catalogue_names, load_model
from predprey.models.special_cases import find_wider, own_bridge
from predprey.reading.trials import TrialReading, read_trials
from predprey.series.remarks import Kind, Remark
from predprey.series.trials import Trials
from predprey.studies.analysed.asked import Asked, study_of
from predprey.studies.data.cases import MOST_SERIES, RESERVED
from predprey.studies.engine.study import Study
from predprey.studies.trials.settings import OF_PREDATORS, OF_PREY, Settings

SECONDS_PER_TRIAL = 0.15  # of a full run
SPARE_TRIALS = 2  # beyond the unknowns, for AICc to exist
# The paper's name for it would mislead beside types I and III, which depend on the prey alone too.
TITLES = {"holling2": "Holling II"}


def _readings(settings: Settings, remarks: list[Remark]) -> dict[str, TrialReading]:
    """By file. Among several, one that cannot be read is left out."""
    found = ([x] if Path(x).exists() else sorted(glob.glob(x)) or [x] for x in settings.data)
    paths = [*dict.fromkeys(Path(name) for names in found for name in names)]
    if not paths:
        raise ValueError("This study needs files. Name them in the config: `data: [trials.csv]`.")
    if len({path.stem for path in paths}) < len(paths):
        raise ValueError("Two of the files differ only in their ending or folder. Rename one.")
    listed = (
        [] if isinstance(settings.replaced, bool) else [Path(x).stem for x in settings.replaced]
    )
    check_named("replaced", listed, [path.stem for path in paths])
    readings = {}
    for path in paths:
        try:
            choices = settings.choices(settings.replaced is True or path.stem in listed)
            readings[path.stem if len(paths) > 1 else ""] = read_trials(path, choices)
        except ValueError as error:
            if len(paths) == 1:
                raise
            remarks.append(Remark(str(error), Kind.LEFT_OUT))
    return readings


def _sets(reading: TrialReading, prefix: str, settings: Settings) -> Iterator[Trials]:
    roles = zip(("time", "prey", "predator"), reading.trials.names, strict=True)
    units: Mapping[str, str] = {str(role): unit for role, unit in settings.units.items()}
    names = [f"{role} ({units[role]})" if role in units else title for role, title in roles]
    trials = replace(reading.trials, names=names)
    if settings.joint or settings.by_run or len(trials.labels) < 2:
        yield replace(trials, label=prefix or "all")
    else:
        yield from (replace(trials.of_run(x), label=f"{prefix} {x}".strip()) for x in trials.labels)


def models_for(trials: Trials, sources: list[str]) -> tuple[list[Model], Model | None]:
    """Those compared, and the one whose exponent measures interference."""
    default = (*OF_PREY, *(OF_PREDATORS if trials.varies_predators else ()))
    models = [load_model(source) for source in sources or default]
    if len({model.name for model in models}) < len(models):
        raise ValueError("Two of the models have the same name. Rename one file.")
    if not trials.varies_predators:
        return models, None
    return models, next((x for x in models if own_bridge(x)), None) or find_wider(models)


def _obstacle(question: TrialQuestion) -> str:
    trials, name = (
        question.trials,
        "" if question.trials.label == "all" else f"{question.trials.label}: ",
    )
    fed = trials.only(~trials.is_control)
    if not any(fed.eaten):
        return f"{name}no prey were eaten in any trial with predators, so there is nothing to fit."
    if not trials.is_replaced and fed.eaten == fed.offered:
        return (
            f"{name}all prey were eaten in every trial, which sets no limit to the feeding. Offer "
            "more."
        )
    tasks = [question.task(arena, NO_SCATTER) for arena in question.all_models.values()]
    needed = (
        max(x.unknowns for x in tasks) + (question.options.scatter != NO_SCATTER) + SPARE_TRIALS
    )
    if len(fed.eaten) < needed:
        return f"{name}{len(fed.eaten)} trials are too few. These responses need {needed} or more."
    return ""


def _terms_left_out(question: TrialQuestion) -> Iterator[str]:
    for model in (x for x in question.models if x.name in question.own_models):
        if (terms := unaided_terms(model)) and not question.own_terms(model):
            yield (
                f"the prey's own growth in {model.name}, {as_written(sympy.Add(*terms))}, since no "
                "trial has more prey left than were offered. To fit it all the same, make the "
                "predator's equation 0."
            )


def _check_options(settings: Settings, sets: list[Trials], arenas: list[Model]) -> None:
    valid = [*dict.fromkeys(name for arena in arenas for name in arena.parameters)]
    if taken := sorted({*RESERVED, SCATTER, "dispersion"}.intersection(valid)):
        raise ValueError(f"{taken[0]!r} is a column of the results. Rename that parameter.")
    for trials in sets:
        check_by_run(by_run := ByRun(tuple(settings.by_run), tuple(trials.labels)), arenas)
        unaided = [x for x in (BACKGROUND_LOSS, BACKGROUND_GROWTH) if x in settings.by_run]
        if unaided and trials.is_control.any() and not trials.controls_are_by_run:
            raise ValueError(f"A {unaided[0]} for each treatment needs controls in each treatment.")
        for option in "bounds", "priors":
            check_named(option, getattr(settings, option), [*valid, *by_run.own_names])
    for arena in arenas:
        priors = {
            x: ends for x, ends in settings.priors.items() if shared_name(x) in arena.parameters
        }
        check_priors(arena, priors, settings.bounds)


def _question(trials: Trials, settings: Settings) -> TrialQuestion:
    """Controls are left out where nothing happens to the prey without a predator."""
    models, wider = models_for(trials, settings.models)
    own_models = [load_model(x).name for x in settings.models if x not in catalogue_names()]
    options = TrialOptions.of(settings)
    question = TrialQuestion(trials, models, options, settings.seed, wider, own_models)
    if question.needs_controls:
        return question
    return replace(question, trials=trials.only(~trials.is_control))


def ask(settings: Settings, given: TrialReading | None = None) -> Asked[TrialQuestion]:
    """The question on each set of trials that can be fitted. `given` stands in for the files."""
    remarks: list[Remark] = []
    readings, sets = {"": given} if given else _readings(settings, remarks), list[Trials]()
    for prefix, reading in readings.items():
        remarks += [
            replace(x, text=f"{prefix}: {x.text}") if prefix else x for x in reading.remarks
        ]
        sets += _sets(reading, prefix, settings)
    if len(sets) > MOST_SERIES:
        raise ValueError(
            f"There are {len(sets)} sets of trials, over the limit of {MOST_SERIES}. Split them."
        )
    every = [_question(trials, settings) for trials in sets]
    arenas = {name: arena for question in every for name, arena in question.all_models.items()}
    _check_options(settings, sets, [*arenas.values()])
    left_out = dict.fromkeys(text for question in every for text in _terms_left_out(question))
    remarks += [Remark(text, Kind.UNUSED) for text in left_out]
    obstacles = [*map(_obstacle, every)]
    remarks += [Remark(obstacle, Kind.LEFT_OUT) for obstacle in obstacles if obstacle]
    questions = [x for x, obstacle in zip(every, obstacles, strict=True) if not obstacle]
    if not questions:
        cause = next(x.text for x in reversed(remarks) if x.kind is Kind.LEFT_OUT)
        raise ValueError(f"Nothing can be fitted: {cause}")
    models = [replace(arena, title=TITLES.get(name, arena.title)) for name, arena in arenas.items()]
    as_read = [
        x.excerpt._replace(caption=f"{name}: {x.excerpt.caption}") if name else x.excerpt
        for name, x in readings.items()
    ]
    return Asked(settings.kind, questions, models, remarks, as_read)


def study_for(asked: Asked[TrialQuestion], settings: Settings) -> Study:
    """The jobs that answer these questions."""
    count = sum(len(question.trials.eaten) for question in asked.questions)
    size = (
        f"{count:,} trials in {len(asked.questions)} sets, roughly "
        f"{math.ceil(count * SECONDS_PER_TRIAL / 60)} min of CPU time."
    )

    def minutes(question: TrialQuestion) -> int:
        return 15 + int(len(question.trials.eaten) * SECONDS_PER_TRIAL / 10)

    return study_of(asked, size, minutes, megabytes=1500)


def plan(settings: Settings, folder: Path) -> Study:
    return study_for(ask(settings), settings)
