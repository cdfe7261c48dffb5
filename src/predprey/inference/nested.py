"""Whether a wider model fits better than one inside it, by more than chance would have it.

The statistic is the gain in the log-likelihood, with the noises of both models held at their
medians in the wider one's posterior. With free noises, a short series often lets a fit put its
process noise at zero, and gain far more than chi-square allows. p comes from series that are
simulated from the narrower model's posterior, its own noises included. Those are
fitted with the noises held as before, so the uncertainty of the noises counts too.
"""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np
from scipy.special import fdtrc, fdtri

from predprey.fitting.population import LOSS, X
from predprey.fitting.priors import Priors
from predprey.fitting.task import Task
from predprey.inference import ALPHA, simulated_p
from predprey.inference.cycle_shape import has_crashed
from predprey.inference.fitted import Fitted
from predprey.inference.gain_test import GainTest, Simulated
from predprey.inference.posterior import Chains, chains_of
from predprey.inference.prior_conflict import uncontradicted_priors
from predprey.inference.refit import POLISHED, Estimates, descend_from
from predprey.models.by_run import for_each_run
from predprey.models.failures import NoResult

FEWEST_SIMULATIONS = round(1 / ALPHA) - 1  # with fewer, p could never reach ALPHA
# An approximation may withhold a claim, but not make one. So even a run without simulations has so
# many for a test that is about to reject.
CONFIRMING_SIMULATIONS = 39
HINTS = 7  # draws from a posterior, as further starts
MOST_TRIES = 5  # for each simulation that is wanted


def f_test(task: Task, gain: float, further: int) -> float:
    """Return a rough p for a `gain` in the log-likelihood with free noises, by the F test.

    `task` is the wider fit's, with n values and k unknowns, of which the narrower model lacks
    `further`. On `further` and n - k degrees of freedom,

        F = (exp(2 gain / n) - 1) (n - k) / further.
    """
    values = len(task.predicted_logs)
    freedom = values - task.unknowns
    ratio = math.expm1(min(2 * max(gain, 0) / values, 700)) * freedom / further
    return float(fdtrc(further, freedom, ratio))


@dataclass(frozen=True)
class NestedTest(GainTest):
    """The likelihood-ratio test of a narrower model against a wider one, for a series.

    Both fits have their noises held at the same values. Without simulations, the F distribution
    stands in.
    """

    narrow: Fitted
    wide: Fitted
    simulated: Sequence[Simulated] = ()
    only_confirms: bool = False

    @property
    def gain(self) -> float:
        """The wider fit's log-likelihood less the narrower one's, and never under zero."""
        return max(self.narrow.objective - self.wide.objective, 0.0)

    @property
    def _degrees(self) -> tuple[int, int]:
        """The F distribution's degrees of freedom: the further unknowns, and the spare values."""
        wide = self.wide.task
        further = wide.unknowns - self.narrow.task.unknowns
        spare = self.wide.matched_values - wide.unknowns - len(wide.noises.names)
        return max(further, 1), max(spare, 1)

    def approximate_p(self) -> float:
        """Return the p of F = 2 gain / q, where the wider model has q further unknowns."""
        return float(fdtrc(*self._degrees, 2 * self.gain / self._degrees[0]))

    def approximate_critical(self, alpha: float) -> float:
        """Return the gain whose p by the F distribution is `alpha`."""
        return self._degrees[0] * float(fdtri(*self._degrees, 1 - alpha)) / 2

    def one_sided_p(self, name: str) -> float:
        """Return the p of so large a gain, with the parameter `name` off in the same direction.

        A simulation counts only if its estimate lies on the same side of the narrower model's value
        as the real estimate. Without simulations, this is half the two-sided p.
        """
        if not self.simulated:
            return self.p_value / 2
        value = self.narrow.parameters[name]
        side = self.wide.parameters[name] - value
        as_extreme = sum(
            simulation.gain >= self.gain
            for simulation in self.simulated
            if (simulation.estimates[name] - value) * side >= 0
        )
        return simulated_p(as_extreme, len(self.simulated))


