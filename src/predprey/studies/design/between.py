"""Truths between the rivals, for a plan whose config describes only the rivals themselves."""

import contextlib
import itertools
from collections.abc import Mapping
from dataclasses import replace

import numpy as np

from predprey.models.held_inputs import with_inputs_held
from predprey.models.model import Model
from predprey.models.special_cases import finite_values, has_same_rates
from predprey.simulation.seeds import generator_for
from predprey.studies.engine.by_value import Equations
from predprey.studies.simulated.sampler import (
    ParameterSet,
    Rejected,
    SetConditions,
    complete_set,
    draw_parameter_set,
    set_at,
)
from predprey.studies.simulated.sets import DrawParameterSets

MOST_ATTEMPTS = 100
Values = dict[str, float]


def moved_to(model: Model, values: Values, name: str, value: float, point: np.ndarray) -> Values:
    """The parameters with the exponent `name` at another value, and the same rates at `point`.

    Under Hassell and Varley's response, a then takes up the factor P^m. The parameter and the
    species are found by trying each. If none serves, the other parameters stay as they are.
    """
    changed = values | {name: value}
    others = [other for other in model.parameters if other != name]
    for other, abundance, sign in itertools.product(others, point, (1, -1)):
        candidate = changed | {other: values[other] * abundance ** (sign * (value - values[name]))}
        if has_same_rates(model, values, candidate, point.tolist()):
            return candidate
    return changed


class DrawBetweenRivals(DrawParameterSets):
    """Sets of the wider model. Each is a rival's own set, with its equilibrium, start and duration,
    whose exponent is moved up to halfway towards another rival."""

    rivals: list[tuple[Equations, SetConditions]]  # the true ones, which take turns
    parameter: str
    places: Mapping[str, float]  # of all rivals

    @classmethod
    def rule(cls) -> str:
        return DrawParameterSets.rule()

    def _exponent_near(self, place: float, rng: np.random.Generator) -> float:
        ordered = sorted({*self.places.values()})
        index = ordered.index(place)
        below, above = ordered[max(index - 1, 0)], ordered[min(index + 1, len(ordered) - 1)]
        return rng.uniform((place + below) / 2, (place + above) / 2)

    def draw_one(self, number: int) -> ParameterSet:
        rival, conditions = self.rivals[number % len(self.rivals)]
        rng = generator_for(self.seed, "set", self.model.name, number)
        wider, place = with_inputs_held(self.model, self.usual_inputs), self.places[rival.name]
        conditions = conditions.for_set(number // len(self.rivals))
        for _ in range(MOST_ATTEMPTS):
            base = draw_parameter_set(with_inputs_held(rival, self.usual_inputs), conditions, rng)
            values = dict(zip(rival.parameters, base.values.tolist(), strict=True))
            values |= finite_values({self.parameter: place})
            exponent = self._exponent_near(place, rng)
            moved = moved_to(wider, values, self.parameter, exponent, base.typical)
            candidate = set_at(wider, [moved[name] for name in wider.parameters], base)
            # The damping is what the exponent changes, so it cannot be held to the rival's range.
            freed = replace(conditions, duration=base.duration, damping=(), saturation=())
            with contextlib.suppress(Rejected):
                return complete_set(wider, candidate, freed)
        raise ValueError(
            f"No set near those of {rival.name} has the dynamics that the config asks for. Set "
            "dynamics to any."
        )
