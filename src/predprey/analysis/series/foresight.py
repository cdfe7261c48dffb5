"""The interval of m that a verdict would give, cheaply enough to simulate many experiments.

It follows `analyse`: the tail areas of the likelihood ratio, averaged over the mechanisms by their
weights. But it knows the true noises, starts from the true parameters, and has a coarser grid.
"""

import contextlib
import math
from collections.abc import Iterator, Mapping
from typing import NamedTuple

import numpy as np
from scipy.special import fdtri

from predprey.analysis.ranking import CLEARLY_WORSE
from predprey.analysis.series.mechanism_fits import question_under
from predprey.analysis.series.question import FILTER, SeriesQuestion
from predprey.fitting.stages import Phase
from predprey.fitting.task import Task
from predprey.inference import ALPHA
from predprey.inference.aicc import corrected_deviance
from predprey.inference.cycle_shape import scales_of
from predprey.inference.error_choice import Laws
from predprey.inference.profile import profile_on_grid
from predprey.inference.tail_areas import TailAreas
from predprey.inference.weighting import support
from predprey.models.failures import NoResult
from predprey.models.special_cases import Bridge
from predprey.models.with_mechanism import NotApplicable

# In steps from the first rival to the last. They fill the lanes of one descent.
GRID = np.array(
    [-1, -0.4, -0.15, 0, 0.125, 0.25, 0.375, 0.5, 0.625, 0.75, 0.875, 1, 1.2, 1.5, 2, 3]
)
# Thrice the rounds and five times the steps moved no width by over 1%, in 32 experiments.
ROUGH = Phase("foreseen", 12, 2e-3, 40.0, 5e-4)


class Foreseen(NamedTuple):
    """The limits of m that a verdict would give, and whether a mechanism would fit far better."""

    low: float
    high: float
    needs_mechanism: bool


class _Profile(NamedTuple):
    areas: TailAreas
    aicc: float


def _profile(task: Task, bridge: Bridge, truth: Mapping[str, float]) -> _Profile:
    name, unknowns, values = bridge.parameter, task.unknowns, len(task.predicted_logs)
    for noise in task.noises.names:
        task = task.holding(noise, truth[noise])
    ends = task.values(np.array(task.scaled.space[:2]))[:, task.names.index(name)]
    first, last = min(bridge.places.values()), max(bridge.places.values())
    grid = np.unique((first + (last - first) * GRID).clip(*ends))
    losses = profile_on_grid(task, name, grid, [truth], stage=ROUGH)
    if not math.isfinite(least := losses.min()):
        raise NoResult("no fit succeeded")
    critical = float(fdtri(1, max(values - unknowns, 1), 1 - ALPHA)) / 2
    aicc = float(corrected_deviance(2 * least, unknowns, values))
    return _Profile(TailAreas.of_profile(grid, (losses - least) / critical, grid[0]), aicc)


def _with_mechanisms(
    question: SeriesQuestion, bridge: Bridge, laws: Laws, truth: Mapping[str, float]
) -> Iterator[_Profile]:
    scales = scales_of(question.case.series)
    for mechanism in question.mechanisms:
        with contextlib.suppress(NotApplicable, NoResult):  # a verdict would not try it either
            task = question_under(question, mechanism, scales).task(bridge.model.name, FILTER, laws)
            yield _profile(task, bridge, {**mechanism.typical(scales, 0.5), **truth})


def foresee(question: SeriesQuestion, laws: Laws, truth: Mapping[str, float]) -> Foreseen:
    """The interval of m for one simulated experiment. `truth` has the wider model's parameters, its
    noises, and those of any true mechanism."""
    bridge = question.bridge
    assert bridge
    plain = _profile(question.task(bridge.model.name, FILTER, laws), bridge, truth)
    every = [plain, *_with_mechanisms(question, bridge, laws, truth)]
    scores = np.array([profile.aicc for profile in every])
    areas = TailAreas.averaged([profile.areas for profile in every], support(scores).tolist())
    low, high = areas.limits()
    high = float(areas.values[-1]) if math.isnan(high) else high
    return Foreseen(low, high, bool(plain.aicc - scores.min() > CLEARLY_WORSE))
