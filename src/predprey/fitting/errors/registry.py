"""The filter's laws of observation error by name, and by number for the compiled code."""

import importlib
from collections.abc import Callable, Sequence
from dataclasses import replace

import numpy as np

from predprey.fitting.errors.law import Evidence, Law, Weigh
from predprey.fitting.errors.names import AUTO, BY_SPECIES, DEFAULT, MODULES
from predprey.kernels.cache import compiled, entry_point
from predprey.kernels.lanes import LANES, Lanes, floats, new_row, spread
from predprey.models.yaml_file import suggest

LAWS: dict[str, Law] = {
    name: getattr(importlib.import_module(module), name.upper()) for name, module in MODULES.items()
}
_WEIGHERS = list(dict.fromkeys(law.weigh for law in LAWS.values() if law.weigh))


def find_law(name: str, process_errors: str = DEFAULT) -> Law:
    if not isinstance(name, str) or name not in LAWS:
        raise ValueError(f"Unknown errors {name!r}. {suggest(name, [*LAWS, AUTO])}")
    return (
        replace(LAWS[name], has_process_by_species=True)
        if process_errors == BY_SPECIES
        else LAWS[name]
    )


def number_of(law: Law) -> int:
    return _WEIGHERS.index(law.weigh) if law.weigh else 0


def _by_number(weighers: Sequence[Weigh], first_number: int) -> Callable[..., Evidence]:
    """Nested choices, since numba cannot cache code that is handed a function to call."""
    first = weighers[0]

    @compiled
    def last(law: int, mean: Lanes, variance: Lanes, log_count: float, count: float) -> Evidence:
        return first(mean, variance, log_count, count)

    if len(weighers) == 1:
        return last
    others = _by_number(weighers[1:], first_number + 1)

    @compiled
    def choose(law: int, mean: Lanes, variance: Lanes, log_count: float, count: float) -> Evidence:
        if law == first_number:
            return first(mean, variance, log_count, count)
        return others(law, mean, variance, log_count, count)

    return choose


weigh = _by_number(_WEIGHERS, 0)


@entry_point
def _weigh_rows(law: int, given: np.ndarray, out: np.ndarray) -> None:
    row = new_row(3)
    for i in range(len(given)):
        found = weigh(law, spread(given[i, 0]), spread(given[i, 1]), given[i, 2], given[i, 3])
        row[0], row[1], row[2] = found.cost.value, found.score.value, found.weight.value
        for j in range(3):
            out[i, j] = floats(row)[j * LANES]


def weigh_counts(law: Law, *arguments: np.ndarray | float) -> np.ndarray:
    """The cost, the score and the weight, for the arguments of `Weigh` as arrays."""
    given = np.column_stack(np.broadcast_arrays(*arguments)).astype(float, order="C")
    assert given.shape[1] == 4
    out = np.empty((len(given), 3))
    _weigh_rows(number_of(law), given, out)
    return out.T
