"""The laws of the number eaten: binomial or Poisson, alone or with extra scatter.

Each takes the `level` of each set of parameters and condition: the log of the mean number eaten
where prey are replaced, the log of the mean number left where they can multiply, and else
log(-log(the share left)). `size` is that of the scatter, with a row for each set. `eaten` has a
column for each trial, and a row for each set or one for all.
"""

from collections.abc import Callable
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from scipy.special import digamma, gammaln

NO_SCATTER = "none"
STEP = 1e-6  # of the finite differences
Pair = tuple[np.ndarray, np.ndarray]


class Form(NamedTuple):
    """How the extra scatter grows with the trial. Each function gives the variance of a beta or
    gamma law over that of its mean, from the size of the scatter."""

    meaning: str  # of that size
    typical: float
    of_share: Callable[[np.ndarray, np.ndarray, np.ndarray], np.ndarray]  # p(1 - p), and offered
    of_mean: Callable[[np.ndarray, np.ndarray], np.ndarray] | None  # the mean number eaten


FORMS = {
    "by_rate": Form(
        "CV of the feeding rate between trials",
        0.3,
        lambda size, spread, offered: size**2 * spread,
        lambda size, mean: size**2 + 0 * mean,
    ),
    "by_factor": Form(
        "variance beyond the plain one, as a multiple of it",
        1.0,
        lambda size, spread, offered: size / offered + 0 * spread,
        lambda size, mean: size / mean,
    ),
    "by_share": Form(
        "correlation between the fates of prey in one trial, as odds",
        0.05,
        lambda size, spread, offered: size + 0 * spread,
        None,
    ),
}


@dataclass(frozen=True)
class CountLaw:
    offered: np.ndarray  # by condition
    places: np.ndarray  # each trial's condition
    form: Form | None

    def mean(self, level: np.ndarray) -> Pair:
        """With its slope by the level."""
        raise NotImplementedError

    def variance(self, level: np.ndarray, size: np.ndarray) -> np.ndarray:
        raise NotImplementedError

    def constant(self, eaten: np.ndarray) -> np.ndarray:
        """The part of each trial's log-likelihood that no parameter changes."""
        raise NotImplementedError

    def log_likelihoods(self, level: np.ndarray, size: np.ndarray, eaten: np.ndarray) -> np.ndarray:
        raise NotImplementedError

    def draw(self, level: np.ndarray, size: np.ndarray, rng: np.random.Generator) -> np.ndarray:
        raise NotImplementedError

    def _shapes(self, level: np.ndarray, size: np.ndarray) -> Pair:
        """The two parameters of the law with extra scatter."""
        raise NotImplementedError

    def _by_shapes(self, shapes: Pair, eaten: np.ndarray) -> Pair:
        """The log-likelihood's slopes by their logs."""
        raise NotImplementedError

    def scores(self, level: np.ndarray, size: np.ndarray, eaten: np.ndarray) -> Pair:
        """Each trial's slopes of the log-likelihood, by the level and by the log of the size."""
        own = self.places
        if not self.form:
            (mean, slope), variance = self.mean(level), self.variance(level, size)
            by_level = (eaten - mean[:, own]) * (slope / variance)[:, own]
            return by_level, np.zeros(by_level.shape)
        shapes = self._shapes(level, size)
        first, second = self._by_shapes(shapes, eaten)

        def slope_to(moved: Pair) -> np.ndarray:
            changes = np.log(np.divide(moved, shapes))[:, :, own] / STEP
            return first * changes[0] + second * changes[1]

        return slope_to(self._shapes(level + STEP, size)), slope_to(
            self._shapes(level, size * np.exp(STEP))
        )


