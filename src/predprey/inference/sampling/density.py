"""A posterior's density, in the coordinates that the chains move in."""

import math
from typing import Protocol

import numpy as np

from predprey.inference.prior import Prior

STEEPEST = 1e12  # of the slopes, which keeps a hopeless path from overflowing


class SampledLikelihood(Protocol):
    """A likelihood in a box. Its methods take a row for each point."""

    @property
    def box(self) -> np.ndarray:
        """The low corner, and the high one. They are equal in a coordinate that is fixed."""

    def log_likelihood(self, points: np.ndarray) -> np.ndarray:
        """Up to a constant, and minus infinity where there is no solution."""

    def slopes(self, points: np.ndarray) -> np.ndarray:
        """Of the log-likelihood, by point and coordinate. They may be rough, since no step is
        accepted by them."""

    def information(self, points: np.ndarray) -> np.ndarray:
        """Fisher's, as a matrix for each point."""


class Density:
    """A *point* has the search's coordinates. A *place* has only the free ones, and each noise as
    itself and not as its log: a noise is often near zero, where its log has a long, thin tail."""

    def __init__(self, target: SampledLikelihood, prior: Prior) -> None:
        self.target = target
        self.prior = prior
        self.is_free = target.box[1] > target.box[0]
        self.is_noise = prior.is_noise[self.is_free]
        self.low, self.high = self.places_of(target.box)

    def places_of(self, points: np.ndarray) -> np.ndarray:
        places = points[..., self.is_free]
        return np.exp(places, out=places, where=self.is_noise)

    def points_at(self, places: np.ndarray) -> np.ndarray:
        points = np.empty((*places.shape[:-1], len(self.is_free)))
        points[...] = self.target.box[0]
        points[..., self.is_free] = np.log(places, out=places.copy(), where=self.is_noise)
        return points

    def logs(self, places: np.ndarray) -> np.ndarray:
        """The log density up to a constant, and minus infinity outside the box."""
        logs = np.full(len(places), -math.inf)
        is_inside = ((self.low <= places) & (places <= self.high)).all(axis=1)
        if is_inside.any():
            points = self.points_at(places[is_inside])
            logs[is_inside] = self.target.log_likelihood(points) + self.prior.log_density(points)
        return np.where(logs < math.inf, logs, -math.inf)

    def slopes(self, places: np.ndarray) -> np.ndarray:
        """Of the log density, for places in the box. They are 0 where there is no solution."""
        points = self.points_at(places)
        slopes = (self.target.slopes(points) + self.prior.slopes(points))[:, self.is_free]
        slopes = np.where(np.isfinite(slopes), slopes, 0.0).clip(-STEEPEST, STEEPEST)
        return slopes / np.where(self.is_noise, places, 1.0)

    def covariance_near(self, place: np.ndarray) -> np.ndarray:
        """Laplace's approximation. Where the likelihood is flat, the prior or the box limits it."""
        free = np.flatnonzero(self.is_free)
        information = self.target.information(self.points_at(place[None]))[0][np.ix_(free, free)]
        if not np.isfinite(information).all():
            information = np.zeros((len(free), len(free)))
        scales = np.where(self.is_noise, place, 1.0)
        widest = np.fmin(self.prior.spreads[free] * scales, (self.high - self.low) / math.sqrt(12))
        # A noise of zero has no slope, but cannot be much larger than the other noises.
        widest[self.is_noise] = widest[self.is_noise].clip(max=place[self.is_noise].max(initial=0))
        relative = information * np.outer(widest / scales, widest / scales)
        sizes, directions = np.linalg.eigh(relative)
        root = widest[:, None] * directions / np.sqrt(1 + sizes.clip(min=0))
        return root @ root.T
