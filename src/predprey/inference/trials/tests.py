"""Tests by simulation on feeding trials, and the values of a parameter that they do not rule
out."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np
import pandas as pd
from scipy.special import chdtrc, chdtri, fdtrc, fdtri

from predprey.fitting.trials.descent import FINE, ROUGH, Optima, descend
from predprey.fitting.trials.task import TrialTask
from predprey.inference import ALPHA, Mapper
from predprey.inference.gain_test import GainTest, Simulated
from predprey.inference.limits import Limits, limits_on_grid
from predprey.inference.nested import CONFIRMING_SIMULATIONS, FEWEST_SIMULATIONS
from predprey.inference.trials.fitted import FittedResponse
from predprey.inference.trials.posterior import without_contradicted_priors
from predprey.simulation.seeds import generator_for

GRID_POINTS = 19
REFINEMENTS = 2
FINE_POINTS = 13
WELL_OUTSIDE = 6.0  # in the log-likelihood: each finer grid spans the values within it


@dataclass(frozen=True)
class TrialTest(GainTest):
    """The likelihood-ratio test of a narrower response against a wider one, for feeding trials.

    Without simulations, chi-square stands in, or the F distribution where the scatter is estimated.
    """

    raw_gain: float  # negative if the wider fit's descent ended short of the narrower fit
    wide: TrialTask
    further: int = 1  # unknowns
    simulated: Sequence[Simulated] = ()
    only_confirms: bool = False

    @property
    def gain(self) -> float:
        """The wider fit's log-likelihood less the narrower one's, and never under zero."""
        return max(self.raw_gain, 0.0)

    @property
    def _spare(self) -> int:
        return max(self.wide.eaten.size - self.wide.unknowns + 1, 1)

    def approximate_p(self) -> float:
        """Return the p of the gain by chi-square, or by F where the scatter is estimated.

        Chi-square is 2 gain, on q degrees of freedom for q further unknowns. With n trials and s
        spare degrees of freedom, F = (exp(2 gain / n) - 1) s / q.
        """
        if not self.wide.law.form:
            return float(chdtrc(self.further, 2 * self.gain))
        ratio = math.expm1(min(2 * self.gain / self.wide.eaten.size, 700))
        return float(fdtrc(self.further, self._spare, ratio * self._spare / self.further))

    def approximate_critical(self, alpha: float) -> float:
        """Return the gain whose approximate p is `alpha`."""
        if not self.wide.law.form:
            return float(chdtri(self.further, alpha)) / 2
        ratio = fdtri(self.further, self._spare, 1 - alpha) * self.further / self._spare
        return self.wide.eaten.size * math.log1p(ratio) / 2


def nested_trial_test(
    narrow: FittedResponse,
    wide: FittedResponse,
    simulations: int,
    rng: np.random.Generator,
    held: tuple[str, ...] = (),
) -> TrialTest:
    """Return the test of `narrow` against `wide`, by a parametric bootstrap.

    Trials are simulated from the narrower fit, which may be the wider one with some unknowns
    `held`. Both are fitted to each set of trials, with the user's priors, and a set whose fits fail
    is left out. With too few `simulations` for a test, a few are still made where the approximation
    would reject.
    """

    def gains(eaten: np.ndarray, start: np.ndarray | None, precision: float) -> np.ndarray:
        first = (
            narrow.task.off_the_flats(narrow.point[None]) if start is None else narrow.point[None]
        )
        first = np.where(np.isin(narrow.task.names, held), narrow.point, first)
        inner = descend(narrow.task, first, eaten, held, precision, uses_priors=True)
        if start is None and narrow.task is wide.task:
            start = wide.task.off_the_flats(inner.points)
        elif start is None:
            start = wide.task.off_the_flats(wide.task.point(narrow.parameters)[None])
        outer = descend(wide.task, start, eaten, (), precision, uses_priors=True)
        with np.errstate(invalid="ignore"):
            return inner.objectives - outer.objectives

    further = max(wide.task.unknowns - narrow.task.unknowns + len(held), 1)
    test = TrialTest(float(gains(wide.task.eaten, wide.point[None], FINE)[0]), wide.task, further)
    if simulations < FEWEST_SIMULATIONS:
        simulations = CONFIRMING_SIMULATIONS if test.p_value <= ALPHA else 0
        test = replace(test, only_confirms=True)
    if not simulations or not math.isfinite(test.gain):
        return test
    simulated_gains = gains(narrow.simulated(simulations, rng), None, ROUGH)
    return replace(
        test,
        simulated=[
            Simulated(max(gain, 0.0)) for gain in simulated_gains[np.isfinite(simulated_gains)]
        ],
    )


@dataclass(frozen=True)
class TrialInterval:
    """A confidence interval for one parameter of a response, made by inverting its tests.

    `curve` is the profile likelihood of the parameter `name`, and `tests` are by its value.
    """

    name: str
    curve: pd.DataFrame  # the best fit's `gain` over that at each `value`
    tests: dict[float, TrialTest]

    def with_critical(self, level: float | None) -> pd.DataFrame:
        """Return the curve with a column `critical`: the gain that rules out each value.

        It is interpolated between the tested values. A `level` of None means 95%.
        """
        places = sorted(self.tests)
        gains = [self.tests[place].critical_gain(1 - level if level else ALPHA) for place in places]
        return self.curve.assign(critical=np.interp(self.curve["value"], places, gains))

    def limits(self, level: float | None) -> Limits:
        """Return the range of the values that are not ruled out, at `level` or by default 95%.

        A limit at the end of the parameter's range is NaN, unless it is a low limit of 0, which
        means that the effect is absent.
        """
        grid, gains, critical = self.with_critical(level).to_numpy().T
        low, high = limits_on_grid(grid, gains, critical)
        is_low_open = low <= grid[0] and low != 0
        return Limits(math.nan if is_low_open else low, high if high < grid[-1] else math.nan)


def _profile(
    fitted: FittedResponse, name: str, places: Sequence[float]
) -> tuple[np.ndarray, Optima]:
    """Return a grid of the parameter's values, and the best fit at each.

    The grid spans the parameter's whole range, and is finer near the best fit.
    """
    task = fitted.task
    j = task.names.index(name)
    low, high = task.values(np.array(task.space[:2]))[:, j]
    best = descend(task, fitted.point[None], uses_priors=True)
    grid = task.values(best.points)[:, j]
    new = np.append(np.linspace(low, high, GRID_POINTS), [*places])
    for turn in range(1 + REFINEMENTS):
        new = np.setdiff1d(new.round(10), grid)
        if not len(new):
            break
        starts = best.points[np.abs(np.subtract.outer(new, grid)).argmin(axis=1)]
        # The best fit may lie on a ridge that leads nowhere, so typical sizes start too.
        starts = np.vstack([starts, np.tile(task.point({}), (len(new), 1))])
        starts[:, j] = np.tile(task.coordinate(name, new), 2)
        optima = descend(task, starts, held=(name,), precision=ROUGH / 10, uses_priors=True)
        chosen = np.arange(len(new)) + len(new) * optima.objectives.reshape(2, -1).argmin(axis=0)
        grid = np.append(grid, new)
        order = grid.argsort()
        grid = grid[order]
        best = Optima(
            np.concatenate([best.points, optima.points[chosen]])[order],
            np.concatenate([best.objectives, optima.objectives[chosen]])[order],
        )
        inside = np.flatnonzero(best.objectives < best.objectives.min() + WELL_OUTSIDE)
        new = np.linspace(
            grid[max(inside[0] - 1, 0)],
            grid[min(inside[-1] + 1, len(grid) - 1)],
            FINE_POINTS + turn,
        )[1:-1]
    return grid, best


def trial_interval(
    fitted: FittedResponse,
    name: str,
    places: Sequence[float],
    simulations: int,
    seed: int,
    each: Mapper,
) -> TrialInterval:
    """Return the values of the parameter `name` that the test by simulation does not rule out.

    It tests the `places`, such as the values of special cases, and the values nearest the limits
    that the approximation gives. `each` runs the tests. A prior on the parameter itself would
    prejudge them, so it is left out, as is any that the data contradict.
    """
    fitted = without_contradicted_priors(fitted)
    task = replace(
        fitted.task,
        priors={other: ends for other, ends in fitted.task.priors.items() if other != name},
    )
    low, high = task.values(np.array(task.space[:2]))[:, task.names.index(name)].round(10)
    places = [value for value in places if low <= value <= high]
    grid, optima = _profile(FittedResponse(task, task.point(fitted.parameters), 0.0), name, places)
    gains = optima.objectives - optima.objectives.min()
    curve = pd.DataFrame({"value": grid, "gain": gains})
    rough = limits_on_grid(grid, gains, TrialTest(0, task).critical_gain())
    rows = sorted({int(np.abs(grid - value).argmin()) for value in (*places, *rough)})
    wide = FittedResponse(task, optima.points[gains.argmin()], 0.0)

    def tested(row: int) -> TrialTest:
        narrow = FittedResponse(task, optima.points[row], 0.0)
        rng = generator_for(seed, "tests")
        is_claim = np.isclose(grid[row], places).any()  # and not just near a limit
        if (simulations < FEWEST_SIMULATIONS and not is_claim) or not math.isfinite(gains[row]):
            return TrialTest(gains[row], task)
        return replace(
            nested_trial_test(narrow, wide, simulations, rng, (name,)), raw_gain=gains[row]
        )

    tests = zip(grid[rows].tolist(), each(tested, rows, f"Testing {name}"), strict=True)
    return TrialInterval(name, curve, dict(tests))
