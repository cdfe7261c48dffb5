"""The designs that the planner tries: a baseline, and some factors varied around it."""

import itertools
from dataclasses import dataclass
from typing import Any

from predprey.studies.simulated.designs import Design

FACTORS = Design._fields[1:]


def named_design(values: dict[str, Any]) -> Design:
    words = (f"{name}={x if isinstance(x, str) else f'{x:.12g}'}" for name, x in values.items())
    return Design(" ".join(words), **values)


@dataclass(frozen=True)
class Sweep:
    baseline: Design
    levels: dict[str, list[int | float]]  # of each swept factor; the baseline's is one of them
    pairs: list[list[str]]  # of factors that are crossed

    def vary(self, **changes: float) -> Design:
        return named_design({x: getattr(self.baseline, x) for x in FACTORS} | changes)

    @property
    def designs(self) -> list[Design]:
        groups = [[], *([factor] for factor in self.levels), *self.pairs]
        designs = (
            self.vary(**dict(zip(group, values, strict=True)))
            for group in groups
            for values in itertools.product(*(self.levels[factor] for factor in group))
        )
        return list(dict.fromkeys(designs))
