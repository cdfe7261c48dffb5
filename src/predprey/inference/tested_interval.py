"""The values of one parameter that the test by simulation does not rule out.

Such an interval can end at a special case's own value, as a posterior's cannot.
"""

import itertools
import math
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np
import pandas as pd

from predprey.inference import ALPHA, Mapper
from predprey.inference.fitted import Fitted
from predprey.inference.limits import Limits
from predprey.inference.nested import FEWEST_SIMULATIONS, Alternative, NestedTest
from predprey.inference.profile import RESOLUTION, profile, profile_on_grid
from predprey.inference.refit import Estimates
from predprey.inference.tail_areas import TailAreas
from predprey.models.special_cases import NEARLY_ZERO
from predprey.simulation.seeds import generator_for

FULL_EFFORT = 3.0  # of the searches, where the tests are simulated
CLEAR_GAIN = 0.05  # in the log-likelihood, for the fit in hand to replace that of a fresh search
# Of a critical gain. It is what a bound alone does, and any less would come from simulated fits
# that the data leave stuck, which says nothing of the fits with a mechanism.
LEAST_CORRECTION = 0.7
CURVE_POINTS = 32
CURVE_PASSES = 2
CURVE_MARGIN = 0.25  # of the range of the limits and the tested values, on each side


@dataclass(frozen=True)
class TestedInterval:
    """A confidence interval for one parameter, made by inverting the test of `nested.py`.

    A few values are tested, and each gives a critical gain in the log-likelihood. The interval
    holds the values at which the profile likelihood stays within the critical gain, which is
    interpolated between them.
    """

    name: str
    alternative: Alternative
    best: Fitted  # with the noises held
    tests: dict[float, NestedTest]  # by the parameter's value
    at_places: dict[float, Fitted]  # with free noises
    free_fits: Sequence[Estimates]  # met on the way, which may better the model's own fit
    seed: int
    approximate_limits: Limits  # at 95%, by the F distribution

    @property
    def _floor(self) -> float:
        """The least value that the model allows. It is NaN if the user or the search set that."""
        model = self.best.task.model
        if model.is_positive(self.name) or self.name in self.best.task.given:
            return math.nan
        return model.bounds[self.name][0]

    @property
    def _search_ends(self) -> np.ndarray:
        task = self.best.task
        return task.values(np.array(task.scaled.space[:2]))[:, task.names.index(self.name)]

    def reach(self, level: float | None) -> np.ndarray:
        """Return the limits, with the end of the search in place of one that is open."""
        limits = self.limits(level)
        return np.where(np.isnan(limits), self._search_ends, limits)

    @cached_property
    def _usual_limits(self) -> Limits:
        return self._limits(ALPHA)

    def limits(self, level: float | None) -> Limits:
        """Return the range of the values that are not ruled out, at `level` or by default 95%."""
        return self._limits(1 - level) if level else self._usual_limits

    def _limits(self, alpha: float) -> Limits:
        """Return the limits of a test at `alpha`, by following the profile in both directions."""
        places = sorted(self.tests)
        gains = [self.tests[value].critical_gain(alpha) for value in places]
        rng = generator_for(self.seed, "profile")
        limits = self.approximate_limits
        if alpha != ALPHA or any(test.simulated for test in self.tests.values()):
            _, limits = profile(
                self.best, self.name, lambda value: np.interp(value, places, gains), rng
            )
        if math.isnan(limits.low):
            limits = limits._replace(low=self._floor)
        # Each may lie in a valley of its own, which the profile missed.
        for place, gain in zip(places, gains, strict=True):
            if self.tests[place].gain <= gain and _is_allowed(self.best, self.name, place):
                limits = limits.joined((place, place))
            elif 0 <= limits.high - place < RESOLUTION * 2 and limits.low < place - RESOLUTION:
                limits = limits._replace(high=place - RESOLUTION)  # it overshot a value ruled out
            elif 0 <= place - limits.low < RESOLUTION * 2 and limits.high > place + RESOLUTION:
                limits = limits._replace(low=place + RESOLUTION)
        return limits

    def curve(self, level: float | None, shown: Iterable[float] = ()) -> pd.DataFrame:
        """Return the profile likelihood as a table to draw.

        For each `value` it has the best fit's `gain` in log-likelihood over the fit at that value,
        and the `critical` gain that rules the value out. It spans the limits, the tested values and
        those `shown`.
        """
        task = self.best.task
        places = sorted(self.tests)
        ends = self._search_ends
        marks = np.array([*places, *self.reach(level), *shown])
        margin = CURVE_MARGIN * (np.nanmax(marks) - np.nanmin(marks))
        low, high = np.clip([np.nanmin(marks) - margin, np.nanmax(marks) + margin], *ends)
        known = [self.best.parameters, *(test.narrow.parameters for test in self.tests.values())]
        fitted_values = np.unique([estimates[self.name] for estimates in known])
        grid = np.union1d(fitted_values, np.linspace(low, high, CURVE_POINTS - len(fitted_values)))
        losses = profile_on_grid(task, self.name, grid, known, CURVE_PASSES)
        gains = [self.tests[place].critical_gain(1 - level if level else ALPHA) for place in places]
        critical = np.interp(grid, places, gains)
        return pd.DataFrame({"value": grid, "gain": losses - losses.min(), "critical": critical})

    def tail_areas(self, shown: Iterable[float]) -> TailAreas:
        """Return the profile as tail areas, over the interval and the values `shown`."""
        curve = self.curve(None, shown)
        values = curve["value"].to_numpy()
        gains = (curve["gain"] / curve["critical"]).to_numpy()
        # The limits and the tests came from more thorough searches than the grid's.
        known = {place: test.gain / test.critical_gain() for place, test in self.tests.items()}
        known = dict.fromkeys(filter(math.isfinite, self.limits(None)), 1.0) | known
        points = pd.Series([*gains, *known.values()], [*values, *known]).groupby(level=0).min()
        return TailAreas.of_profile(points.index.to_numpy(), points.to_numpy(), self._floor)

    def corrections(self, values: np.ndarray) -> np.ndarray:
        """Return at each value how many times the F distribution's critical gain the simulations
        found the true one to be. This is a Bartlett correction, and is 1 without simulations."""
        places = sorted(self.tests)
        tests = [self.tests[place] for place in places]
        factors = [test.critical_gain() / test.approximate_critical(ALPHA) for test in tests]
        return np.interp(values, places, factors).clip(min=LEAST_CORRECTION)

    def estimate(self, fitted: Fitted) -> float:
        """Return the estimate to report beside the interval.

        It is that of `fitted`, the model's own fit, unless the tests rule that out. Then it is the
        estimate with the noises held. A value that only stands in for zero is returned as 0.
        """
        value = fitted.parameters[self.name]
        low, high = self.limits(None)
        value = self.best.parameters[self.name] if value < low or value > high else value
        return value if abs(value) > 2 * NEARLY_ZERO else 0.0


