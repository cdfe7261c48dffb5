"""The models fitted with one mechanism, within a range of its strength that suits the data.

The range is the mechanism file's, unless the best fit presses against it. The user's own range
takes its place, unless the data contradict that.
"""

import contextlib
import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import NamedTuple

import numpy as np
from scipy.special import chdtri

from predprey.analysis.series.contest import Contest, Key
from predprey.analysis.series.question import FILTER, SeriesQuestion
from predprey.fitting.errors.names import DEFAULT
from predprey.inference import ALPHA
from predprey.inference.cycle_shape import scales_of
from predprey.inference.error_choice import Laws
from predprey.inference.fitted import Fitted
from predprey.inference.nested import f_test
from predprey.inference.refit import Estimates
from predprey.models.failures import TooFewCounts
from predprey.models.mechanism import Mechanism, Scales
from predprey.models.with_mechanism import ELAPSED, NotApplicable, with_mechanism
from predprey.series.series import Series

Ranges = Mapping[str, Sequence[float]]

HINT_STRENGTHS = 0.0, 1.0  # times a mechanism's typical one, added to the plain fits as starts
WIDENING = 2.0  # of a range. Twice a quarter of a cycle is as far as a lag can be told.
NEAR_EDGE = 0.01  # of a range's end


@dataclass(frozen=True)
class UsersRange:
    """What the user gave for a mechanism's parameters, as priors or as bounds."""

    ranges: Ranges = field(default_factory=dict)
    p_value: float = math.nan  # of the best fit within them, against the best fit without them

    @property
    def is_contradicted(self) -> bool:
        """Whether the fit is clearly better outside these ranges."""
        return self.p_value <= ALPHA

    @property
    def in_force(self) -> Ranges:
        """The ranges that the fits keep to: none, if the data contradict them."""
        return {} if self.is_contradicted else self.ranges


def with_elapsed(series: Series) -> Series:
    """The series with the input that a trend needs: the share of its time that has passed."""
    times, experiment = series.times, series.experiment
    inputs = {**experiment.inputs, ELAPSED: (times - times.min()) / np.ptp(times)}
    return replace(series, experiment=replace(experiment, inputs=inputs))


def has_both_species(series: Series) -> bool:
    """Whether the first and the last species each have a count."""
    return bool(np.isfinite(series.abundances[:, [0, -1]]).any(axis=0).all())


def users_ranges(question: SeriesQuestion, mechanism: Mechanism) -> Ranges:
    """The bounds or priors that the user gave for this mechanism's parameters. A prior may reach
    under 0 where the mechanism cannot."""
    options, ranges = question.options, dict[str, Sequence[float]]()
    for name, sign in mechanism.signs.items():
        if name in options.bounds:
            ranges[name] = options.bounds[name]
        elif name in options.priors:
            low, high = options.priors[name]
            ranges[name] = [max(low, 0.0) if sign == 0 and high > 0 else low, high]
    return ranges


def question_under(
    question: SeriesQuestion, mechanism: Mechanism, scales: Scales, ranges: Ranges | None = None
) -> SeriesQuestion:
    """The same question, with the mechanism added to every model.

    Its parameters keep within the user's ranges, or else the file's. Other `ranges` take the place
    of both.
    """
    if mechanism.needs_no_removal and question.case.series.experiment.removal.any():
        raise NotApplicable("a removal would leave the births of the undiluted culture to come")
    models = {name: with_mechanism(x, mechanism) for name, x in question.all_models.items()}
    case, options = question.case, question.options
    if any(ELAPSED in model.inputs for model in models.values()):
        case = replace(case, series=with_elapsed(case.series))
    priors = {name: x for name, x in options.priors.items() if name not in (ranges or {})}
    ranges = ranges or {**mechanism.ranges(scales), **users_ranges(question, mechanism)}
    changes = {"bounds": {**options.bounds, **ranges}, "priors": priors}
    return replace(
        question,
        case=case,
        models=[models[name] for name in question.listed],
        wider=models[question.wider.name] if question.wider else None,
        options=options.model_copy(update=changes),
        mechanisms=(),
        added=mechanism,
        our_ranges=frozenset(ranges.keys() - {*options.bounds, *options.priors}),
    )


def with_assumed_mechanism(question: SeriesQuestion) -> SeriesQuestion:
    """One model with one mechanism is a request for that model with the mechanism in it. Any other
    question is returned as it is."""
    if len(question.models) > 1 or len(question.mechanisms) != 1:
        return question
    (mechanism,), series = question.mechanisms, question.case.series
    try:
        if not has_both_species(series):
            raise NotApplicable("it needs counts of both species")
        return question_under(question, mechanism, scales_of(series))
    except NotApplicable as reason:
        raise ValueError(f"The mechanism {mechanism.name} cannot be added: {reason}.") from None


