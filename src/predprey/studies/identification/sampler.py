"""Drawing parameter sets whose dynamics meet Jost & Arditi's (2000) conditions."""

from collections import Counter
from collections.abc import Mapping
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from predprey.dynamics.equilibrium import find_equilibria
from predprey.kernels.solve import log_trajectories
from predprey.models.model import Model

DRAWS_AT_ONCE = 64
MAX_DRAWS = 20_000
POINTS_PER_PERIOD = 200


@dataclass(frozen=True)
class Conditions:
    ranges: Mapping[str, tuple[float, float]]
    start_below_equilibrium: tuple[float, float]
    max_equilibrium_ratio: float
    oscillations: int
    min_oscillation: float  # peak over the following trough, for an oscillation to be distinct
    min_predator_variation: float


class ParameterSet(NamedTuple):
    values: np.ndarray
    initial: np.ndarray
    equilibrium: np.ndarray
    eigenvalue: complex
    duration: float


def _draw(low: float, high: float, rng: np.random.Generator) -> np.ndarray:
    """Uniform in the logarithm, so that no unit is preferred; plainly uniform if it spans zero."""
    share = rng.random(DRAWS_AT_ONCE)
    return low * (high / low) ** share if low > 0 else low + (high - low) * share


def _end_of_oscillations(logs: np.ndarray, conditions: Conditions) -> int | None:
    """The index at which every species has passed the wanted number of distinct peaks, and the
    trough after the last of them."""
    ends = []
    for track in logs.T:
        rising = np.diff(track) > 0
        peaks = np.flatnonzero(rising[:-1] & ~rising[1:])[: conditions.oscillations] + 1
        troughs = np.flatnonzero(~rising[:-1] & rising[1:]) + 1
        if len(peaks) < conditions.oscillations or not (troughs > peaks[-1]).any():
            return None
        following = troughs[np.searchsorted(troughs, peaks)]
        if (track[peaks] - track[following]).min() < np.log(conditions.min_oscillation):
            return None
        ends.append(following[-1])
    return int(max(ends))


def _judge(model: Model, candidate: ParameterSet, conditions: Conditions) -> ParameterSet | str:
    """The candidate with its duration, or the first condition that it fails."""
    equilibrium, eigenvalue = candidate.equilibrium, candidate.eigenvalue
    if np.isnan(eigenvalue):
        return "a positive equilibrium (see parameter_ranges)"
    if eigenvalue.real >= 0 or eigenvalue.imag == 0:
        return "a stable focus (see parameter_ranges)"
    if equilibrium.max() > conditions.max_equilibrium_ratio * equilibrium.min():
        return "equilibria of similar size (see max_equilibrium_ratio)"
    # Far from the equilibrium a cycle can take much longer than near it.
    periods = 3 * conditions.oscillations + 1
    times = np.linspace(0, periods * 2 * np.pi / eigenvalue.imag, periods * POINTS_PER_PERIOD)
    logs = log_trajectories(model, candidate.values, np.log(candidate.initial), times)[0]
    end = _end_of_oscillations(logs, conditions)
    if end is None:
        return "distinct oscillations (see oscillations and min_oscillation)"
    if np.ptp(logs[: end + 1, -1]) < np.log(conditions.min_predator_variation):
        return "enough variation of the predator (see min_predator_variation)"
    return candidate._replace(duration=float(times[end]))


def draw_parameter_set(
    model: Model, conditions: Conditions, rng: np.random.Generator
) -> ParameterSet:
    typical = np.array([model.example.get(name, 1.0) for name in model.initial_names])
    rejections: Counter[str] = Counter()
    while rejections.total() < MAX_DRAWS:
        values = np.column_stack([_draw(*conditions.ranges[x], rng) for x in model.parameters])
        below = rng.uniform(*conditions.start_below_equilibrium, (len(values), len(typical)))
        abundances, eigenvalues = find_equilibria(model, values, typical)
        for row in zip(values, abundances / below, abundances, eigenvalues, strict=True):
            verdict = _judge(model, ParameterSet(*row, duration=np.nan), conditions)
            if isinstance(verdict, ParameterSet):
                return verdict
            rejections[verdict] += 1
    condition, count = rejections.most_common(1)[0]
    raise ValueError(
        f"None of {rejections.total()} parameter sets drawn for {model.name} met every condition. "
        f"The one that rejects most ({count / rejections.total():.0%}) is {condition}. "
        "Change that setting or the parameter ranges in the config."
    )
