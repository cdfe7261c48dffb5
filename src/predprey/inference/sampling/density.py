"""A posterior's density, in the coordinates that the chains move in."""

import math
from typing import Protocol

import numpy as np

from predprey.inference.prior import Prior

STEEPEST = 1e12  # of the slopes, which keeps a hopeless path from overflowing


class SampledLikelihood(Protocol):
    """What the sampler needs to know of a likelihood.

    The methods take `points` in the search's coordinates, with the shape (points, coordinates).
    """

    @property
    def box(self) -> np.ndarray:
        """A row of low bounds and a row of high ones, which are equal in a fixed coordinate."""

    def log_likelihood(self, points: np.ndarray) -> np.ndarray:
        """Return each point's log-likelihood up to a constant, or -inf if it has no solution."""

    def slopes(self, points: np.ndarray) -> np.ndarray:
        """Return the gradient of the log-likelihood, by point and coordinate.

        It may be rough, since it only steers a proposal, and no step is accepted by it.
        """

    def information(self, points: np.ndarray) -> np.ndarray:
        """Return Fisher's information, with the shape (points, coordinates, coordinates)."""


class Density:
    """The posterior's density, likelihood times prior, as a function of the chains' places.

    A *point* has the search's coordinates. A *place* has only the free ones, and each noise as
    itself and not as its log: a noise is often near zero, where its log has a long, thin tail. In
    arrays of either, the last axis has the coordinates.
    """

    def __init__(self, target: SampledLikelihood, prior: Prior) -> None:
        self.target = target
        self.prior = prior
        self.is_free = target.box[1] > target.box[0]
        self.is_noise = prior.is_noise[self.is_free]
        self.low, self.high = self.places_of(target.box)

    def places_of(self, points: np.ndarray) -> np.ndarray:
        """Return the places of these points: their free coordinates, with each noise as itself."""
        places = points[..., self.is_free]
        return np.exp(places, out=places, where=self.is_noise)

    def points_at(self, places: np.ndarray) -> np.ndarray:
        """Return the points at these places, with the fixed coordinates put back."""
        points = np.empty((*places.shape[:-1], len(self.is_free)))
        points[...] = self.target.box[0]
        points[..., self.is_free] = np.log(places, out=places.copy(), where=self.is_noise)
        return points

    def logs(self, places: np.ndarray) -> np.ndarray:
        """Return the log density of each place up to a constant, or -inf outside the box."""
        logs = np.full(len(places), -math.inf)
        is_inside = ((self.low <= places) & (places <= self.high)).all(axis=1)
        if is_inside.any():
            points = self.points_at(places[is_inside])
            logs[is_inside] = self.target.log_likelihood(points) + self.prior.log_density(points)
        return np.where(logs < math.inf, logs, -math.inf)

    def slopes(self, places: np.ndarray) -> np.ndarray:
        """Return the gradient of the log density, by place and free coordinate.

        The places must lie in the box. The gradient is 0 where there is no solution.
        """
        points = self.points_at(places)
        slopes = (self.target.slopes(points) + self.prior.slopes(points))[:, self.is_free]
        slopes = np.where(np.isfinite(slopes), slopes, 0.0).clip(-STEEPEST, STEEPEST)
        return slopes / np.where(self.is_noise, places, 1.0)

    def covariance_near(self, place: np.ndarray) -> np.ndarray:
        """Return a guess at the posterior's covariance near one place, by Laplace's method.

        It is the inverse of Fisher's information plus a precision for each coordinate. That comes
        from the prior or the box, and limits the spread where the likelihood is flat.
        """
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
