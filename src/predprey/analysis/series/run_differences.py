"""Whether the runs of a joint fit differ in a parameter."""

from dataclasses import replace
from itertools import compress

import numpy as np

from predprey.analysis.result.rows import RunDifferenceRow
from predprey.analysis.series.contest import Contest
from predprey.analysis.series.question import FILTER
from predprey.fitting.fit import Fit, objectives_at
from predprey.fitting.task import Task
from predprey.inference import ALPHA, Mapper
from predprey.inference.fitted import Fitted
from predprey.inference.nested import FEWEST_SIMULATIONS, NestedTest, f_test, nested_test
from predprey.models.by_run import MOST_PARAMETERS, start_name
from predprey.models.failures import TooFewCounts

PLAIN_ALPHA = 0.002  # for a warning that nobody asked for, about any of several parameters
# A full test compiles a model of its own, so a rough one first picks the parameters worth it.
SCREEN_ALPHA, MOST_SUSPECTS = 0.1, 3
SIMULATED_ALPHA = 0.02  # a suspect with a larger p by the F-test is not worth its simulations
SCREEN_FACTORS = np.exp([0, -0.8, -0.4, -0.2, -0.1, -0.05, 0.05, 0.1, 0.2, 0.4, 0.8])


def _gains_alone(task: Task, fit: Fit, run: int, names: list[str]) -> np.ndarray:
    """What one run's log-likelihood gains if each parameter moves while all others stay."""
    alone = replace(task, series=task.series.runs[run])
    starts = {x: fit.parameters.get(start_name(x, run), 1.0) for x in task.model.initial_names}
    estimates = fit.parameters | starts
    values = np.tile([estimates[x] for x in alone.names], (len(names), len(SCREEN_FACTORS), 1))
    for rows, name in zip(values, names, strict=True):
        rows[:, alone.names.index(name)] *= SCREEN_FACTORS
    objectives = objectives_at(alone, values.reshape(-1, len(alone.names))).reshape(len(names), -1)
    return np.nan_to_num(objectives[:, 0] - objectives.min(axis=1), posinf=0.0)


def _suspects(task: Task, fit: Fit, shared: list[str]) -> list[str]:
    runs = len(task.series.runs)
    if not shared or len(task.model.parameters) + runs > MOST_PARAMETERS:
        return []
    gains = np.sum([_gains_alone(task, fit, run, shared) for run in range(runs)], axis=0)
    ranked = np.argsort(-gains)[:MOST_SUSPECTS]
    return [shared[i] for i in ranked if f_test(task, gains[i], runs - 1) < SCREEN_ALPHA]


def _simulations(asked: int, is_split: bool, rough_p: float) -> int:
    """A test that nobody asked for needs enough to reach its level, if it has any chance to."""
    if is_split or asked < FEWEST_SIMULATIONS:
        return asked
    return max(asked, round(1 / PLAIN_ALPHA) - 1) if rough_p < SIMULATED_ALPHA else 0


def _differs(test: NestedTest, is_split: bool) -> bool:
    """Too few simulations cannot reach the level of an unasked test. The runs then only seem to
    differ: if the approximation says so, and none of the simulations gains as much."""
    if is_split:
        return test.p_value <= ALPHA
    is_beyond_all = all(simulated.gain < test.gain for simulated in test.simulated)
    return test.p_value <= PLAIN_ALPHA or (is_beyond_all and test.approximate_p() <= PLAIN_ALPHA)


def run_differences(contest: Contest, each: Mapper) -> list[RunDifferenceRow]:
    """Tests of a value for each run against one for all, with the clearest difference first.

    They are of the winner: each parameter under `by_run`, and the shared ones that may differ too.
    """
    question, name = contest.question, contest.ranking.winner
    if len(question.case.runs) < 2 or name not in contest.filtered:
        return []
    fitted, model = contest.filtered[name], question.listed[name]
    split = [x for x in model.parameters if x in question.options.by_run]
    shared = [x for x in compress(fitted.task.names, fitted.task.is_free) if x in model.parameters]

    def tested(parameter: str) -> RunDifferenceRow | None:
        is_split, rng = parameter in split, question.rng("runs", parameter)
        try:
            task = question.task(name, FILTER, contest.laws, [*{*split} ^ {parameter}])
        except TooFewCounts:
            return None
        other = Fitted.search(task, rng).improved([fitted.parameters])
        if not other.is_ok or not (further := task.unknowns - fitted.task.unknowns):
            return None
        narrow, wide = (other, fitted) if is_split else (fitted, other)
        rough = f_test(wide.task, narrow.objective - wide.objective, abs(further))
        count = _simulations(question.options.simulations, is_split, rough)
        test = nested_test(narrow, wide, {}, count, rng, ALPHA if is_split else PLAIN_ALPHA)
        if not test:
            return None
        return RunDifferenceRow(
            model=name,
            parameter=parameter,
            is_by_run=is_split,
            gain=test.gain,
            p_value=test.p_value,
            differs=_differs(test, is_split),
            simulations=len(test.simulated),
        )

    names = [*split, *_suspects(fitted.task, fitted.fit, shared)]
    rows = filter(None, each(tested, names, "Comparing the runs"))
    return sorted(rows, key=lambda row: -row.gain)
