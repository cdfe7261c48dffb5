"""One response's fit to some trials: its unknowns, their box, and what they predict."""

import math
from collections.abc import Mapping
from dataclasses import dataclass, field
from functools import cached_property

import numpy as np

from predprey.fitting.bounds import (
    EXPONENT_BOUNDS,
    LINEAR_SPAN,
    Bounds,
    log_range,
    to_coordinates,
    to_values,
)
from predprey.fitting.priors import Normal, Priors, holding_prior, prior_of
from predprey.fitting.problem import Space
from predprey.fitting.trials.scatter import (
    FORMS,
    NO_SCATTER,
    Binomial,
    CountLaw,
    Poisson,
    PoissonLeft,
)
from predprey.kernels.solve import log_trajectories
from predprey.models.arena import HAS_PREDATORS, depletion_of, prey_rate
from predprey.models.by_run import shared_name, split_by_run
from predprey.models.dimensions import infer_dimensions
from predprey.models.model import Model
from predprey.models.response import as_function
from predprey.series.trials import Conditions, Trials

SCATTER = "scatter"  # the name of its size among the unknowns
REACH = math.log(1e6)  # of a parameter from its typical size, which takes in "none" and "endless"
SCATTER_REACH = math.log(1e-3), math.log(100)
FLAT_BEYOND = math.log(50)
TOLERANCE = 1e-7  # of the log of the prey left
LEAST_LEVEL, MOST_HAZARD, MOST_MEAN = 1e-15, 300.0, 1e12