def _is_allowed(fitted: Fitted, name: str, value: float) -> bool:
    low, high = fitted.task.given.get(name, (-math.inf, math.inf))
    return low <= value <= high


def halfway_places(places: Iterable[float]) -> list[float]:
    """Return the midpoints between neighbouring `places`, in ascending order."""
    return [sum(ends) / 2 for ends in itertools.pairwise(sorted({*places}))]


def tested_interval(
    wide: Fitted,
    name: str,
    places: Sequence[float],
    simulations: int,
    seed: int,
    each: Mapper,
    hints: Sequence[Estimates] = (),
) -> TestedInterval | None:
    """Return the values of the parameter `name` that the test by simulation does not rule out.

    It tests the `places`, such as the values of special cases, and those halfway between them. With
    enough `simulations` for a test, it also tests the limits that the F distribution gives. With
    fewer, the F distribution stands in for every test. `each` runs the fits and the tests.

    It begins with a search of its own, so its answer does not depend on which other models were
    fitted. `hints` are good starts, which spare the searches with held noises. The result is None
    if the parameter is fixed, or the fits fail.
    """
    if not wide.task.is_free[wide.task.names.index(name)]:
        return None
    is_simulated = simulations >= FEWEST_SIMULATIONS
    effort = FULL_EFFORT if is_simulated else 1.0

    def rng(step: str) -> np.random.Generator:
        return generator_for(seed, "tests", step)

    def at_each(step: Callable[[float], Fitted], values: Sequence[float]) -> dict[float, Fitted]:
        fits = zip(values, each(step, values, f"Fitting at each {name}"), strict=True)
        return {value: fitted for value, fitted in fits if fitted.is_ok}

    def searched(value: float) -> Fitted:
        at_value = Fitted.search(wide.task.holding(name, value), rng("search"), effort)
        return at_value.improved([refitted.parameters, *hints])

    refitted = Fitted.search(wide.task, rng("search"), effort)
    free = at_each(searched, [*sorted({*places}), *halfway_places(places)])
    refitted = refitted.improved([fitted.parameters for fitted in free.values()])
    refitted = refitted if refitted.objective < wide.objective + CLEAR_GAIN else wide
    alternative = Alternative.of(refitted, [name], rng("noises"))
    held = at_each(lambda value: alternative.held(free[value], rng("held"), [], not hints), [*free])
    best = alternative.held(
        refitted, rng("held"), [fitted.parameters for fitted in held.values()], not hints
    )
    if not (held and best.is_ok):
        return None
    rough = NestedTest(next(iter(held.values())), best).critical_gain()
    best, limits = profile(best, name, lambda _: np.array(rough), rng("profile"))
    if is_simulated:
        near = [best.parameters, *(fitted.parameters for fitted in held.values())]
        ends = [
            round(limit, 3 - math.floor(math.log10(abs(limit) or 1)))
            for limit in limits
            if math.isfinite(limit)
        ]
        held |= at_each(lambda value: Fitted.near(best.task.holding(name, value), near), ends)

    def tested(value: float) -> NestedTest:
        test = NestedTest(held[value].improved([best.parameters]), best)
        if not is_simulated:
            return test
        return alternative.simulated(test, simulations, rng("simulations"))

    tests = dict(zip(held, each(tested, [*held], f"Testing {name}"), strict=True))
    met = [fitted.parameters for fitted in (refitted, best, *free.values())]
    return TestedInterval(name, alternative, best, tests, free, met, seed, limits)
