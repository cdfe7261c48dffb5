"""Hamiltonian Monte Carlo (Neal 2011) in a box, for all chains at once.

Each chain gets a random velocity, and slides over the log density as a puck over a landscape. Its
cost for one independent draw hardly grows with the number of unknowns. The chains take the same
number of steps, so one call of the likelihood serves them all.
"""

import math

import numpy as np

from predprey.inference.sampling.density import Density

PATH_LENGTH = 1.6  # in standard deviations; a quarter of a swing gives an independent draw
MOST_STEPS = 20
STEP_RANGE = 3.0  # each chain's step is up to this much shorter, which suits narrow places
MOST_BOUNCES = 8  # in one step, beyond which a path is given up


def _matrix_power(matrix: np.ndarray, power: float) -> np.ndarray:
    sizes, directions = np.linalg.eigh(matrix)
    return directions * sizes.clip(min=1e-12 * sizes.max()) ** power @ directions.T


def fit_metric(root: np.ndarray, draws: np.ndarray, slopes: np.ndarray) -> np.ndarray:
    """Return a better `root`: a matrix for which root @ root.T is the posterior's covariance.

    That product is the inverse mass matrix of Hamiltonian Monte Carlo. `draws` are places, and
    `slopes` the log density's gradients there, both with the shape (draws, coordinates).

    The draws' covariance and the inverse of the slopes' both estimate the posterior's. For a normal
    posterior their errors cancel in their geometric mean, so few draws suffice. Each is pulled a
    little toward the present metric, which keeps it invertible.
    """
    pull = np.eye(len(root)) * len(root) / (len(root) + 10 * len(draws))
    spread = np.atleast_2d(np.cov(np.linalg.solve(root, draws.T))) + pull
    steepness = np.atleast_2d(np.cov((slopes @ root).T)) + pull
    half = _matrix_power(spread, 0.5)
    return root @ _matrix_power(half @ _matrix_power(half @ steepness @ half, -0.5) @ half, 0.5)


def reach_of(root: np.ndarray, draws: np.ndarray) -> float:
    """Return the largest factor by which a coordinate's draws spread more than `root` implies.

    It is a ratio of standard deviations, and at least 1. It is about 1 for a normal posterior, and
    more along a curved ridge, where paths must be longer.
    """
    return max(float((draws.std(axis=0) / np.linalg.norm(root, axis=1)).max()), 1.0)


def _drift(
    density: Density,
    root: np.ndarray,
    places: np.ndarray,
    velocities: np.ndarray,
    times: np.ndarray,
) -> np.ndarray:
    """Move the places on in straight lines, which bounce off the walls of the box.

    It changes `places` and `velocities`, and returns which chains got to the end.
    """
    rows = np.arange(len(places))
    left = times.copy()
    for _ in range(MOST_BOUNCES):
        speeds = velocities[rows] @ root.T
        with np.errstate(divide="ignore", invalid="ignore"):
            to_walls = (np.where(speeds > 0, density.high, density.low) - places[rows]) / speeds
        to_walls[speeds == 0] = math.inf
        walls = to_walls.argmin(axis=1)
        spans = np.minimum(to_walls.min(axis=1), left[rows])
        places[rows] = (places[rows] + spans[:, None] * speeds).clip(density.low, density.high)
        left[rows] -= spans
        is_bouncing = left[rows] > 0
        rows = rows[is_bouncing]
        normals = root[walls[is_bouncing]]
        if not len(rows):
            break
        across = (velocities[rows] * normals).sum(axis=1) / (normals**2).sum(axis=1)
        velocities[rows] -= 2 * across[:, None] * normals
    return left <= 0


def follow_paths(
    density: Density,
    places: np.ndarray,
    root: np.ndarray,
    step: float,
    reach: float,
    rng: np.random.Generator,
) -> tuple[np.ndarray, np.ndarray]:
    """Return where each chain's Hamiltonian path ends, and its gain in kinetic energy.

    `places` and the ends have the shape (chains, coordinates). Each path starts with a standard
    normal velocity, and takes leapfrog steps of a random length up to `step`. The gain is infinite
    for a path that was given up, so that it is never accepted.

    Velocities are in units of `root`, and so is `reach`, the posterior's largest standard
    deviation.
    """
    count = min(math.ceil(PATH_LENGTH * reach * math.sqrt(STEP_RANGE) / step), MOST_STEPS)
    steps = step / STEP_RANGE ** rng.random(len(places))
    first = rng.standard_normal(places.shape)
    places = places.copy()
    velocities = first.copy()
    is_whole = np.ones(len(places), dtype=bool)
    slopes = density.slopes(places)
    for _ in range(count):
        velocities += steps[:, None] / 2 * (slopes @ root)
        is_whole &= _drift(density, root, places, velocities, steps * is_whole)
        slopes = density.slopes(places)
        velocities += steps[:, None] / 2 * (slopes @ root)
    gains = ((velocities**2).sum(axis=1) - (first**2).sum(axis=1)) / 2
    return places, np.where(is_whole, gains, math.inf)