@dataclass(frozen=True)
class TrialTask:
    """A point has a coordinate for each of the `names`. Arrays have a row for each point."""

    arena: Model  # from `in_arena`
    trials: Trials
    scatter: str = NO_SCATTER
    by_run: tuple[str, ...] = ()
    given: Bounds = field(default_factory=dict)
    priors: Priors = field(default_factory=dict)
    can_multiply: bool = False  # the prey, so that more may be left than were offered

    @cached_property
    def _conditions(self) -> tuple[Conditions, np.ndarray]:
        return self.trials.conditions()

    @cached_property
    def law(self) -> CountLaw:
        return self.law_at(*self._conditions)

    def law_at(self, conditions: Conditions, places: np.ndarray) -> CountLaw:
        depleted = PoissonLeft if self.can_multiply else Binomial
        kind = Poisson if self.trials.is_replaced else depleted
        return kind(conditions.offered, places, FORMS.get(self.scatter))

    @cached_property
    def columns_by_run(self) -> np.ndarray:
        """By the arena's parameter and by run, its place among the `names`."""
        places = {name: j for j, name in enumerate(self.names)}
        return np.array(
            [
                [places.get(f"{name}[{label}]", places.get(name)) for label in self.trials.labels]
                for name in self.arena.parameters
            ]
        )

    @cached_property
    def matters(self) -> np.ndarray:
        """By condition and coordinate: whether a parameter is one of that condition's run."""
        runs = self._conditions[0].run
        found = np.zeros((len(runs), len(self.names)), dtype=bool)
        found[np.arange(len(runs)), self.columns_by_run[:, runs]] = True
        return found

    @cached_property
    def eaten(self) -> np.ndarray:
        return np.array([self.trials.eaten], dtype=float)

    @cached_property
    def model(self) -> Model:
        """With a parameter for each run, where they differ."""
        split = tuple(name for name in self.arena.parameters if name in self.by_run)
        return split_by_run(self.arena, split, tuple(self.trials.labels)) if split else self.arena

    @cached_property
    def names(self) -> tuple[str, ...]:
        return (*self.model.parameters, *([SCATTER] if self.law.form else []))

    @cached_property
    def _box(self) -> tuple[Space, np.ndarray]:
        """With each coordinate's typical value, if it has one. Those take the usual trial's prey
        and predators as their units, and the time in which its prey would be eaten."""
        trials, model = self.trials.only(~self.trials.is_control), self.model
        prey, predators, duration = (
            np.log(x).mean() for x in (trials.offered, trials.predators, trials.duration)
        )
        eaten = math.log(np.abs(trials.eaten).mean() or 1.0)
        units = np.array([duration + prey - eaten, prey, predators])
        dimensions, count = infer_dimensions(model), len(self.names)
        coupling, unit, box, centres = np.zeros((count, count)), np.zeros(count), [], []
        for j, name in enumerate(model.parameters):
            limits = prior_of(name, self.given) or model.bounds.get(name)
            centre = dimensions.powers[j] @ units
            coupling[j, : len(model.parameters)] = dimensions.coupling[j] @ units
            if limits or prior_of(name, self.priors):  # those are of the value itself
                centre, coupling[j] = centre + coupling[j].sum(), 0.0
            ends = holding_prior(name, self.priors, [centre - REACH, centre + REACH])
            if name in dimensions.exponents:
                centre, ends = math.nan, [*np.log(EXPONENT_BOUNDS)]
            if not model.is_positive(name):
                low, high = np.where(
                    np.isfinite(np.array(limits)), np.array(limits), model.bounds[name]
                )
                unit[j] = (high - low) / LINEAR_SPAN or 1.0
                centre, ends = math.nan, [low / unit[j], high / unit[j]]
            elif limits:
                ends = log_range(name, (limits[0], limits[1]), *ends)
            box.append(ends)
            centres.append(centre)
        if self.law.form:
            centres.append(math.log(self.law.form.typical))
            box.append([centres[-1] + reach for reach in SCATTER_REACH])
        low, high = np.array(box).T
        return Space(low, high, unit, coupling, np.zeros(count)), np.array(centres)

    @property
    def space(self) -> Space:
        return self._box[0]

    @property
    def centres(self) -> np.ndarray:
        return self._box[1]

    @property
    def is_free(self) -> np.ndarray:
        return self.space.high > self.space.low

    @property
    def unknowns(self) -> int:
        return int(self.is_free.sum())

    @cached_property
    def normal_priors(self) -> dict[int, Normal]:
        found = {}
        for j in np.flatnonzero(self.is_free).tolist():
            if ends := prior_of(self.names[j], self.priors):
                unit = self.space.unit[j]
                found[j] = Normal.between(*(np.divide(ends, unit) if unit else np.log(ends)))
        return found

    def values(self, points: np.ndarray) -> np.ndarray:
        return to_values(self.space, points)

    def point(self, estimates: Mapping[str, float]) -> np.ndarray:
        """An unknown that they lack is at its typical size. One for all runs holds for each."""
        space = self.space
        typical = np.where(np.isnan(self.centres), (space.low + space.high) / 2, self.centres)
        given = [estimates.get(x, estimates.get(shared_name(x), math.nan)) for x in self.names]
        values = np.where(np.isnan(given), self.values(typical), given)
        found = np.where(np.isnan(given), typical, to_coordinates(space, values))
        return np.nan_to_num(found).clip(space.low, space.high)

    def off_the_flats(self, points: np.ndarray) -> np.ndarray:
        """As starts for other counts. A parameter too small or large to matter has no slope."""
        return np.fmin(np.fmax(points, self.centres - FLAT_BEYOND), self.centres + FLAT_BEYOND)

    def coordinate(self, name: str, values: np.ndarray) -> np.ndarray:
        """Of a parameter whose unit depends on no other."""
        unit = self.space.unit[self.names.index(name)]
        return values / unit if unit else np.log(np.maximum(values, 1e-300))

    def sizes(self, points: np.ndarray) -> np.ndarray:
        """Of the scatter."""
        return np.exp(points[:, -1:])

    def levels(self, values: np.ndarray, at: Conditions | None = None) -> np.ndarray:
        """By row of values and condition, as the laws take them. NaN where there is no solution."""
        at, arena = at or self._conditions[0], self.arena
        columns = [values[:, places] for places in self.columns_by_run[:, at.run]]
        has_predators = at.predators > 0
        predators = np.where(has_predators, at.predators, 1.0)
        if self.trials.is_replaced:
            named = dict(zip(arena.parameters, columns, strict=True))
            named |= dict(zip(arena.species, (at.offered, predators), strict=True))
            rates = as_function(prey_rate(arena))(named | {HAS_PREDATORS: has_predators})
            means = -rates * at.duration
            return np.log(np.where(means >= 0, means, np.nan).clip(LEAST_LEVEL, MOST_MEAN))
        rows = np.stack(np.broadcast_arrays(*columns, predators, has_predators, at.duration), -1)
        starts = np.tile(np.log(at.offered), len(values))[:, None]
        ends = log_trajectories(
            depletion_of(arena),
            rows.reshape(len(starts), -1),
            starts,
            np.arange(2.0),
            tolerance=TOLERANCE,
        )
        if self.can_multiply:
            return ends[:, 1].reshape(len(values), -1).clip(*np.log([LEAST_LEVEL, MOST_MEAN]))
        hazards = (starts - ends[:, 1]).reshape(len(values), -1)
        return np.log(np.where(hazards >= 0, hazards, np.nan).clip(LEAST_LEVEL, MOST_HAZARD))

    def objectives(self, points: np.ndarray, levels: np.ndarray, eaten: np.ndarray) -> np.ndarray:
        """Negative log-likelihoods without their constant, and infinite without a solution."""
        totals = -self.law.log_likelihoods(levels, self.sizes(points), eaten).sum(axis=1)
        return np.where(np.isnan(totals), math.inf, totals)
