"""Whether a table looks like populations through time, and what it holds in a few words."""

from collections.abc import Mapping
from itertools import combinations

import numpy as np
import pandas as pd

from predprey.reading.visits import prey_lead

# Of the log counts' variance, half the mean squared step. It is near 1 for unrelated values.
ROUGHEST = 0.6
ALIKE = 0.99  # the correlation from which two species are one, perhaps in other units


def is_believable(counts: pd.DataFrame, is_order_guessed: bool) -> bool:
    """`counts` has the columns series and time, and one for each species."""
    means = counts.groupby(["series", "time"]).mean()
    logs = np.log(means.where(means > 0))
    runs = logs.groupby("series")
    scatter = ((logs - runs.transform("mean")) ** 2).mean()
    if not ((runs.diff() ** 2).mean() / 2 < ROUGHEST * scatter).all():
        return False
    if any(logs.corr().loc[pair] > ALIKE for pair in combinations(logs, 2)):
        return False
    return not (is_order_guessed and [*logs] == ["prey", "predator"]) or prey_lead(counts) > 1


def in_words(counts: pd.DataFrame, names: Mapping[str, str]) -> str:
    sizes, times = counts.groupby("series")["time"].nunique(), counts["time"]
    length = " to ".join(map(str, sorted({sizes.min(), sizes.max()})))
    species = (f"{x} {names[x]!r} up to {counts[x].max():.4g}" for x in counts.columns[2:])
    return (
        f"{len(sizes)} {'runs' if len(sizes) > 1 else 'run'} of {length} times, from "
        f"{times.min():g} to {times.max():g}; {', '.join(species)}"
    )