@dataclass(frozen=True)
class Alternative:
    """The wider model of one or more tests, whose posterior sets the noises that they hold."""

    chains: Chains
    priors: Priors  # that all fits of the tests share

    @classmethod
    def of(cls, wide: Fitted, tested: Sequence[str], rng: np.random.Generator) -> "Alternative":
        """Return the alternative for tests of the `tested` parameters, with short chains sampled.

        A prior on a tested parameter would prejudge the test, so it is left out. So is one that the
        data contradict even under this model.
        """
        priors = {
            name: ends
            for name, ends in uncontradicted_priors(wide, rng).items()
            if name not in tested
        }
        return cls(chains_of(replace(wide, task=replace(wide.task, priors=priors)), rng), priors)

    @property
    def _free_noises(self) -> list[str]:
        return [name for name in self.chains.fitted.task.noises.names if name in self.chains.values]

    def held(
        self,
        fitted: Fitted,
        rng: np.random.Generator,
        hints: Sequence[Estimates],
        is_searched: bool = True,
    ) -> Fitted:
        """Return the model of `fitted`, fitted anew with the noises held and the shared priors.

        Each free noise is held at its median in the wider model's posterior. Descents start from
        the old estimates, the `hints` and a few draws from that posterior. `is_searched` adds a
        global search.
        """
        allows_aliases = fitted.task.allows_aliases or fitted.fit.aliased
        task = replace(
            fitted.task, priors=self.priors, uses_priors=True, allows_aliases=allows_aliases
        )
        for name in self._free_noises:
            task = task.holding(name, float(np.median(self.chains.values[name])))
        starts = [fitted.parameters, *hints, *self.chains.drawn(HINTS, rng)]
        if is_searched:
            return Fitted.search(task, rng).improved(starts)
        return Fitted.near(task, starts)

    def _truths(self, narrow: Fitted, count: int, rng: np.random.Generator) -> list[Estimates]:
        """Return draws from the narrower model's posterior with free noises, to simulate from.

        A wrong model inflates the noises, so they are scaled to give prediction errors of the size
        that the wider one has.
        """
        wide = self.chains.fitted
        noises = self._free_noises
        given = {name: ends for name, ends in narrow.task.given.items() if name not in noises}
        given |= {name: wide.task.given[name] for name in noises if name in wide.task.given}
        free = Fitted.near(replace(narrow.task, given=given), [narrow.parameters])
        if not free.is_ok:
            return []
        excess = max(free.objective - free.prior_cost - wide.objective, 0)
        factor = math.exp(-excess / wide.matched_values)
        draws = chains_of(free, rng).drawn(count, rng)
        return [draw | {name: factor * draw[name] for name in noises} for draw in draws]

    def simulated(self, test: NestedTest, count: int, rng: np.random.Generator) -> NestedTest:
        """Return the test with `count` series simulated from the narrower model, and their gains.

        Where `count` is too small for a test, CONFIRMING_SIMULATIONS are made to confirm the
        approximation. One that fails is drawn again, since the real series did not. If fewer than
        FEWEST_SIMULATIONS succeed, the test is returned as it was.
        """
        only_confirms = count < FEWEST_SIMULATIONS
        count = CONFIRMING_SIMULATIONS if only_confirms else count
        draws = self._truths(test.narrow, MOST_TRIES * count, rng)
        outcomes = []
        for truth in draws:
            if outcome := _simulate(test, truth, rng):
                outcomes.append(outcome)
            if len(outcomes) == count:
                break
        if len(outcomes) < FEWEST_SIMULATIONS:
            return test
        return NestedTest(test.narrow.improved(draws[:HINTS]), test.wide, outcomes, only_confirms)


def _lowest(task: Task, starts: Sequence[Estimates]) -> tuple[float, dict[str, float]]:
    ends = descend_from(task, np.array([task.point(start) for start in starts]), POLISHED)
    best = ends[ends[:, LOSS].argmin()]
    return best[LOSS], dict(zip(task.names, task.values(best[X:]).tolist(), strict=True))


def _simulate(test: NestedTest, truth: Estimates, rng: np.random.Generator) -> Simulated | None:
    """Return the gain on one series simulated at `truth`, or None if that fails.

    Descents suffice for the two fits, since they start from the truth.
    """
    try:
        counts = test.narrow.at(truth).simulated_counts(rng)
        narrow = test.narrow.task.with_counts(counts)
        wide = test.wide.task.with_counts(counts)
    except NoResult:
        return None
    if has_crashed(narrow.series, test.narrow.task.series):
        return None
    narrow_loss, estimates = _lowest(narrow, [truth, test.narrow.parameters])
    real = test.wide.parameters
    starts = [real | for_each_run(wide.model, start) for start in (estimates, truth)]
    wide_loss, estimates = _lowest(wide, [*starts, real])
    if not math.isfinite(narrow_loss + wide_loss):
        return None
    return Simulated(
        max(len(wide.predicted_logs) / 2 * math.log(narrow_loss / wide_loss), 0.0), estimates
    )


def nested_test(
    narrow: Fitted,
    wide: Fitted,
    values: Estimates,
    simulations: int,
    rng: np.random.Generator,
    confirmed_at: float = 0.0,
) -> NestedTest | None:
    """Return the test of `narrow` against `wide`, or None if a fit with held noises fails.

    `values` has the parameters at which the wider model is the narrower one, such as m = 0. With
    too few `simulations` for a test, the F distribution stands in. A few are then still made if its
    p is under `confirmed_at`.
    """
    alternative = Alternative.of(wide, [*values], rng)
    held_narrow = alternative.held(narrow, rng, [])
    held_wide = alternative.held(wide, rng, [{**held_narrow.parameters, **values}])
    if not (held_narrow.is_ok and held_wide.is_ok):
        return None
    test = NestedTest(held_narrow, held_wide)
    if simulations < FEWEST_SIMULATIONS and test.p_value >= confirmed_at:
        return test
    return alternative.simulated(test, simulations, rng)
