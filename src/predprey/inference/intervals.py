"""The intervals of a fit's unknowns, for a time series and for feeding trials alike.

A default interval holds the central 95% of the posterior, and every value that the likelihood does
not reject at 5%. Neither suffices alone. In a short series the best fit understates the noise, so
the likelihood rejects too much. On a ridge the posterior is the prior's, and leaves out values that
fit as well as the best.
"""

import math
from abc import ABC, abstractmethod
from collections.abc import Mapping
from functools import cached_property

import numpy as np
import pandas as pd

from predprey.inference.allowed import Allowed
from predprey.inference.limits import DEFAULT_LEVEL, Limits
from predprey.inference.sampling.convergence import Convergence

COLUMNS = [
    "estimate",
    "low",
    "high",
    "median",
    *Convergence._fields,
    "level",
    "method",
    "quote",
    "other_optimum",
]
CLEAR_FACTOR = 1.5  # between two values of a parameter, for a user to care which is quoted
# The values of the column `method`.
POSTERIOR = "posterior"
WITH_PROFILE = "posterior and profile"


def differ_clearly(first: float, second: float) -> bool:
    return max(abs(first), abs(second)) > CLEAR_FACTOR * min(abs(first), abs(second))


def what_to_quote(estimate: float, draws: np.ndarray, limits: Limits) -> str:
    """From the default `limits`. It is the "estimate", unless the data set only a "limit" or two
    distant ones, or the best fit lies far outside the posterior's bulk and the "median" serves."""
    if not limits.are_close:
        return "limit"
    shares = [(1 - DEFAULT_LEVEL) / 2, 0.5, (1 + DEFAULT_LEVEL) / 2]
    low, median, high = np.quantile(draws, shares, method="inverted_cdf")
    is_typical = low <= estimate <= high or not differ_clearly(estimate, median)
    return "estimate" if is_typical else "median"


class Intervals(ABC):
    """A `level` of None asks for the default interval."""

    @property
    @abstractmethod
    def names(self) -> tuple[str, ...]:
        """Of all coordinates."""

    @property
    @abstractmethod
    def estimates(self) -> Mapping[str, float]:
        """The best fit, which does not follow the user's priors."""

    @property
    @abstractmethod
    def draws(self) -> Mapping[str, np.ndarray]:
        """Of each free unknown, by chain and draw."""

    @property
    @abstractmethod
    def informed(self) -> frozenset[str]:
        """The unknowns that have a prior of the user's."""

    @abstractmethod
    def central(self, level: float) -> dict[str, Limits]:
        """The posterior's limits of each free unknown."""

    @abstractmethod
    def find_allowed(self, is_walked: np.ndarray, level: float) -> Allowed | None:
        """The values that the likelihood does not reject, weighed by any priors of the user's."""

    def named(self, values: np.ndarray) -> dict[str, np.ndarray]:
        """The columns of some rows of values."""
        return dict(zip(self.names, np.moveaxis(values, -1, 0), strict=True))

    def _allowed_at(self, level: float) -> Allowed | None:
        central = self.central(level)
        unwanted = Limits(math.nan, math.nan)
        wanted = [
            unwanted if name in self.informed else central.get(name, unwanted)
            for name in self.names
        ]
        return self.find_allowed(np.isfinite(wanted).T, level)

    @cached_property
    def allowed(self) -> Allowed | None:
        """At the default level."""
        return self._allowed_at(DEFAULT_LEVEL)

    def _widened(self, level: float) -> dict[str, Limits]:
        limits = self.central(level)
        allowed = self.allowed if level == DEFAULT_LEVEL else self._allowed_at(level)
        if not allowed:
            return limits
        values = self.named(allowed.values)
        is_open = dict(zip(self.names, allowed.is_open.T, strict=True))
        for name in limits.keys() - self.informed:
            held = values[name] if self.informed else np.append(values[name], self.estimates[name])
            ends = np.where(is_open.get(name, False), math.nan, [held.min(), held.max()])
            limits[name] = limits[name].joined((ends[0], ends[1]))
        return limits

    @cached_property
    def _default_limits(self) -> dict[str, Limits]:
        return self._widened(DEFAULT_LEVEL)

    def _is_widened(self, name: str, level: float | None) -> bool:
        """A `level` asks for plain quantiles. But where the data do not fix a value, those would be
        the weak prior's."""
        if name in self.informed or not self.allowed:
            return False
        return level is None or not self._default_limits[name].are_close

    def limits(self, level: float | None) -> dict[str, Limits]:
        if level is None:
            return dict(self._default_limits)
        limits = self.central(level)
        if loose := [name for name in limits if self._is_widened(name, level)]:
            widened = self._widened(level)
            limits |= {name: widened[name] for name in loose}
        return limits

    def table(self, level: float | None) -> pd.DataFrame:
        """By parameter, with the columns that docs/parameters.md describes."""
        rows = {}
        for name, limits in self.limits(level).items():
            draws = self.draws[name]
            estimate = self.estimates[name]
            rows[name] = {
                "estimate": estimate,
                **limits._asdict(),
                "median": np.median(draws),
                **Convergence.of(draws)._asdict(),
                "level": level or DEFAULT_LEVEL,
                "method": WITH_PROFILE if self._is_widened(name, level) else POSTERIOR,
                "quote": what_to_quote(estimate, draws, self._default_limits[name]),
            }
        table = pd.DataFrame.from_dict(rows, "index")
        return table.reindex(columns=COLUMNS).rename_axis("parameter")
