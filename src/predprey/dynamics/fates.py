"""Which species last. All of it works on log abundances, which stay accurate near the origin."""

import numpy as np

from predprey.kernels.schedule import plain_conditions
from predprey.kernels.solve import log_trajectories, paired_rows, rates_and_jacobians
from predprey.models.model import Model

GONE = 100.0  # a fall in log abundance that nothing comes back from
DECLINED = 10.0  # a smaller one, which is final if the decline has been steady
_FLOOR = -600.0  # below it, the kernels' exponential levels off
_ALL_GONE = -300.0  # a little below it, the square of a ratio's denominator underflows
_RATIOS = np.linspace(-25, 25, 201)


def reliable_part(logs: np.ndarray) -> np.ndarray:
    """A path up to where it fails or leaves the range of floats."""
    return logs[: int(np.argmin(np.append((logs > _FLOOR).all(axis=1), False)))]


def lost_species(logs: np.ndarray) -> np.ndarray:
    whole, logs = len(logs), reliable_part(logs)
    fall, is_steady = logs[0] - logs[-1], (np.diff(logs[len(logs) // 2 :], axis=0) < 0).all(axis=0)
    # A path that was cut short had no time to decline far.
    return (fall > GONE) | (is_steady & (fall > (DECLINED if len(logs) == whole else 1.0)))


def _reliable_paths(
    model: Model, values: np.ndarray, starts: np.ndarray, times: np.ndarray
) -> np.ndarray:
    """Log abundances by start, time and species. A path is NaN once it nears the end of the range
    of floats, where the integrator would spend its whole budget of steps on it."""
    rows = np.broadcast_to(values, (len(starts), values.shape[-1]))
    rows, first = paired_rows(model, rows, np.log(starts))
    conditions, species = plain_conditions(model, np.ptp(times) / len(times)), len(model.species)
    logs = np.full((len(times), *first.shape), np.nan)
    logs[0] = first
    for i in range(1, len(times)):
        last = logs[i - 1, :, :species]
        going = (last > _FLOOR).all(axis=1) & (last > _ALL_GONE).any(axis=1)
        if not going.any():
            break
        step = log_trajectories(
            model, rows[going], logs[i - 1, going], times[i - 1 : i + 1], conditions
        )
        logs[i, going] = step[:, 1]
    return logs[..., :species].transpose(1, 0, 2)


def fates(model: Model, values: np.ndarray, starts: np.ndarray, duration: float) -> np.ndarray:
    """Which species are lost from each start. `values` has one row, or one for each."""
    paths = _reliable_paths(model, values, starts, np.linspace(0, duration, 400))
    return np.array([*map(lost_species, paths)])


def origin_attracts(model: Model, values: np.ndarray) -> np.ndarray:
    """For each row of parameters of a two-species model: whether rare prey and rare predators can
    settle at some ratio, which may be zero, and both decline there."""
    logs = np.column_stack([_RATIOS, -_RATIOS]) / 2 - 100
    rates = np.stack(
        [rates_and_jacobians(model, values, np.tile(x, (len(values), 1)))[0] for x in logs]
    )
    prey_gains, both_decline = rates[..., 0] > rates[..., 1], rates.max(axis=2) < 0
    gain, prey = rates[..., 0] - rates[..., 1], rates[..., 0]
    crosses = prey_gains[:-1] != prey_gains[1:]
    share = gain[:-1] / np.where(crosses, gain[:-1] - gain[1:], 1.0)
    at_a_ratio = crosses & (prey[:-1] + share * (prey[1:] - prey[:-1]) < 0)
    at_an_end = (both_decline[0] & ~prey_gains[0]) | (both_decline[-1] & prey_gains[-1])
    return at_an_end | at_a_ratio.any(axis=0)