def check_ranges(question: SeriesQuestion) -> None:
    """Raises ValueError now, for a range that a fit would refuse later. A mechanism file's range
    may be sound for one series, and reversed for another."""
    if not (question.mechanisms and has_both_species(question.case.series)):
        with_assumed_mechanism(question)
        return
    scales = scales_of(question.case.series)
    for mechanism in question.mechanisms:
        users = users_ranges(question, mechanism)
        try:
            mechanism.check_ranges(scales, (x for x in mechanism.parameters if x not in users))
        except ValueError as error:
            raise ValueError(
                f"In the mechanism {mechanism.name}, for these counts, {error}"
            ) from None
        if not users:
            continue
        with contextlib.suppress(NotApplicable, TooFewCounts):
            under = question_under(question, mechanism, scales)
            for name in under.listed:
                _ = under.task(name, FILTER, Laws(DEFAULT, DEFAULT)).space
    with_assumed_mechanism(question)


def with_strengths(mechanism: Mechanism, scales: Scales, fits: Sequence[Fitted]) -> list[Estimates]:
    """Starts for fits with the mechanism, from plain ones."""
    strengths = [mechanism.typical(scales, factor) for factor in HINT_STRENGTHS]
    return [fitted.parameters | strength for fitted in fits for strength in strengths]


def is_at_end(value: float, end: float) -> bool:
    """Whether an estimate rests on this end of its range. An end of 0 is no edge of the search: it
    is the plain model."""
    return end != 0 and math.isclose(value, end, rel_tol=NEAR_EDGE)


def _best(contest: Contest) -> Fitted:
    if not contest.filtered:
        raise NotApplicable("a fit with it failed")
    return min(contest.filtered.values(), key=lambda fitted: fitted.deviance)


class _Fitter(NamedTuple):
    mechanism: Mechanism
    plain: Contest
    at_places: Sequence[Fitted]  # of the plain wider model, if its bridge was tested
    scales: Scales

    def within(self, ranges: Ranges | None, earlier: Contest | None = None) -> Contest:
        """A rival that lies on the bridge is left to be fitted as the wider model at its place,
        which saves compiling it. A model that is fitted alone needs its own estimates."""
        question = question_under(self.plain.question, self.mechanism, self.scales, ranges)
        filter_alone = question.options.model_copy(update={"losses": [FILTER], "simulations": 0})
        question = replace(question, options=filter_alone)
        bridge = question.bridge if self.at_places else None
        fits, rng = {}, question.rng(self.mechanism.name)
        for name, fitted in self.plain.filtered.items():
            task = question.task(name, FILTER, self.plain.laws)
            found = (
                [earlier.filtered[name].parameters] if earlier and name in earlier.filtered else []
            )
            if bridge and name == bridge.model.name:
                hints = with_strengths(self.mechanism, self.scales, [fitted, *self.at_places])
                fits[Key(name, FILTER)] = Fitted.near(task, [*hints, *found])
            elif not (bridge and name in bridge.places) or len(question.listed) == 1:
                hints = with_strengths(self.mechanism, self.scales, [fitted])
                fits[Key(name, FILTER)] = Fitted.search(task, rng).improved([*hints, *found])
        return Contest(question, self.plain.laws, fits, {})

    def freely(self, users: Ranges, earlier: Contest | None) -> Contest:
        """In a range that takes in the user's. It gives way where it holds back a clear gain."""
        ranges = self.mechanism.ranges(self.scales)
        for name, ends in users.items():
            finite = [x for x in (*ranges[name], *ends) if math.isfinite(x)]
            ranges[name] = [min(finite), max(finite)]
        contest = self.within(ranges, earlier)
        best = _best(contest)
        if _best(self.plain).deviance - best.deviance <= chdtri(1, ALPHA):
            return contest
        wider = {
            name: [end * WIDENING if is_at_end(best.parameters[name], end) else end for end in ends]
            for name, ends in ranges.items()
        }
        return contest if wider == ranges else self.within(wider, contest)


def fit_with_mechanism(
    mechanism: Mechanism, plain: Contest, at_places: Sequence[Fitted], scales: Scales
) -> tuple[Contest, UsersRange]:
    """The contest with this mechanism, and what became of any range that the user gave for it.

    `at_places` are the plain wider model's fits at the rivals' values of m, which serve as starts.
    """
    fitter = _Fitter(mechanism, plain, at_places, scales)
    if not (users := users_ranges(plain.question, mechanism)):
        return fitter.freely({}, None), UsersRange()
    within = fitter.within(None)
    free = fitter.freely(users, within)
    gain = (_best(within).deviance - _best(free).deviance) / 2 if within.filtered else math.inf
    verdict = UsersRange(users, f_test(_best(free).task, gain, len(users)))
    return free if verdict.is_contradicted else within, verdict
