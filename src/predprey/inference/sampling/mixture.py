"""A mixture of Student's t laws that resembles a posterior, to propose places from.

Several components can follow a curved ridge, or cover two optima. Their heavy tails keep a chain
from sticking in a corner of the posterior that the mixture has missed.
"""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

FREEDOM = 5.0  # degrees of freedom of each component
MOST_COMPONENTS = 12
DRAWS_PER_UNKNOWN = 15  # different ones, that each component needs
MOST_FITTED_DRAWS = 2400
FITTING_ROUNDS = 12
LEAST_SHARE = 0.3  # of an equal share, for a component that holds few draws


@dataclass(frozen=True)
class Mixture:
    """A mixture of multivariate t distributions, each with FREEDOM degrees of freedom."""

    shares: np.ndarray  # by component
    centres: np.ndarray  # by component and coordinate
    covariances: np.ndarray  # a matrix for each component, as the scale of its t law

    @cached_property
    def _roots(self) -> np.ndarray:
        return np.linalg.cholesky(self.covariances)

    def draw(self, count: int, rng: np.random.Generator) -> np.ndarray:
        """Return `count` independent places from the mixture, by draw and coordinate."""
        components = rng.choice(len(self.shares), count, p=self.shares)
        places = rng.standard_normal((count, self.centres.shape[1]))
        places *= np.sqrt(FREEDOM / rng.chisquare(FREEDOM, (count, 1)))
        for component, (centre, root) in enumerate(zip(self.centres, self._roots, strict=True)):
            is_member = components == component
            places[is_member] = centre + places[is_member] @ root.T
        return places

    @cached_property
    def _whiteners(self) -> np.ndarray:
        return np.linalg.inv(self._roots).swapaxes(1, 2)

    def _squared_distances(self, places: np.ndarray) -> np.ndarray:
        """Return the squared Mahalanobis distances, by component and place."""
        whitened = (places - self.centres[:, None]) @ self._whiteners
        return np.einsum("ijk,ijk->ij", whitened, whitened)

    @cached_property
    def _log_heights(self) -> np.ndarray:
        return (np.log(self.shares) - np.log(self._roots.diagonal(0, 1, 2)).sum(axis=1))[:, None]

    def logs(self, places: np.ndarray) -> np.ndarray:
        """Return the mixture's log density at each row of `places`, up to a constant."""
        power = (FREEDOM + places.shape[1]) / 2
        logs = self._log_heights - power * np.log1p(self._squared_distances(places) / FREEDOM)
        highest = logs.max(axis=0)
        return highest + np.log(np.exp(logs - highest).sum(axis=0))

    def memberships(self, places: np.ndarray) -> np.ndarray:
        """Return the chance that each place came from each component, were the components normal.

        The shape is (components, places), and each column sums to 1.
        """
        logs = self._log_heights - self._squared_distances(places) / 2
        weights = np.exp(logs - logs.max(axis=0))
        return weights / weights.sum(axis=0)


def _from_memberships(draws: np.ndarray, memberships: np.ndarray, usual: np.ndarray) -> Mixture:
    """Return the mixture that suits draws with these memberships: the maximisation step.

    Each covariance is pulled toward the `usual` one, by as much as one draw for each unknown.
    """
    counts = memberships.sum(axis=1) + 1e-9
    pull = draws.shape[1]
    centres = memberships @ draws / counts[:, None]
    offsets = draws - centres[:, None]
    scatters = (offsets * memberships[:, :, None]).swapaxes(1, 2) @ offsets
    shares = np.maximum(counts / counts.sum(), LEAST_SHARE / len(counts))
    covariances = (scatters + pull * usual) / (counts + pull)[:, None, None]
    return Mixture(shares / shares.sum(), centres, covariances)


def fit_mixture(draws: np.ndarray, usual: np.ndarray, rng: np.random.Generator) -> Mixture:
    """Return a mixture that resembles the `draws`, which have the shape (draws, coordinates).

    It is fitted by expectation and maximisation (Dempster et al. 1977), with as many components as
    the draws can support. `usual` is a covariance that each component's is pulled toward.
    """
    if len(draws) > MOST_FITTED_DRAWS:
        draws = rng.choice(draws, MOST_FITTED_DRAWS, replace=False)
    different = len(np.unique(draws[:, 0]))
    count = int(np.clip(different // (DRAWS_PER_UNKNOWN * draws.shape[1]), 1, MOST_COMPONENTS))
    whole = _from_memberships(draws, np.ones((1, len(draws))), usual)
    if count == 1:
        return whole
    seeds = rng.choice(draws, count, replace=False)
    parts = Mixture(np.full(count, 1 / count), seeds, whole.covariances.repeat(count, axis=0))
    for _ in range(FITTING_ROUNDS):
        parts = _from_memberships(draws, parts.memberships(draws), usual)
    # The whole stays as one more component, for the places between and beyond the others.
    return Mixture(
        np.append(parts.shares * count, 1) / (count + 1),
        np.vstack([parts.centres, whole.centres]),
        np.vstack([parts.covariances, whole.covariances]),
    )
