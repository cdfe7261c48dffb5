"""The robust process-error fit of Jost (1998)."""

from predprey.fitting.errors.laplace import LAPLACE
from predprey.fitting.losses.loss import Loss
from predprey.fitting.processes.steps_ahead import STEPS_AHEAD

LOSS = Loss(
    STEPS_AHEAD,
    LAPLACE,
    "predicts from earlier samples by absolute residuals",
    seconds=0.009,
    has_curves=False,
    has_residuals=False,
)
