"""Detection limits: one for all species, or one for each."""

import math
import numbers
from collections.abc import Collection, Mapping, Sequence

import numpy as np

Limit = float | tuple[float, ...]  # the second by column. 0 is no limit.
GivenLimit = float | Mapping[str, float] | Sequence[float] | None


def _checked(value: object) -> float:
    if isinstance(value, bool) or not isinstance(value, numbers.Real):
        raise ValueError(f"detection_limit must be a number, or one for each species: {value!r}.")
    if not 0 <= float(value) < math.inf:
        raise ValueError(f"detection_limit must be a finite number of 0 or more, not {value!r}.")
    return float(value)


def limit_of_columns(given: GivenLimit, columns: Sequence[Collection[str]]) -> Limit:
    """`columns` has the names that each one goes by, such as its role and its title."""
    if isinstance(given, Mapping):
        limits = [0.0] * len(columns)
        for name, value in given.items():
            places = [
                i for i, own in enumerate(columns) if str(name).casefold() in map(str.casefold, own)
            ]
            if not places:
                known = ", ".join(dict.fromkeys(x for own in columns for x in own))
                raise ValueError(f"The detection limit names {name!r}. Name one of: {known}.")
            limits[places[0]] = _checked(value)
    elif isinstance(given, list | tuple | np.ndarray):
        limits = [_checked(value) for value in given]
        if len(limits) != len(columns):
            raise ValueError(
                f"detection_limit has {len(limits)} values, for {len(columns)} species."
            )
    else:
        return 0.0 if given is None else _checked(given)
    return limits[0] if len(set(limits)) == 1 else tuple(limits)


def by_column(limit: Limit, columns: int) -> np.ndarray:
    return np.broadcast_to(np.asarray(limit, dtype=float), columns)


def by_names(limit: Limit, names: Sequence[str]) -> float | dict[str, float]:
    """As a user would give it."""
    return dict(zip(names, limit, strict=True)) if isinstance(limit, tuple) else limit


def limit_in_words(limit: Limit | Mapping[str, float], names: Sequence[str] = ()) -> str:
    """Such as "3", or "1000 for prey and 1e+08 for predator"."""
    if isinstance(limit, float | int):
        return f"{limit:g}"
    pairs = limit.items() if isinstance(limit, Mapping) else zip(names, limit, strict=True)
    return " and ".join(f"{value:g} for {name}" for name, value in pairs if value)
