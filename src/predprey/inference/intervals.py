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
    """Return whether one value is more than CLEAR_FACTOR times the other, ignoring signs."""
    return max(abs(first), abs(second)) > CLEAR_FACTOR * min(abs(first), abs(second))


def what_to_quote(estimate: float, draws: np.ndarray, limits: Limits) -> str:
    """Return which number a user should quote: "estimate", "median" or "limit".

    It is "limit" if the default `limits` are open or far apart. It is "median" if the best fit lies
    outside the central 95% of the `draws`, and differs clearly from their median.
    """
    if not limits.are_close:
        return "limit"
    shares = [(1 - DEFAULT_LEVEL) / 2, 0.5, (1 + DEFAULT_LEVEL) / 2]
    low, median, high = np.quantile(draws, shares, method="inverted_cdf")
    is_typical = low <= estimate <= high or not differ_clearly(estimate, median)
    return "estimate" if is_typical else "median"


class Intervals(ABC):
    """The rule that turns a posterior and its profiles into an interval for each unknown.

    A subclass supplies the draws and the profiles, for a series or for trials. Wherever a `level`
    may be None, that asks for the default interval, which the top of this file describes.
    """

    @property
    @abstractmethod
    def names(self) -> tuple[str, ...]:
        """The names of all unknowns, fixed ones too, in the order of the coordinates."""

    @property
    @abstractmethod
    def estimates(self) -> Mapping[str, float]:
        """The best fit's values by name. They are not weighed by the user's priors."""

    @property
    @abstractmethod
    def draws(self) -> Mapping[str, np.ndarray]:
        """The posterior's draws of each free unknown, with the shape (chains, draws)."""

    @property
    @abstractmethod
    def informed(self) -> frozenset[str]:
        """The names of the unknowns that have a prior of the user's."""

    @property
    def unprofiled(self) -> frozenset[str]:
        """The names of the unknowns whose interval is the posterior's alone."""
        return self.informed

    @abstractmethod
    def central(self, level: float) -> dict[str, Limits]:
        """Return the posterior's equal-tailed interval for each free unknown."""

    @abstractmethod
    def find_allowed(self, is_walked: np.ndarray, level: float) -> Allowed | None:
        """Return the values that the likelihood, weighed by the user's priors, does not reject.

        `is_walked` has the shape (2, unknowns), and says which low and high limits to seek. The
        result is None if no profile can be made.
        """

    def named(self, values: np.ndarray) -> dict[str, np.ndarray]:
        """Return each unknown's values by name, from an array whose last axis has the unknowns."""
        return dict(zip(self.names, np.moveaxis(values, -1, 0), strict=True))

    def convergence(self, name: str) -> Convergence:
        """Return the measures of how well the chains have sampled this unknown."""
        return Convergence.of(self.draws[name])

    def allowed_at(self, level: float) -> Allowed | None:
        """Return the result of `find_allowed` for the limits that are not open at this level."""
        central = self.central(level)
        unwanted = Limits(math.nan, math.nan)
        wanted = [
            unwanted if name in self.informed else central.get(name, unwanted)
            for name in self.names
        ]
        return self.find_allowed(np.isfinite(wanted).T, level)

    @cached_property
    def allowed(self) -> Allowed | None:
        """The result of `find_allowed` at the default level, for the limits that are not open."""
        return self.allowed_at(DEFAULT_LEVEL)

    def _widened(self, level: float) -> dict[str, Limits]:
        """Return the central limits, widened to hold the values that the likelihood allows."""
        limits = self.central(level)
        allowed = self.allowed if level == DEFAULT_LEVEL else self.allowed_at(level)
        if not allowed:
            return limits
        values = self.named(allowed.values)
        is_open = dict(zip(self.names, allowed.is_open.T, strict=True))
        for name in limits.keys() - self.unprofiled:
            held = values[name] if self.informed else np.append(values[name], self.estimates[name])
            ends = np.where(is_open.get(name, False), math.nan, [held.min(), held.max()])
            limits[name] = limits[name].joined((ends[0], ends[1]))
        return limits

    @cached_property
    def _default_limits(self) -> dict[str, Limits]:
        return self._widened(DEFAULT_LEVEL)

    def _is_widened(self, name: str, level: float | None) -> bool:
        """Return whether this unknown's interval also holds the values that its profile allows.

        A `level` asks for plain quantiles. But where the data do not fix a value, those would be
        the weak prior's, so they are widened all the same.
        """
        if name in self.unprofiled or not self.allowed:
            return False
        return level is None or not self._default_limits[name].are_close

    def limits(self, level: float | None) -> dict[str, Limits]:
        """Return the interval of each free unknown.

        With a `level`, it is the posterior's central interval, which is widened by the profile only
        where the data do not fix the value. With None, it is the default interval.
        """
        if level is None:
            return dict(self._default_limits)
        limits = self.central(level)
        if loose := [name for name in limits if self._is_widened(name, level)]:
            widened = self._widened(level)
            limits |= {name: widened[name] for name in loose}
        return limits

    def table(self, level: float | None) -> pd.DataFrame:
        """Return a row for each free unknown, with the columns of docs/parameters.md."""
        rows = {}
        for name, limits in self.limits(level).items():
            draws = self.draws[name]
            estimate = self.estimates[name]
            rows[name] = {
                "estimate": estimate,
                **limits._asdict(),
                "median": np.median(draws),
                **self.convergence(name)._asdict(),
                "level": level or DEFAULT_LEVEL,
                "method": WITH_PROFILE if self._is_widened(name, level) else POSTERIOR,
                "quote": what_to_quote(estimate, draws, self._default_limits[name]),
            }
        table = pd.DataFrame.from_dict(rows, "index")
        return table.reindex(columns=COLUMNS).rename_axis("parameter")
