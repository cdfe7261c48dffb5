"""What a model does in the long run, in the classes of Jost (1998, Fig. 8.2)."""

import numpy as np

from predprey.dynamics.equilibrium import find_equilibria
from predprey.dynamics.fates import DECLINED, lost_species, reliable_part
from predprey.kernels.solve import log_trajectories
from predprey.models.model import Model

DURATIONS = 40  # how long the model runs, in lengths of the series
VISIBLE = 0.05  # the least overshoot of the equilibrium that is an oscillation, in logs


def classify(model: Model, values: np.ndarray, start: np.ndarray, duration: float) -> str:
    """ss or st: stable, after at most one oscillation or more. l: limit cycle. n: neutral
    cycles. pe: the predator dies out. e: both do. t: none of these."""
    times = np.linspace(0, DURATIONS * duration, 100 * DURATIONS)
    logs = log_trajectories(model, values, np.log(start), times)[0]
    is_lost, logs = lost_species(logs), reliable_part(logs)
    (equilibrium,), (eigenvalue,) = find_equilibria(model, values, np.exp(np.median(logs, axis=0)))
    if eigenvalue.real == 0 and model.is_autonomous:
        return "n"  # however deep its troughs, such a cycle returns to its start
    # Prey that have crashed will recover if they are rising, and then so may their predator.
    is_recovering = logs[-1, 0] < logs[0, 0] - DECLINED and not is_lost[0]
    if is_lost[-1] and not is_recovering:
        return "e" if is_lost[0] else "pe"
    if np.isnan(eigenvalue) or not model.is_autonomous:
        return "t"
    if eigenvalue.real > 0:
        return "l"
    offsets = logs[:, 0] - np.log(equilibrium[0])
    crossings = np.count_nonzero(np.diff(np.sign(offsets[np.abs(offsets) > VISIBLE])))
    return "ss" if crossings <= 2 else "st"
