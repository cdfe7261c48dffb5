"""The robust observation-error fit of Jost (1998)."""

from predprey.fitting.errors.laplace import LAPLACE
from predprey.fitting.losses.loss import Loss
from predprey.fitting.processes.trajectory import TRAJECTORY

LOSS = Loss(
    TRAJECTORY,
    LAPLACE,
    "fits one trajectory by absolute residuals",
    seconds=0.009,
    has_curves=False,
    has_residuals=False,
)
