"""Sets of Hassell-Varley II that differ in m, and share their equilibrium, start and eigenvalue."""

import contextlib

import numpy as np
from scipy.optimize import brentq

from predprey.simulation.seeds import generator_for
from predprey.studies.engine.by_value import Equations
from predprey.studies.simulated.sampler import (
    ParameterSet,
    Rejected,
    complete_set,
    draw_parameter_set,
    saturation_of,
)
from predprey.studies.simulated.sets import DrawParameterSets

MOST_TRIES = 300
_SATURATIONS = np.linspace(0.001, 0.999, 500)


def with_exponent(p: dict[str, float], drawn: ParameterSet, m: float) -> dict[str, float]:
    """From the parameters of a `holling2` set. The equilibrium fixes K, e and r / mu. The
    predator's saturation then gives the same damping, and the unit of time the same period."""
    prey, predator = drawn.equilibrium
    crowding, size = prey / p["K"], abs(drawn.eigenvalue)

    def trace_and_determinant(saturation: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        own_prey = p["r"] * (saturation * (1 - crowding) - crowding)
        gain = p["mu"] * (1 - saturation)
        loss = p["r"] * (1 - crowding) * (1 - m * (1 - saturation))
        return own_prey - m * gain, gain * (loss - m * own_prey)

    def mismatch(saturation: np.ndarray) -> np.ndarray:
        trace, determinant = trace_and_determinant(saturation)
        return trace / (2 * np.sqrt(determinant)) - drawn.eigenvalue.real / size

    crossings = np.flatnonzero(np.diff(np.sign(mismatch(_SATURATIONS))))
    if not len(crossings):
        raise Rejected("the same damping")
    nearest = crossings[np.abs(_SATURATIONS[crossings] - saturation_of(p)).argmin()]
    saturation = brentq(mismatch, *_SATURATIONS[nearest : nearest + 2])
    speed = size / np.sqrt(trace_and_determinant(saturation)[1])
    eaten = speed * p["mu"] / p["e"]  # by one predator at the equilibrium
    return p | {
        "r": speed * p["r"],
        "mu": speed * p["mu"],
        "h": saturation / eaten,
        "a": eaten * predator**m / (prey * (1 - saturation)),
        "m": m,
    }


class DrawAlikeSets(DrawParameterSets):
    """The sets take the exponents in turn, and each round of them comes from one draw."""

    prey_dependent: Equations
    exponents: list[float]

    def _round(self, drawn: ParameterSet) -> list[ParameterSet]:
        given = dict(zip(self.prey_dependent.parameters, drawn.values, strict=True))
        sets = []
        for m in self.exponents:
            own = with_exponent(given, drawn, m)
            values = np.array([own[name] for name in self.model.parameters])
            sets.append(complete_set(self.model, drawn._replace(values=values), self.conditions))
        return sets

    def draw_one(self, number: int) -> ParameterSet:
        round_number, place = divmod(number, len(self.exponents))
        rng = generator_for(self.seed, "alike sets", round_number)
        for _ in range(MOST_TRIES):
            drawn = draw_parameter_set(self.prey_dependent, self.conditions, rng)
            with contextlib.suppress(Rejected):
                return self._round(drawn)[place]
        raise ValueError(
            f"None of {MOST_TRIES} sets of holling2 keeps its equilibrium and damping at every "
            "exponent. Widen its parameter_ranges, or lower damping."
        )
