"""Every model fitted to one series by every loss."""

import contextlib
import itertools
import math
from collections.abc import Callable, Container, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import NamedTuple

from predprey.analysis.ranking import Ranking
from predprey.analysis.series.question import FILTER, SeriesQuestion
from predprey.analysis.series.search import best_fit, laws_of_error
from predprey.fitting.errors.law import Law
from predprey.fitting.errors.registry import find_law
from predprey.fitting.task import Task
from predprey.inference import Mapper
from predprey.inference.error_choice import Laws
from predprey.inference.fitted import Fitted
from predprey.inference.posterior import Posterior, posterior_of
from predprey.inference.refit import Estimates
from predprey.models.failures import TooFewCounts
from predprey.models.special_cases import finite_values
from predprey.series.series import Series


class Key(NamedTuple):
    """Names one fit: a model, and the loss that it was fitted by."""

    model: str
    loss: str


@dataclass(frozen=True)
class Contest:
    """The fits of all models to one series, under one law of error."""

    question: SeriesQuestion
    laws: Laws  # the filter's
    fits: Mapping[Key, Fitted]
    left_out: Mapping[Key, str]  # why a loss cannot fit a model to this series
    posteriors: Mapping[str, Posterior] = field(default_factory=dict)  # of the filter's fits
    shown_wider: Sequence[str] = ()  # models that are not listed, but whose estimates are reported

    @property
    def law(self) -> Law:
        """The law of the counting errors, as the filter uses it."""
        return find_law(*self.laws)

    @cached_property
    def series(self) -> Series:
        """The series as that law reads it. Under whole counts, for one, a zero is a count."""
        return self.law.read(self.question.case.series)

    @cached_property
    def good_fits(self) -> dict[Key, Fitted]:
        """The fits that succeeded, by model and loss."""
        return {key: fitted for key, fitted in self.fits.items() if fitted.is_ok}

    @cached_property
    def filtered(self) -> dict[str, Fitted]:
        """The filter's fits that succeeded, by model."""
        return {key.model: fitted for key, fitted in self.good_fits.items() if key.loss == FILTER}

    @property
    def shown_models(self) -> list[str]:
        """The listed models, and a wider one where its estimates are the ones to use."""
        return [*dict.fromkeys([*self.question.listed, *self.shown_wider])]

    def is_fitted(self, loss: str) -> bool:
        """Whether every listed model has a fit by this loss."""
        return all(Key(name, loss) in self.good_fits for name in self.question.listed)

    def aicc(self, name: str, loss: str) -> float:
        """The AICc of a model by a loss, or infinity where that fit failed."""
        fitted = self.good_fits.get(Key(name, loss))
        return fitted.aicc if fitted else math.inf

    def best_listed(self, loss: str) -> str:
        """The listed model with the lowest AICc by this loss."""
        return min(self.question.listed, key=lambda name: self.aicc(name, loss))

    @cached_property
    def contestants(self) -> list[str]:
        """The models that can win.

        A listed model that joins two rivals only takes part if it fits best. Otherwise it would
        trail the winner by its extra parameter alone, whatever the data.
        """
        bridge, best = self.question.bridge, self.best_listed(self.question.deciding_loss)
        joins = bridge.model.name if bridge and len(bridge.places) > 1 else ""
        return [name for name in self.question.listed if name != joins or name == best]

    @property
    def ranking(self) -> Ranking:
        """The winner and the runner-up by the deciding loss."""
        if not self.is_fitted(loss := self.question.deciding_loss):
            return Ranking()
        return Ranking.by({name: self.aicc(name, loss) for name in self.contestants})

    def with_fits(self, fits: Mapping[Key, Fitted]) -> "Contest":
        """The same contest, with these fits added or replaced."""
        return replace(self, fits={**self.fits, **fits})


def _tasks(question: SeriesQuestion, laws: Laws) -> tuple[dict[Key, Task], dict[Key, str]]:
    """Those that the series is long enough for, and what the others lack."""
    listed = itertools.product(question.listed, question.fitted_losses)
    pairs = dict.fromkeys([*listed, *itertools.product(question.all_models, [FILTER])])
    tasks, left_out = {}, {}
    for key in map(Key._make, pairs):
        try:
            tasks[key] = question.task(*key, laws)
        except TooFewCounts as error:
            if key.model in question.listed and key.loss in (FILTER, question.deciding_loss):
                raise
            left_out[key] = str(error)
    return tasks, left_out


