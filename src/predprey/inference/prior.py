"""A weak prior for the unknowns of a state_space fit, within the search's bounds.

The log of a positive parameter is logistic about the size that the data's own scales give it. A
flat prior would put most of its weight where a parameter is too large or too small to matter.
The noises are flat in themselves, and all other unknowns are flat in their coordinates.
"""

import math
from typing import NamedTuple

import numpy as np
from scipy.special import expit

from predprey.fitting.bounds import typical_sizes
from predprey.fitting.task import Task

PLAUSIBLE_FACTOR = 100.0  # above and below the typical size, which holds 95% of the prior
SCALE = math.log(PLAUSIBLE_FACTOR) / math.log(0.975 / 0.025)
SHARED_DIGITS = 5  # later ones differ with the units, and the walkers would magnify that


class Prior(NamedTuple):
    centres: np.ndarray  # NaN where it is flat
    is_noise: np.ndarray

    @classmethod
    def of(cls, task: Task, best: np.ndarray) -> "Prior":
        """`best` settles the units of a parameter that depend on an exponent."""
        values = task.values(best)
        sizes = typical_sizes(task.model, task.series, task.given, values)
        places = np.flatnonzero(np.isfinite(sizes))
        values[places] = sizes[places]
        centres = np.full(len(best), np.nan)
        centres[places] = task.coordinates(values)[places]
        return cls(centres.round(SHARED_DIGITS), np.isin(task.names, task.noises.names))

    def log_density(self, points: np.ndarray) -> np.ndarray:
        """Up to a constant, for rows of coordinates. It is a density in the noises themselves."""
        distances = np.abs(points - self.centres)[:, np.isfinite(self.centres)] / SCALE
        logistic = -distances - 2 * np.log1p(np.exp(-distances))
        return logistic.sum(axis=1)

    def cdf(self, place: int, x: np.ndarray) -> np.ndarray:
        """The prior's distribution function along one coordinate, up to a shift and a factor."""
        if self.is_noise[place]:
            return np.exp(x)
        centre = self.centres[place]
        return x if math.isnan(centre) else expit((x - centre) / SCALE)
