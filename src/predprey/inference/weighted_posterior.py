"""One posterior from those of several fits, in which each has the share of its weight.

The fits are of one model with different mechanisms. An interval is the central 95% of their mixed
draws, and is widened by the profile likelihood of the fit that has the most weight. A parameter
that means something else under one mechanism is not mixed with its namesakes.
"""

import math
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property

import numpy as np
import pandas as pd

from predprey.inference.allowed import Allowed
from predprey.inference.intervals import Intervals
from predprey.inference.limits import Limits, WeakPrior, central_limits, weak_priors
from predprey.inference.posterior import Chains, Posterior
from predprey.inference.sampling.convergence import Convergence
from predprey.inference.sampling.sampler import MOST_DRAWS
from predprey.inference.weighting import in_proportion, weighted_median


@dataclass(frozen=True, eq=False)
class Component:
    """One of the fits that are mixed."""

    chains: Chains
    weight: float
    redefined: frozenset[str] = field(default_factory=frozenset)  # unknowns of another meaning

    @cached_property
    def weak(self) -> dict[str, WeakPrior | None]:
        """Each unknown's draws on the scale of its weak prior."""
        task, points = self.chains.fitted.task, np.concatenate(self.chains.points)
        priors = weak_priors(self.chains.prior, np.array(task.scaled.space[:2]), points)
        return dict(zip(task.names, priors, strict=True))


def mixed(
    components: Sequence[Component], draws_of: Callable[[Component], np.ndarray]
) -> np.ndarray:
    """Return the components' draws of one unknown, interleaved in proportion to their weights.

    All have the shape (chains, draws). Each chain is made of the components' chains with its
    number, in their own order, so that the usual measures of convergence apply to the mixture. No
    draw is used twice.
    """
    weights = np.array([component.weight for component in components])
    lengths = np.array([component.chains.points.shape[1] for component in components])
    count = min(int((lengths * weights.sum() / weights).min()), MOST_DRAWS)
    sources = in_proportion(weights, count)
    mixture = np.empty((len(components[0].chains.points), count))
    for index, component in enumerate(components):
        is_its_turn = sources == index
        taken = np.linspace(0, lengths[index] - 1, is_its_turn.sum()).round().astype(int)
        mixture[:, is_its_turn] = draws_of(component)[:, taken]
    return mixture


@dataclass(frozen=True)
class WeightedPosterior(Intervals):
    """The intervals of the unknowns that all of the fits have."""

    heaviest: Posterior  # of the first component, with its profiles
    components: Sequence[Component]

    def group_of(self, name: str) -> list[Component]:
        """Return the components in which this unknown has the meaning that is reported.

        That is the model's own, unless a mechanism that changes it has most of the weight.
        """
        first = self.components[0]
        unchanged = [x for x in self.components if name not in x.redefined]
        if name in first.redefined and (first.weight > 0.5 or not unchanged):
            return [first]
        return unchanged

    @property
    def names(self) -> tuple[str, ...]:
        """The names of the heaviest fit's unknowns, in the order of its coordinates."""
        return self.heaviest.names

    def _mixed(self, name: str) -> np.ndarray:
        return mixed(self.group_of(name), lambda component: component.chains.values[name])

    @cached_property
    def draws(self) -> Mapping[str, np.ndarray]:
        """The mixed draws of each free unknown, by chain and draw."""
        return {
            name: self._mixed(name)
            for name in self.heaviest.draws
            if all(name in component.chains.values for component in self.components)
        }

    def convergence(self, name: str) -> Convergence:
        """Return the mixture's R-hat, with the effective sizes of a stratified sample.

        Those are 1 / sum(weight^2 / size). The mixed draws would overstate them, since interleaving
        hides each component's autocorrelation.
        """
        group = self.group_of(name)
        shares = np.array([component.weight for component in group])
        sizes = np.array([Convergence.of(x.chains.values[name])[1:] for x in group])
        variances = (shares / shares.sum()) ** 2 @ (1 / np.nan_to_num(sizes).clip(min=1))
        return Convergence(super().convergence(name).r_hat, *(1 / variances).tolist())

    def _estimate(self, name: str) -> float:
        group = self.group_of(name)
        values = np.array([component.chains.fitted.parameters[name] for component in group])
        return float(weighted_median(values, np.array([component.weight for component in group])))

    @cached_property
    def estimates(self) -> Mapping[str, float]:
        """The weighted median of the best fits' values, by name."""
        return {name: self._estimate(name) for name in self.draws}

    @property
    def informed(self) -> frozenset[str]:
        """The names of the unknowns that have a prior of the user's."""
        return self.heaviest.informed

    @cached_property
    def _unlike_heaviest(self) -> frozenset[str]:
        return frozenset(x for x in self.draws if self.components[0] not in self.group_of(x))

    @property
    def unprofiled(self) -> frozenset[str]:
        """Those with a prior, and those that mean something else in the fit that is profiled."""
        return self.informed | self._unlike_heaviest

    def _weak_prior(self, name: str) -> WeakPrior | None:
        group = self.group_of(name)
        if not group[0].weak.get(name):
            return None

        def between_edges(component: Component) -> np.ndarray:
            weak = component.weak[name]
            assert weak
            shares = (weak.shares - weak.edges[0]) / np.ptp(weak.edges)
            return shares.reshape(component.chains.points.shape[:2])

        return WeakPrior(mixed(group, between_edges).ravel(), np.array([0.0, 1.0]))

    def central(self, level: float) -> dict[str, Limits]:
        """Return each unknown's equal-tailed interval among the mixed draws.

        It also holds the interval around any distant optimum of the heaviest fit.
        """
        alone = self.heaviest.chains.limits(level)
        distant = [chains.limits(level) for chains in self.heaviest.distant]
        limits = {}
        for name, draws in self.draws.items():
            ends = central_limits(draws.ravel(), level, self._weak_prior(name))
            # A pooled noise has no prior of its own, and an unscaled unknown no limits at all.
            is_derived = name not in self.names or name in self.heaviest.chains.unscaled
            if is_derived:
                ends = Limits(*np.where(np.isnan(alone[name]), math.nan, ends).tolist())
            for of_optimum in distant if name not in self._unlike_heaviest else ():
                ends = ends.joined(of_optimum[name])
            limits[name] = ends
        return limits

    def named(self, values: np.ndarray) -> dict[str, np.ndarray]:
        """Return the heaviest fit's unknowns by name, from the last axis of `values`."""
        return self.heaviest.named(values)

    def find_allowed(self, is_walked: np.ndarray, level: float) -> Allowed | None:
        """Return the values that the heaviest fit's likelihood does not reject."""
        return self.heaviest.find_allowed(is_walked, level)

    @cached_property
    def allowed(self) -> Allowed | None:
        """Those values at the default level, which the heaviest fit has found already."""
        return self.heaviest.allowed

    def table(self, level: float | None) -> pd.DataFrame:
        """Return a row for each free unknown, with the columns of docs/parameters.md."""
        others = self.heaviest.other_optimum.drop([*self._unlike_heaviest], errors="ignore")
        return super().table(level).assign(other_optimum=others)
