"""Whether the runs of a joint fit differ in a parameter."""

from collections.abc import Iterator

import numpy as np
import pandas as pd

from predprey.fitting.fit import Fit, objectives_at, run_fit
from predprey.fitting.task import Task, TooFewCounts
from predprey.inference.profile import ALPHA, likelihood_ratio_p
from predprey.inference.refit import improve
from predprey.models.by_run import MOST_PARAMETERS, ByRun, start_name
from predprey.studies.data.contest import FILTER, Contest

PLAIN_ALPHA = 0.002  # for a warning that nobody asked for, about any of several parameters
# A full test compiles a model of its own, so a rough one first picks the parameters worth it.
SCREEN_ALPHA, MOST_SUSPECTS = 0.2, 3
SCREEN_FACTORS = np.exp([0, -0.8, -0.4, -0.2, -0.1, -0.05, 0.05, 0.1, 0.2, 0.4, 0.8])
COLUMNS = ["model", "parameter", "is_by_run", "gain", "p_value", "differs"]


def _gains_alone(task: Task, fit: Fit, run: int, names: list[str]) -> np.ndarray:
    """What one run's log-likelihood gains if each parameter moves while all others stay."""
    own = task.changed(series=task.series.runs[run])
    starts = {x: fit.parameters.get(start_name(x, run), 1.0) for x in task.model.initial_names}
    estimates = fit.parameters | starts
    values = np.tile([estimates[x] for x in own.names], (len(names), len(SCREEN_FACTORS), 1))
    for rows, name in zip(values, names, strict=True):
        rows[:, own.names.index(name)] *= SCREEN_FACTORS
    objectives = objectives_at(own, values.reshape(-1, len(own.names))).reshape(len(names), -1)
    return np.nan_to_num(objectives[:, 0] - objectives.min(axis=1), posinf=0.0)


def _suspects(task: Task, fit: Fit, shared: list[str]) -> list[str]:
    runs = len(task.series.runs)
    if not shared or len(task.model.parameters) + runs > MOST_PARAMETERS:
        return []
    gains = np.sum([_gains_alone(task, fit, run, shared) for run in range(runs)], axis=0)
    ranked = np.argsort(-gains)[:MOST_SUSPECTS]
    return [
        shared[i] for i in ranked if likelihood_ratio_p(task, gains[i], runs - 1) < SCREEN_ALPHA
    ]


def run_differences(contest: Contest, name: str) -> pd.DataFrame:
    """For one model: each parameter under `by_run`, and the shared ones that may differ too."""
    key, labels = (name, FILTER), tuple(contest.case.runs)
    if len(labels) < 2 or name not in contest.replicas:
        return pd.DataFrame(columns=COLUMNS)
    task, fit, model = contest.tasks[key], contest.fits[key], contest.all_models[name]
    split = [x for x in model.parameters if x in contest.question.by_run]
    free = (x for x, own in zip(task.names, task.space.high > task.space.low, strict=True) if own)
    shared = [x for x in free if x in model.parameters]

    def tested(parameter: str) -> Iterator[list[object]]:
        is_split = parameter in split
        by_run = ByRun(tuple({*split} ^ {parameter}), labels)
        try:
            other = contest.task(key, contest.errors, by_run)
        except TooFewCounts:
            return
        found = improve(other, run_fit(other, contest.rng("runs", parameter)), [fit.parameters])
        further = abs(other.unknowns - task.unknowns)
        if found.status == "ok" and further:
            gain = (found.objective - fit.objective) * (1 if is_split else -1)
            chance = likelihood_ratio_p(task if is_split else other, gain, further)
            differs = chance < (ALPHA if is_split else PLAIN_ALPHA)
            yield [name, parameter, is_split, max(gain, 0.0), chance, differs]

    names = [*split, *_suspects(task, fit, shared)]
    rows = contest.each(lambda x: [*tested(x)], names, "Comparing the runs")
    table = pd.DataFrame([row for own in rows for row in own], columns=COLUMNS)
    return table.sort_values("gain", ascending=False, kind="stable")
