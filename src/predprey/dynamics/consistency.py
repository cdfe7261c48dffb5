"""The four criteria of logical consistency in Kuang (2002, section 2).

A model file does not say which species are alike, patches or classes, so its equations decide:

- Two species are *twins* if, with every parameter at 1, swapping them changes nothing.
- Twins are *patches* if each flows into the other.
- Other species are *classes* if a term leaves the equation of one and enters the other's.
- Species are *linked* if, with all others absent, one affects the other.

Each criterion is then searched for a counter-example. Finding none is no proof.
"""

import itertools
from collections.abc import Iterable, Iterator

import numpy as np
import sympy
from scipy.sparse.csgraph import connected_components

from predprey.dynamics.probe import probe, states_around, typical_state, typical_values
from predprey.dynamics.properties import Property
from predprey.models.model import Model, without_delays

CRITERIA = {
    "1": "two identical species behave as one",
    "2": "parts of the web with no link between them are independent",
    "3": "two identical patches feed a predator as one does",
    "4": "crowding counts every class of a species",
}
STATES = 3
ABSENT = 1e-100  # not zero, at which a ratio is undefined
Pair = tuple[int, int]


def _differ(first: np.ndarray, second: np.ndarray) -> bool:
    return not np.allclose(first, second, rtol=1e-9, atol=1e-30, equal_nan=True)


def _changed(state: np.ndarray, species: Iterable[int], to: float | np.ndarray) -> np.ndarray:
    changed = state.copy()
    changed[list(species)] = to
    return changed


def _terms(formula: sympy.Expr) -> set[sympy.Expr]:
    """With brackets multiplied out, but not those within a denominator or a function."""
    expanded = (sympy.expand_mul(term, deep=False) for term in sympy.Add.make_args(formula))
    return {term for part in expanded for term in sympy.Add.make_args(part)}


class _Web:
    def __init__(self, model: Model) -> None:
        self.model, self.all = model, set(range(len(model.species)))
        self.pairs = list(itertools.combinations(sorted(self.all), 2))
        # Nudged, so that no two parameters are equal, and none is switched off.
        values = typical_values(model)
        self.values = states_around(np.where(values == 0, 0.1, values), 1, 0.1)[0]
        self.states = states_around(typical_state(model), STATES, 1.0)
        self.ones = np.ones(len(values))
        self.states_at_one = states_around(np.ones(len(self.all)), STATES, 1.0)

    def rates(self, values: np.ndarray, state: np.ndarray) -> np.ndarray:
        return np.array([float(probe(self.model, x, values, state)) for x in self.model.equations])

    def only(self, state: np.ndarray, present: Iterable[int]) -> np.ndarray:
        return _changed(state, self.all - set(present), ABSENT)

    def named(self, species: Iterable[int]) -> str:
        return " and ".join(self.model.species[i] for i in sorted(species))

    def are_twins(self, pair: Pair) -> bool:
        order = np.arange(len(self.all))
        order[list(pair)] = pair[::-1]
        return not any(
            _differ(self.rates(self.ones, x[order]), self.rates(self.ones, x)[order])
            for x in self.states_at_one
        )

    def flows(self, source: int, target: int) -> bool:
        """A term of eating does not count, since it vanishes with the eater."""
        leaving, entering = (
            _terms(-self.model.equations[source]),
            _terms(self.model.equations[target]),
        )
        empty = _changed(self.states[0], [target], ABSENT)
        return any(
            float(probe(self.model, term, self.values, empty)) > ABSENT**0.2
            for term in leaving & entering
        )

    def affects(self, causes: Iterable[int], affected: list[int], state: np.ndarray) -> bool:
        without = _changed(state, causes, ABSENT)
        return _differ(*(self.rates(self.values, x)[affected] for x in (state, without)))

    def splits_matter(self, pair: Pair, are_patches: bool) -> Iterator[str]:
        """A patch has its own room, so there the twins' growth when alone is left out."""
        others = sorted(self.all - set(pair))

        def lumped(state: np.ndarray) -> np.ndarray:
            rates = self.rates(self.ones, state)
            alone = self.rates(self.ones, self.only(state, pair))[list(pair)].sum()
            return np.append(rates[others], rates[list(pair)].sum() - are_patches * alone)

        names = [*(self.model.species[i] for i in others), "their sum"]
        for state in self.states_at_one:
            total = state[list(pair)].sum()
            even, uneven = (
                lumped(_changed(state, pair, total * np.array(x))) for x in ([0.5, 0.5], [0.9, 0.1])
            )
            for name, first, second in zip(names, even, uneven, strict=True):
                if abs(first - second) > 1e-9 * (1 + abs(first)):
                    yield (
                        f"with all parameters 1, the rate of {name} goes from {first:.3g} to "
                        f"{second:.3g} as the same total of {self.named(pair)} is split 9:1, "
                        "not evenly"
                    )

    def parts(self) -> Iterator[tuple[list[int], set[int]]]:
        """Each part that the web falls into, whole or less one species, and the rest of it."""
        links = np.zeros((len(self.all),) * 2, dtype=bool)
        for i, j in itertools.permutations(self.all, 2):
            links[i, j] = self.affects([i], [j], self.only(self.states[0], (i, j)))
        for present in map(sorted, [self.all, *(self.all - {i} for i in self.all)]):
            if len(present) > 1:
                count, labels = connected_components(links[np.ix_(present, present)], False)
                for label in range(count) if count > 1 else ():
                    part = np.array(present)[labels == label].tolist()
                    yield part, set(present) - set(part)

    def dependence(self, part: list[int], rest: set[int]) -> Iterator[str]:
        if any(self.affects(rest, part, self.only(x, [*part, *rest])) for x in self.states):
            yield f"{self.named(part)} feel {self.named(rest)}, although no link joins them"

    def crowding(self, pair: Pair) -> tuple[bool, bool]:
        """Whether the two classes' joint growth, when alone, bends with either, and with both."""
        total = without_delays(sympy.Add(*(self.model.equations[i] for i in pair)))
        first, second = (self.model.species_symbols[i] for i in pair)
        state = self.only(self.states[0], pair)
        bends = [
            abs(float(probe(self.model, total.diff(*by), self.values, state))) > 1e-30
            for by in ((first, first), (second, second), (first, second))
        ]
        return any(bends), bends[-1]


def examine_consistency(model: Model) -> list[Property]:
    """A criterion does not apply to a model that has nothing for it to be about."""
    web = _Web(model)
    flows = {pair: (web.flows(*pair), web.flows(*pair[::-1])) for pair in web.pairs}
    twins = [pair for pair in web.pairs if web.are_twins(pair)]
    patches = [pair for pair in twins if all(flows[pair])]
    classes = {x: web.crowding(x) for x in web.pairs if any(flows[x]) and x not in patches}
    searches: dict[str, list[Iterable[str]]] = {
        "1": [web.splits_matter(pair, False) for pair in twins if pair not in patches],
        "2": [web.dependence(*split) for split in web.parts()],
        "3": [web.splits_matter(pair, True) for pair in patches],
        "4": [
            [] if is_shared else [f"the classes {web.named(pair)} do not crowd each other"]
            for pair, (is_crowded, is_shared) in classes.items()
            if is_crowded
        ],
    }
    first = {number: next(itertools.chain(*own), "") for number, own in searches.items()}
    return [Property(x, not text if searches[x] else None, text) for x, text in first.items()]
