"""Drawing parameter sets with the kind of dynamics asked for. The conditions for a stable focus
are those of Jost & Arditi (2000)."""

from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from predprey.dynamics.cycles import end_of_oscillations, settles_on_a_cycle
from predprey.dynamics.equilibrium import find_equilibria
from predprey.kernels.solve import log_trajectories
from predprey.models.model import Model

DRAWS_AT_ONCE = 64
MAX_DRAWS = 20_000
MAX_DRAWS_IN_A_BAND = 100_000  # only 1 ratio-dependent draw in some thousands is weakly damped
POINTS_PER_PERIOD = 200
RETURN_TIMES = 5  # the length of a series that has no oscillations to go by


@dataclass(frozen=True)
class SetConditions:
    ranges: Mapping[str, tuple[float, float]]  # of every parameter, and of any initial abundances
    start_below_equilibrium: tuple[float, float]
    max_equilibrium_ratio: float
    oscillations: int
    min_oscillation: float  # peak over the following trough, for an oscillation to be distinct
    min_predator_variation: float
    dynamics: str = "stable_focus"
    duration: float | str = "auto"
    # Each is empty, a least value, or a least and a greatest one.
    damping: tuple[float, ...] = ()
    saturation: tuple[float, ...] = ()
    draws: tuple[Mapping[str, float], ...] = ()  # that the sets take in turn, in place of `ranges`

    def for_set(self, number: int) -> "SetConditions":
        """These conditions, with the draw whose turn it is in place of the ranges."""
        if not self.draws:
            return self
        draw = self.draws[number % len(self.draws)]
        return replace(self, ranges={name: (value, value) for name, value in draw.items()})


class ParameterSet(NamedTuple):
    values: np.ndarray
    initial: np.ndarray
    equilibrium: np.ndarray
    eigenvalue: complex
    duration: float

    @property
    def typical(self) -> np.ndarray:
        """The abundances at the equilibrium, or at the start where there is none."""
        return np.where(np.isfinite(self.equilibrium), self.equilibrium, self.initial)


class Rejected(Exception):
    """Holds the condition that a draw fails."""


def _draw(low: float, high: float, rng: np.random.Generator) -> np.ndarray:
    """Uniform in the logarithm, so that no unit is preferred; plainly uniform if it spans zero."""
    share = rng.random(DRAWS_AT_ONCE)
    return low * (high / low) ** share if low > 0 else low + (high - low) * share


def damping_of(real: ArrayLike, imaginary: ArrayLike) -> np.ndarray:
    """Of an eigenvalue. It has no unit, and is infinite without oscillations."""
    with np.errstate(divide="ignore", invalid="ignore"):
        return 0.0 - np.divide(real, imaginary)


def saturation_of(parameters: Any) -> Any:
    """In the paper's models, the share of time that a predator at equilibrium spends handling."""
    return parameters["h"] * parameters["mu"] / parameters["e"]


def _is_within(value: float, limits: tuple[float, ...]) -> bool:
    return all(value >= low for low in limits[:1]) and all(value < high for high in limits[1:])


def _check_shape(model: Model, candidate: ParameterSet, conditions: SetConditions) -> None:
    damping = damping_of(candidate.eigenvalue.real, candidate.eigenvalue.imag)
    if not _is_within(float(damping), conditions.damping):
        raise Rejected("the range of damping (see damping)")
    if conditions.saturation:
        saturation = saturation_of(dict(zip(model.parameters, candidate.values, strict=True)))
        if not _is_within(saturation, conditions.saturation):
            raise Rejected("the range of saturation (see saturation)")


def _check_equilibrium(candidate: ParameterSet, conditions: SetConditions) -> None:
    equilibrium, eigenvalue = candidate.equilibrium, candidate.eigenvalue
    is_all_given = conditions.duration != "auto" and np.isfinite(candidate.initial).all()
    if np.isnan(eigenvalue) and not (conditions.dynamics == "any" and is_all_given):
        raise Rejected(
            "a positive equilibrium (to do without, set dynamics to any, set duration, and give "
            "the initial abundances under parameter_ranges)"
        )
    if conditions.dynamics == "any":
        return
    if conditions.dynamics == "stable_focus" and (eigenvalue.real >= 0 or eigenvalue.imag == 0):
        raise Rejected("a stable focus (for a model that has none, set dynamics to any)")
    if conditions.dynamics == "limit_cycle" and (eigenvalue.real <= 0 or eigenvalue.imag == 0):
        raise Rejected("an unstable focus, for a limit cycle to surround (see dynamics)")
    if equilibrium.max() > conditions.max_equilibrium_ratio * equilibrium.min():
        raise Rejected("equilibria of similar size (see max_equilibrium_ratio)")


