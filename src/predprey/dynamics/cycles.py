"""Oscillations in a trajectory."""

import numpy as np

from predprey.kernels.solve import log_trajectories
from predprey.models.model import Model

SETTLING_PERIODS = 90
POINTS_PER_PERIOD = 60


def end_of_oscillations(logs: np.ndarray, count: int, least_factor: float) -> int | None:
    """The index at which every species has passed `count` peaks and the trough after the last.
    None unless each peak is `least_factor` times its following trough."""
    ends = []
    for track in logs.T:
        rising = np.diff(track) > 0
        peaks = np.flatnonzero(rising[:-1] & ~rising[1:])[:count] + 1
        troughs = np.flatnonzero(~rising[:-1] & rising[1:]) + 1
        if len(peaks) < count or not (troughs > peaks[-1]).any():
            return None
        following = troughs[np.searchsorted(troughs, peaks)]
        if (track[peaks] - track[following]).min() < np.log(least_factor):
            return None
        ends.append(following[-1])
    return int(max(ends))


def settles_on_a_cycle(
    model: Model, values: np.ndarray, initial: np.ndarray, period: float
) -> bool:
    """Whether the last two thirds of a long run swing between the same extremes."""
    times = np.linspace(0, SETTLING_PERIODS * period, SETTLING_PERIODS * POINTS_PER_PERIOD)
    _, *late = np.split(log_trajectories(model, values, np.log(initial), times)[0], 3)
    middle, last = (np.array([part.min(axis=0), part.max(axis=0)]) for part in late)
    swing = last[1] - last[0]
    return bool((swing > 0.01).all() and (np.abs(last - middle) < 0.02 * swing).all())


def turning_points(logs: np.ndarray) -> list[tuple[int, int, bool]]:
    """Each peak and trough in order, as its row, its species, and whether it is a peak."""
    found = []
    for species, changes in enumerate(np.diff(logs, axis=0).T):
        rows = np.flatnonzero(np.abs(changes) > 1e-8)  # less is the integrator's own noise
        rising = changes[rows] > 0
        turns = np.flatnonzero(rising[:-1] != rising[1:])
        found += [(int(rows[i + 1]), species, bool(rising[i])) for i in turns]
    return sorted(found)
