"""The method for one set of feeding trials, from top to bottom."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from predprey.analysis.far_out import without_far_out
from predprey.analysis.ranking import Interference
from predprey.analysis.result.rows import RunDifferenceRow
from predprey.analysis.trials.contest import Fits, fit_responses, simulate_contests
from predprey.analysis.trials.far_rows import far_rows
from predprey.analysis.trials.judgement import TrialJudgement
from predprey.analysis.trials.question import TrialQuestion
from predprey.inference import ALPHA, Mapper, in_turn
from predprey.inference.calibration import LEAST_LEAD
from predprey.inference.trials.fitted import FittedResponse
from predprey.inference.trials.tests import TrialInterval, nested_trial_test, trial_interval
from predprey.models.failures import NoResult
from predprey.models.mechanism import Scales, load_mechanism
from predprey.models.special_cases import declared_places
from predprey.models.with_mechanism import NotApplicable, with_mechanism


def judge_trials(question: TrialQuestion, each: Mapper) -> TrialJudgement:
    """All the evidence on some trials, and whether their verdict hangs on one that lies far out."""
    judgement = _contest(question, each)
    if not judgement.featured:
        raise NoResult(
            "No response could be fitted. Check the models' equations, and any --bounds."
        )
    judgement = replace(judgement, run_differences=[*_run_differences(question, judgement.fits)])
    if not (far := far_rows(min(judgement.fits.values(), key=lambda fitted: fitted.aicc))):
        return judgement
    is_far = np.isin(range(len(question.trials.eaten)), [row.place for row in far])
    quoted = _contest(replace(question, trials=question.trials.only(~is_far)), each).quoted
    without = without_far_out(quoted, quoted.differs_from(judgement.quoted))
    return replace(judgement, far_rows=far, without_far_rows=without)


def _contest(question: TrialQuestion, each: Mapper) -> TrialJudgement:
    # Which fits best?
    every, bridge = fit_responses(question, each), question.bridge
    fits = {name: fitted for name, fitted in every.items() if fitted.is_ok}
    failed = {name: fitted for name, fitted in every.items() if not fitted.is_ok}

    # How much do the predators interfere?
    interval = interference = if_sigmoid = None
    if bridge and (wide := fits.get(bridge.model.name)):
        places, count = (
            declared_places(bridge.model, bridge.parameter),
            question.options.simulations,
        )
        interval = trial_interval(wide, bridge.parameter, places, count, question.seed, each)
        lowest = {bridge.parameter: interval.curve["value"][interval.curve["gain"].idxmin()]}
        fits[bridge.model.name] = wide = wide.improved([wide.parameters | lowest, lowest])
        interference = _located(wide, interval, question)
        if if_sigmoid := _if_sigmoid(question, wide, bridge.parameter):
            interference = interference.joined(if_sigmoid)

    # How surely?
    listed = {name: fits[name] for name in question.listed if name in fits}
    contests = simulate_contests(question, listed, each)
    return TrialJudgement(question, fits, failed, contests, interval, interference, if_sigmoid)


def _located(
    fitted: FittedResponse, interval: TrialInterval, question: TrialQuestion
) -> Interference:
    estimate = fitted.parameters[interval.name]
    limits, tested = interval.limits(question.options.level), interval.limits(None)
    if not fitted.task.priors:
        limits, tested = limits.joined((estimate, estimate)), tested.joined((estimate, estimate))
    return Interference(fitted.task.arena.name, interval.name, estimate, *limits, tested=tested)


def _if_sigmoid(question: TrialQuestion, plain: FittedResponse, name: str) -> Interference | None:
    """The wider response is of type II, and a wrong shape can move its exponent."""
    assert question.wider
    mechanism, offered = load_mechanism("sigmoid"), question.trials.offered
    try:
        arena = question.arena_of(with_mechanism(question.wider, mechanism))
    except NotApplicable:
        return None
    scales = Scales(1, min(offered), float(np.median(offered)), max(offered), 1)
    ranges = {x: (low, high) for x, (low, high) in mechanism.ranges(scales).items()}
    task = replace(plain.task, arena=arena, given={**plain.task.given, **ranges})
    hints = (plain.parameters | mechanism.typical(scales, factor) for factor in (0, 0.1, 1))
    fitted = FittedResponse.near(task, task.off_the_flats(np.array([*map(task.point, hints)])))
    if not fitted.aicc < plain.aicc - LEAST_LEAD:
        return None
    return _located(fitted, trial_interval(fitted, name, [], 0, question.seed, in_turn), question)


def _run_differences(question: TrialQuestion, fits: Fits) -> Iterator[RunDifferenceRow]:
    """A value for each treatment against one for all, for each parameter that was asked for. The
    tests are of the best of the responses that have all those parameters."""
    asked = {*question.options.by_run}
    fitted = min(fits.values(), key=lambda x: (len(asked - {*x.task.arena.parameters}), x.aicc))
    task = fitted.task
    for name in (x for x in task.by_run if x in task.arena.parameters):
        shared = replace(task, by_run=tuple(x for x in task.by_run if x != name))
        rng = question.rng("runs", name)
        values = [fitted.parameters[f"{name}[{label}]"] for label in question.trials.labels]
        hints = [fitted.parameters | {name: value} for value in values]
        narrow = FittedResponse.search(shared, rng).improved(hints)
        test = nested_trial_test(narrow, fitted, question.options.simulations, rng)
        yield RunDifferenceRow(
            model=task.arena.name,
            parameter=name,
            is_by_run=True,
            gain=test.gain,
            p_value=test.p_value,
            differs=test.p_value <= ALPHA,
            simulations=len(test.simulated),
        )