def _path(model: Model, candidate: ParameterSet, times: np.ndarray) -> np.ndarray:
    return log_trajectories(model, candidate.values, np.log(candidate.initial), times)[0]


def _duration(model: Model, candidate: ParameterSet, conditions: SetConditions) -> float:
    if conditions.duration != "auto":
        return float(conditions.duration)
    eigenvalue = candidate.eigenvalue
    if eigenvalue.imag > 0:
        # Far from the equilibrium a cycle can take much longer than near it.
        periods = 3 * conditions.oscillations + 1
        times = np.linspace(0, periods * 2 * np.pi / eigenvalue.imag, periods * POINTS_PER_PERIOD)
        logs = _path(model, candidate, times)
        if end := end_of_oscillations(logs, conditions.oscillations, conditions.min_oscillation):
            return float(times[end])
    if conditions.dynamics != "any":
        raise Rejected("distinct oscillations (see oscillations and min_oscillation)")
    return RETURN_TIMES / abs(eigenvalue)


def complete_set(model: Model, candidate: ParameterSet, conditions: SetConditions) -> ParameterSet:
    _check_equilibrium(candidate, conditions)
    _check_shape(model, candidate, conditions)
    duration = _duration(model, candidate, conditions)
    logs = _path(model, candidate, np.linspace(0, duration, 2 * POINTS_PER_PERIOD))
    if not (np.abs(logs) < 100).all():
        raise Rejected("a positive, finite solution (see duration)")
    variation = np.exp(np.ptp(logs[:, -1]))
    if conditions.dynamics != "any" and variation < conditions.min_predator_variation:
        raise Rejected("enough variation of the predator (see min_predator_variation)")
    if conditions.dynamics == "limit_cycle":
        period = 2 * np.pi / candidate.eigenvalue.imag
        if not settles_on_a_cycle(model, candidate.values, candidate.initial, period):
            raise Rejected("settling on a limit cycle (see dynamics)")
    return candidate._replace(duration=duration)


def set_at(model: Model, values: Sequence[float], like: ParameterSet) -> ParameterSet:
    """A set with these values, and with the start and the duration of another."""
    abundances, eigenvalues = find_equilibria(model, np.array([values]), like.typical)
    return like._replace(
        values=np.array(values), equilibrium=abundances[0], eigenvalue=eigenvalues[0]
    )


def draw_parameter_set(
    model: Model, conditions: SetConditions, rng: np.random.Generator
) -> ParameterSet:
    ranges, starts = conditions.ranges, model.initial_names
    typical = np.array([ranges.get(x, [model.example.get(x, 1.0)])[0] for x in starts])
    rejections: Counter[str] = Counter()
    is_narrow = len(conditions.damping) == 2 or conditions.saturation
    while rejections.total() < (MAX_DRAWS_IN_A_BAND if is_narrow else MAX_DRAWS):
        values = np.column_stack([_draw(*ranges[name], rng) for name in model.parameters])
        below = rng.uniform(*conditions.start_below_equilibrium, (len(values), len(typical)))
        abundances, eigenvalues = find_equilibria(model, values, typical)
        initial = abundances / below
        for i, name in enumerate(starts):
            if name in ranges:
                initial[:, i] = _draw(*ranges[name], rng)
        for row in zip(values, initial, abundances, eigenvalues, strict=True):
            try:
                return complete_set(model, ParameterSet._make([*row, np.nan]), conditions)
            except Rejected as condition:
                rejections[str(condition)] += 1
    reason, count = rejections.most_common(1)[0]
    raise ValueError(
        f"None of {rejections.total()} parameter sets drawn for {model.name} met every condition. "
        f"The one that rejects most ({count / rejections.total():.0%}) is {reason}. "
        "Change that setting, or parameter_ranges, in the config."
    )
