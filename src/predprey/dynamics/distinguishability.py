"""Structural distinguishability (Jost 1998, section C.1).

Perfect data show the rates at every state. So a model can be told from a rival exactly when no
parameters of the rival give the same rates. The thesis shows that by algebra for its two models;
a search serves any pair, but its failure to find such parameters is no proof.
"""

import numpy as np
from scipy.optimize import least_squares

from predprey.dynamics.probe import states_around, typical_values
from predprey.kernels.solve import rates_and_jacobians
from predprey.models.model import Model

STATES, SPREAD = 60, 1.0  # the second in logs
SEARCHES = 8
SAME_RATES = 1e-5  # a gap under this is the search's own inaccuracy
FARTHEST = 40.0  # in the log of a parameter; a limit such as h = 0 lies within it
_UNDEFINED = 1e6  # stands in for a residual that is not finite


def closest_rates(model: Model, values: np.ndarray, near: np.ndarray, rival: Model) -> float:
    """The least root mean square gap between the two models' per-capita rates, at states around
    `near`, as a share of the first one's. Species are matched in order, and of the rival's bounds
    only the signs count."""
    logs = np.log(states_around(near, STATES, SPREAD))

    def rates(own: Model, own_values: np.ndarray) -> np.ndarray:
        return rates_and_jacobians(own, np.tile(own_values, (STATES, 1)), logs)[0]

    target = rates(model, values)
    size = np.linalg.norm(target) or 1.0
    is_logged = np.array([rival.is_positive(name) for name in rival.parameters])

    def residuals(x: np.ndarray) -> np.ndarray:
        tried = np.where(is_logged, np.exp(x.clip(-FARTHEST, FARTHEST)), x)
        gaps = (rates(rival, tried) - target).ravel() / size
        return np.nan_to_num(gaps, nan=_UNDEFINED).clip(-_UNDEFINED, _UNDEFINED)

    starts = states_around(typical_values(rival), SEARCHES, 2.0)
    starts[:, is_logged] = np.log(starts[:, is_logged])
    ends = (least_squares(residuals, x, gtol=1e-14, max_nfev=200) for x in starts)
    return min(float(np.linalg.norm(end.fun)) for end in ends)
