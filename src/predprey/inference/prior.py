"""The prior of a fit's unknowns, within the search's bounds: the user's, or else a weak one.

In the weak one, the log of a positive parameter is logistic about the size that the data's own
scales give it. A flat prior would put most of its weight where a parameter is too large or too
small to matter. The noises are flat in themselves, and all other unknowns in their coordinates.
"""

import math
from typing import NamedTuple

import numpy as np
from scipy.special import expit, ndtr

from predprey.fitting.bounds import typical_sizes
from predprey.fitting.task import Task

PLAUSIBLE_FACTOR = 100.0  # above and below the typical size, which holds 95% of the prior
SCALE = math.log(PLAUSIBLE_FACTOR) / math.log(0.975 / 0.025)
SHARED_DIGITS = 5  # later ones differ with the units, and the walkers would magnify that


class Prior(NamedTuple):
    """Independent priors for all coordinates of a search, with an entry for each in every field.

    A coordinate's prior is normal if the user gave one, logistic if it only has a centre, and
    otherwise flat.
    """

    centres: np.ndarray  # NaN where it is flat
    deviations: np.ndarray  # of the user's normal priors, and NaN elsewhere
    is_noise: np.ndarray

    @classmethod
    def of(cls, task: Task, best: np.ndarray) -> "Prior":
        """Return the prior of a task's unknowns.

        `best` is the best fit's point. It settles the units that depend on an exponent, and with
        them the typical sizes.
        """
        values = task.values(best)
        sizes = typical_sizes(task.model, task.by_species, task.given, values)
        places = np.flatnonzero(np.isfinite(sizes))
        values[places] = sizes[places]
        centres, deviations = np.full((2, len(best)), np.nan)
        centres[places] = task.coordinates(values)[places]
        for j, normal in task.normal_priors.items():
            centres[j], deviations[j] = normal
        return cls(centres.round(SHARED_DIGITS), deviations, task.is_noise)

    @property
    def is_given(self) -> np.ndarray:
        """Whether the user gave a prior, for each coordinate."""
        return np.isfinite(self.deviations)

    def log_density(self, points: np.ndarray) -> np.ndarray:
        """Return the log density of each row of `points`, up to a constant.

        For a noise it is a density in the noise itself, although the coordinate is its log.
        """
        offsets = points - self.centres
        is_given = self.is_given
        distances = np.abs(offsets[:, np.isfinite(self.centres) & ~is_given]) / SCALE
        total = (-distances - 2 * np.log1p(np.exp(-distances))).sum(axis=1)
        if is_given.any():
            normal = -0.5 * (offsets / self.deviations) ** 2 - points * self.is_noise
            total += normal[:, is_given].sum(axis=1)
        return total

    def slopes(self, points: np.ndarray) -> np.ndarray:
        """Return the gradient of `log_density`, by row and coordinate."""
        offsets = points - self.centres
        weak = np.nan_to_num(-np.tanh(offsets / (2 * SCALE)) / SCALE)
        return np.where(self.is_given, -offsets / self.deviations**2 - self.is_noise, weak)

    @property
    def spreads(self) -> np.ndarray:
        """Each coordinate's standard deviation under the prior, or NaN where that is flat."""
        weak = np.where(np.isnan(self.centres), math.nan, SCALE * math.pi / math.sqrt(3))
        return np.where(self.is_given, self.deviations, weak)

    def cdf(self, place: int, x: np.ndarray) -> np.ndarray:
        """Return the prior's distribution function at the values `x` of the coordinate `place`.

        For a flat prior it is only right up to a shift and a factor.
        """
        centre = self.centres[place]
        if self.is_given[place]:
            return ndtr((x - centre) / self.deviations[place])
        if self.is_noise[place]:
            return np.exp(x)
        return x if math.isnan(centre) else expit((x - centre) / SCALE)