def _by_key(
    step: Callable[[Key], Fitted], keys: list[Key], each: Mapper, what: str
) -> dict[Key, Fitted]:
    return dict(zip(keys, list(each(step, keys, what)), strict=True))


def hints_from_special_cases(
    question: SeriesQuestion, key: Key, fits: Mapping[Key, Fitted]
) -> list[Estimates]:
    """Starts with which a wider model fits at least as well as those that it contains."""
    return [
        fits[Key(narrow, key.loss)].parameters | finite_values(values)
        for (wide, narrow), values in question.links.items()
        if wide == key.model and Key(narrow, key.loss) in fits
    ]


def _polished(contest: Contest, models: Container[str], each: Mapper) -> Contest:
    """Each fit descends again from its model's other fits, and from those of related models."""
    question, fits = contest.question, contest.fits

    def improved(key: Key) -> Fitted:
        related = [other for other in fits if other.model == key.model and other != key]
        related += [Key(wide, key.loss) for wide, narrow in question.links if narrow == key.model]
        hints = [fits[other].parameters for other in related if other in fits]
        return fits[key].improved([*hints, *hints_from_special_cases(question, key, fits)])

    keys = [key for key in fits if key.model in models]
    return contest.with_fits(_by_key(improved, keys, each, "Polishing"))


def sample_posterior(question: SeriesQuestion, fitted: Fitted) -> tuple[Fitted, Posterior]:
    """A fit's posterior, and the fit itself, or any better one that the sampler met."""
    return posterior_of(fitted, question.rng("posterior"), question.options.effort_level)


def with_posteriors(
    contest: Contest, models: Container[str], each: Mapper, is_rough: bool = False
) -> Contest:
    """The contest with a posterior for each of these models. Sampling can better their fits too.
    It `is_rough`, as in a quick run, where nobody is to quote it."""
    question, fits, posteriors = contest.question, {}, dict(contest.posteriors)
    if is_rough:
        question = replace(question, options=question.options.model_copy(update={"effort": 1}))

    def sample(name: str) -> tuple[Fitted, Posterior]:
        return sample_posterior(question, contest.filtered[name])

    names = [name for name in contest.filtered if name in models]
    for name, sampled in zip(names, each(sample, names, "Finding intervals"), strict=True):
        fits[Key(name, FILTER)], posteriors[name] = sampled
    return replace(contest.with_fits(fits), posteriors=posteriors)


def showing(contest: Contest, models: Sequence[str]) -> Contest:
    """The contest with these wider models shown, and fitted by the deciding loss too. So far they
    have the filter's fit alone."""
    question, fits = contest.question, {}
    for key in (Key(name, question.deciding_loss) for name in models):
        with contextlib.suppress(TooFewCounts):
            if key not in contest.fits:
                fitted = best_fit(question, *key, question.task(*key, contest.laws))
                fits[key] = fitted.improved(hints_from_special_cases(question, key, contest.fits))
    return replace(contest.with_fits(fits), shown_wider=models)


def fit_models(question: SeriesQuestion, each: Mapper, needs_intervals: bool = True) -> Contest:
    """The contest of all models by all losses, under the law of error that the options name or the
    data prefer. If it `needs_intervals`, each listed model gets its posterior. With mechanisms to
    come, that is only for the rivals of the model that will be reported."""
    laws = laws_of_error(question, each)
    tasks, left_out = _tasks(question, laws)

    def search(key: Key) -> Fitted:
        return best_fit(question, *key, tasks[key])

    contest = Contest(question, laws, _by_key(search, list(tasks), each, "Fitting"), left_out)
    contest = _polished(contest, question.all_models, each)
    if needs_intervals and not (question.mechanisms and len(question.listed) == 1):
        contest = with_posteriors(
            contest, question.listed, each, is_rough=bool(question.mechanisms)
        )
    return _polished(contest, {wide for wide, _ in question.links}, each)
