"""Every model fitted to one series by every loss."""

import contextlib
import itertools
import math
from collections.abc import Callable, Container, Iterable, Mapping
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import NamedTuple

from predprey.analysis.question import FILTER, Question
from predprey.fitting.errors.law import Law
from predprey.fitting.errors.registry import find_law
from predprey.fitting.task import Task
from predprey.inference import Mapper
from predprey.inference.error_choice import CHOICE_EFFORT, Laws, choose_laws
from predprey.inference.fitted import Fitted
from predprey.inference.posterior import Posterior, posterior_of
from predprey.inference.refit import Estimates
from predprey.models.failures import TooFewCounts
from predprey.models.special_cases import finite_values
from predprey.series.series import Series

KEPT_DRAWS = 200


class Key(NamedTuple):
    model: str
    loss: str


class Ranking(NamedTuple):
    """The defaults stand for a contest in which a fit failed."""

    winner: str = ""
    runner_up: str = ""
    lead: float = math.nan  # in AICc

    @classmethod
    def by(cls, aicc: Mapping[str, float]) -> "Ranking":
        winner, *others = sorted(aicc, key=aicc.__getitem__)
        return cls(winner, others[0], aicc[others[0]] - aicc[winner]) if others else cls(winner)


@dataclass(frozen=True)
class Contest:
    question: Question
    laws: Laws  # the filter's
    fits: Mapping[Key, Fitted]
    left_out: Mapping[Key, str]  # why a loss cannot fit a model to this series
    posteriors: Mapping[str, Posterior] = field(default_factory=dict)  # of the filter's fits

    @property
    def law(self) -> Law:
        return find_law(*self.laws)

    @cached_property
    def series(self) -> Series:
        """As the filter sees it."""
        return self.law.read(self.question.case.series)

    @cached_property
    def good_fits(self) -> dict[Key, Fitted]:
        return {key: fitted for key, fitted in self.fits.items() if fitted.is_ok}

    @cached_property
    def filtered(self) -> dict[str, Fitted]:
        """By model, the filter's fits that succeeded."""
        return {key.model: fitted for key, fitted in self.good_fits.items() if key.loss == FILTER}

    @property
    def reported(self) -> list[str]:
        """The listed models, and a wider one where its estimates are the ones to use. A model that
        is fitted alone is the one that the user wants to see."""
        listed = self.question.listed
        return [*dict.fromkeys([*listed, *(self.posteriors if len(listed) > 1 else ())])]

    def is_fitted(self, loss: str) -> bool:
        return all(Key(name, loss) in self.good_fits for name in self.question.listed)

    def aicc(self, name: str, loss: str) -> float:
        fitted = self.good_fits.get(Key(name, loss))
        return fitted.aicc if fitted else math.inf

    def best_listed(self, loss: str) -> str:
        return min(self.question.listed, key=lambda name: self.aicc(name, loss))

    @cached_property
    def contestants(self) -> list[str]:
        """A listed model that joins two rivals only takes part if it fits best. Otherwise it would
        trail the winner by its extra parameter alone, whatever the data."""
        bridge, best = self.question.bridge, self.best_listed(self.question.deciding_loss)
        joins = bridge.model.name if bridge and len(bridge.places) > 1 else ""
        return [name for name in self.question.listed if name != joins or name == best]

    @property
    def ranking(self) -> Ranking:
        if not self.is_fitted(loss := self.question.deciding_loss):
            return Ranking()
        return Ranking.by({name: self.aicc(name, loss) for name in self.contestants})

    def draws(self, name: str) -> list[Estimates]:
        """A few from a model's posterior, for forecasts and plans."""
        return [*self.posteriors[name].chains.drawn(KEPT_DRAWS, self.question.rng("draws"))]

    def with_fits(self, fits: Mapping[Key, Fitted]) -> "Contest":
        return replace(self, fits={**self.fits, **fits})


def _laws(question: Question, each: Mapper) -> Laws:
    def search(task: Task) -> Fitted:
        effort = min(CHOICE_EFFORT, question.options.effort_level)
        return Fitted.search(task, question.rng("errors", task.model.name), effort)

    def fits_under(laws: Laws) -> Iterable[Fitted]:
        tasks = [question.task(name, FILTER, laws) for name in question.listed]
        return each(search, tasks, "Weighing the errors")

    asked = Laws(question.options.errors, question.options.process_errors)
    return choose_laws(question.case.series, asked, fits_under)


def _tasks(question: Question, laws: Laws) -> tuple[dict[Key, Task], dict[Key, str]]:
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
    question: Question, key: Key, fits: Mapping[Key, Fitted]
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


def with_posteriors(contest: Contest, models: Container[str], each: Mapper) -> Contest:
    """Sampling a posterior can better its fit too."""
    question, fits, posteriors = contest.question, {}, dict(contest.posteriors)

    def sample(name: str) -> tuple[Fitted, Posterior]:
        effort = question.options.effort_level
        return posterior_of(contest.filtered[name], question.rng("posterior"), effort)

    names = [name for name in contest.filtered if name in models]
    for name, found in zip(names, each(sample, names, "Finding intervals"), strict=True):
        fits[Key(name, FILTER)], posteriors[name] = found
    return replace(contest.with_fits(fits), posteriors=posteriors)


def with_deciding_fits(contest: Contest, models: Iterable[str]) -> Contest:
    """For wider models, which so far have the filter's fit alone."""
    question, fits = contest.question, {}
    for key in (Key(name, question.deciding_loss) for name in models):
        with contextlib.suppress(TooFewCounts):
            if key not in contest.fits:
                task, effort = question.task(*key, contest.laws), question.options.effort_level
                found = Fitted.search(task, question.rng("fit", *key), effort)
                fits[key] = found.improved(hints_from_special_cases(question, key, contest.fits))
    return contest.with_fits(fits)


def fit_models(question: Question, each: Mapper, needs_intervals: bool = True) -> Contest:
    """Under the law of error that the options name or the data prefer. For intervals, each listed
    model gets its posterior."""
    laws = _laws(question, each)
    tasks, left_out = _tasks(question, laws)

    def search(key: Key) -> Fitted:
        return Fitted.search(tasks[key], question.rng("fit", *key), question.options.effort_level)

    contest = Contest(question, laws, _by_key(search, list(tasks), each, "Fitting"), left_out)
    contest = _polished(contest, question.all_models, each)
    contest = with_posteriors(contest, question.listed if needs_intervals else (), each)
    return _polished(contest, {wide for wide, _ in question.links}, each)
