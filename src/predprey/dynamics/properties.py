"""The properties A to E that Kuang (2002, section 3) asks of a credible predator-prey model.

Each is searched for a counter-example at the model's typical parameters. Finding none is no proof.
"""

import itertools
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np
import sympy

from predprey.dynamics.probe import probe, states_around, typical_state, typical_values
from predprey.kernels.solve import log_trajectories
from predprey.models.model import Model, without_delays

STATEMENTS = {
    "A": "predators have a negative effect on prey",
    "B": "prey have a positive effect on predators",
    "C": "predators have a finite appetite and a finite per-capita growth rate",
    "D": "where prey are scarce relative to predators, predator growth falls with predator density",
    "E": "abundances stay positive, and end up within one bound",
}
VERDICTS = {True: "holds", False: "fails", None: "does not apply"}
STATES = 60
NEGLIGIBLE = 1e-45
FAR = 1e3  # times the typical abundance


class Property(NamedTuple):
    letter: str
    holds: bool | None  # None where the model has nothing for it to be about
    counter_example: str


class _Examiner:
    def __init__(self, model: Model) -> None:
        self.model, self.values, self.typical = model, typical_values(model), typical_state(model)
        self.states = [self.typical, *states_around(self.typical, STATES, 5)]

    def value(self, expression: sympy.Expr, state: np.ndarray) -> sympy.Expr:
        return probe(self.model, expression, self.values, state)

    def effects(self, of: int, on: int, states: list[np.ndarray]) -> np.ndarray:
        """On a per-capita growth rate, of a relative rise in one abundance."""
        cause = self.model.species_symbols[of]
        slope = cause * without_delays(self.model.per_capita_rates[on]).diff(cause)
        values = np.array([float(self.value(slope, state)) for state in states])
        return np.where(np.abs(values) < NEGLIGIBLE, 0.0, values)

    def place(self, state: np.ndarray) -> str:
        return ", ".join(f"{x} = {n:.3g}" for x, n in zip(self.model.species, state, strict=True))

    def moved(self, state: np.ndarray, species: int, factor: float) -> np.ndarray:
        return state * np.where(np.arange(len(state)) == species, factor, 1.0)

    def links(self) -> list[tuple[int, int]]:
        """(prey, predator) pairs: by order for two species, else by their usual effects."""
        count = len(self.typical)
        if count == 2:
            return [(0, 1)]
        return [
            (prey, predator)
            for prey, predator in itertools.permutations(range(count), 2)
            if np.mean(self.effects(predator, prey, self.states) < 0) > 0.5
            and np.mean(self.effects(prey, predator, self.states) > 0) > 0.5
        ]

    def wrong_effects(self, of: int, on: int, sign: int, states: list[np.ndarray]) -> Iterator[str]:
        """An effect may level off to nothing in places, but not everywhere."""
        effects, names = sign * self.effects(of, on, states), self.model.species
        for state, effect in zip(states, effects, strict=True):
            if effect < 0 or not (effects > 0).any():
                verb = "does not change" if effect == 0 else "raises" if sign < 0 else "lowers"
                yield f"at {self.place(state)}, more {names[of]} {verb} the growth of {names[on]}"

    def endless_appetites(self, prey: int, predator: int) -> Iterator[str]:
        change, names = self.model.equations[prey], self.model.species
        plenty = [self.moved(self.typical, prey, factor) for factor in (1e12, 1e16)]
        eaten = [
            (self.value(change, self.moved(x, predator, 1e-300)) - self.value(change, x))
            / x[predator]
            for x in plenty
        ]
        growth = [self.value(self.model.per_capita_rates[predator], state) for state in plenty]
        for what, pair in ("intake", eaten), ("growth rate", growth):
            low, high = map(float, pair)
            if high > low + 0.05 * abs(low):
                yield (
                    f"the {what} of one {names[predator]} rises from {low:.3g} to {high:.3g} "
                    f"as {names[prey]} goes from {plenty[0][prey]:.3g} to {plenty[1][prey]:.3g}"
                )

    def escapes(self) -> Iterator[str]:
        model, count = self.model, len(self.typical)
        for i, state in itertools.product(range(count), self.states[:20]):
            edge = self.moved(state, i, 1e-200)
            if float(self.value(model.equations[i], edge)) < -1e-12 * self.typical[i]:
                yield f"at {self.place(self.moved(state, i, 0))}, {model.species[i]} still falls"
        rates = [
            [float(self.value(x, state)) for x in model.per_capita_rates] for state in self.states
        ]
        slow = np.nanmin(np.nanmedian(np.abs(rates), axis=0)) or 1.0
        starts = [self.typical, *(self.moved(self.typical, i, 30 * FAR) for i in range(count))]
        times = np.linspace(0, 300 / slow, 1201)
        paths = log_trajectories(
            model, np.tile(self.values, (len(starts), 1)), np.log(starts), times
        )
        for start, path in zip(starts, paths - np.log(self.typical), strict=True):
            solved = path[np.isfinite(path).all(axis=1)]
            late = solved[len(solved) * 3 // 4 :]
            if late.max() > np.log(FAR) and (len(solved) > 1 or start is self.typical):
                name = model.species[int(late.max(axis=0).argmax())]
                yield f"from {self.place(start)}, {name} ends above {FAR:g} times its usual level"


def examine_properties(model: Model) -> list[Property]:
    examiner = _Examiner(model)
    states, links = examiner.states, examiner.links()

    def scarce(prey: int, predator: int) -> list[np.ndarray]:
        ratio = 0.01 * examiner.typical[prey] / examiner.typical[predator]
        return [examiner.moved(x, prey, ratio * x[predator] / x[prey]) for x in states]

    failures = {
        "A": (x for i, j in links for x in examiner.wrong_effects(j, i, -1, states)),
        "B": (x for i, j in links for x in examiner.wrong_effects(i, j, 1, states)),
        "C": (x for i, j in links for x in examiner.endless_appetites(i, j)),
        "D": (x for i, j in links for x in examiner.wrong_effects(j, j, -1, scarce(i, j))),
        "E": examiner.escapes(),
    }
    first = {letter: next(found, "") for letter, found in failures.items()}
    return [Property(x, not text if links or x == "E" else None, text) for x, text in first.items()]
