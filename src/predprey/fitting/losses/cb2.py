"""The second weighted fit of Jost & Arditi (2000)."""

from predprey.fitting.errors.clutton_brock import WEIGHTED_LIKELIHOOD
from predprey.fitting.losses.loss import Loss
from predprey.fitting.processes.steps_ahead import STEPS_AHEAD

LOSS = Loss(
    STEPS_AHEAD,
    WEIGHTED_LIKELIHOOD,
    "is a likelihood with Clutton-Brock's weights",
    seconds=0.012,
    has_curves=False,
    has_residuals=False,
)