class Binomial(CountLaw):
    """Beta-binomial with extra scatter."""

    def _shares(self, level: np.ndarray) -> Pair:
        return -np.expm1(-np.exp(level)), np.exp(-np.exp(level))

    def mean(self, level: np.ndarray) -> Pair:
        gone, left = self._shares(level)
        return self.offered * gone, self.offered * left * np.exp(level)

    def variance(self, level: np.ndarray, size: np.ndarray) -> np.ndarray:
        spread = np.multiply(*self._shares(level))
        odds = self.form.of_share(size, spread, self.offered) if self.form else 0.0
        return self.offered * spread * (1 + (self.offered - 1) * odds / (1 + odds))

    def constant(self, eaten: np.ndarray) -> np.ndarray:
        offered = self.offered[self.places]
        return gammaln(offered + 1) - gammaln(eaten + 1) - gammaln(offered - eaten + 1)

    def _shapes(self, level: np.ndarray, size: np.ndarray) -> Pair:
        assert self.form
        gone, left = self._shares(level)
        # Much smaller odds add no scatter, and would cost the log-gammas their digits.
        total = 1 / (self.form.of_share(size, gone * left, self.offered) + 1e-5 / self.offered)
        return gone * total, left * total

    def log_likelihoods(self, level: np.ndarray, size: np.ndarray, eaten: np.ndarray) -> np.ndarray:
        own, left = self.places, self.offered[self.places] - eaten
        if not self.form:
            return eaten * np.log(self._shares(level)[0])[:, own] - left * np.exp(level)[:, own]
        a, b = self._shapes(level, size)
        shared = gammaln(a + b) - gammaln(a + b + self.offered) - gammaln(a) - gammaln(b)
        return gammaln(eaten + a[:, own]) + gammaln(left + b[:, own]) + shared[:, own]

    def _by_shapes(self, shapes: Pair, eaten: np.ndarray) -> Pair:
        (a, b), own = shapes, self.places
        shared = digamma(a + b) - digamma(a + b + self.offered)
        first, second = (
            x[:, own] * (digamma(count + x[:, own]) - digamma(x)[:, own] + shared[:, own])
            for x, count in ((a, eaten), (b, self.offered[own] - eaten))
        )
        return first, second

    def draw(self, level: np.ndarray, size: np.ndarray, rng: np.random.Generator) -> np.ndarray:
        own, shares = self.places, self._shares(level)[0]
        if not self.form:
            return rng.binomial(self.offered[own].astype(int), shares[:, own])
        a, b = self._shapes(level, size)
        return rng.binomial(self.offered[own].astype(int), rng.beta(a[:, own], b[:, own]))


class Poisson(CountLaw):
    """Negative binomial with extra scatter."""

    def mean(self, level: np.ndarray) -> Pair:
        return np.exp(level), np.exp(level)

    def _shapes(self, level: np.ndarray, size: np.ndarray) -> Pair:
        assert self.form and self.form.of_mean
        return np.exp(level), 1 / (self.form.of_mean(size, np.exp(level)) + 1e-9)

    def variance(self, level: np.ndarray, size: np.ndarray) -> np.ndarray:
        mean = np.exp(level)
        return mean + mean**2 / self._shapes(level, size)[1] if self.form else mean

    def constant(self, eaten: np.ndarray) -> np.ndarray:
        return -gammaln(eaten + 1)

    def log_likelihoods(self, level: np.ndarray, size: np.ndarray, eaten: np.ndarray) -> np.ndarray:
        own = self.places
        if not self.form:
            return eaten * level[:, own] - np.exp(level)[:, own]
        mean, shape = self._shapes(level, size)
        shared, odds = -gammaln(shape) - shape * np.log1p(mean / shape), np.log1p(shape / mean)
        return gammaln(eaten + shape[:, own]) - eaten * odds[:, own] + shared[:, own]

    def _by_shapes(self, shapes: Pair, eaten: np.ndarray) -> Pair:
        (mean, shape), own = shapes, self.places
        by_mean = (eaten - mean[:, own]) * (shape / (mean + shape))[:, own]
        shared = digamma(shape) + np.log1p(mean / shape)
        return by_mean, shape[:, own] * (digamma(eaten + shape[:, own]) - shared[:, own]) - by_mean

    def draw(self, level: np.ndarray, size: np.ndarray, rng: np.random.Generator) -> np.ndarray:
        mean = np.exp(level)[:, self.places]
        if self.form:
            shape = self._shapes(level, size)[1][:, self.places]
            mean = rng.gamma(shape, mean / shape)
        return rng.poisson(mean)


class PoissonLeft(Poisson):
    """Of the prey that are left, which may be more than were offered."""

    def _left(self, eaten: np.ndarray) -> np.ndarray:
        return self.offered[self.places] - eaten

    def mean(self, level: np.ndarray) -> Pair:
        return self.offered - np.exp(level), -np.exp(level)

    def constant(self, eaten: np.ndarray) -> np.ndarray:
        return super().constant(self._left(eaten))

    def log_likelihoods(self, level: np.ndarray, size: np.ndarray, eaten: np.ndarray) -> np.ndarray:
        return super().log_likelihoods(level, size, self._left(eaten))

    def _by_shapes(self, shapes: Pair, eaten: np.ndarray) -> Pair:
        return super()._by_shapes(shapes, self._left(eaten))

    def draw(self, level: np.ndarray, size: np.ndarray, rng: np.random.Generator) -> np.ndarray:
        return self.offered[self.places] - super().draw(level, size, rng)


def forms_for(law: CountLaw) -> list[str]:
    return [name for name, form in FORMS.items() if form.of_mean or isinstance(law, Binomial)]
