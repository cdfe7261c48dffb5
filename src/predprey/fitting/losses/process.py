"""The process-error fit of Jost & Arditi (2000)."""

from predprey.fitting.errors.lognormal import LOGNORMAL
from predprey.fitting.losses.loss import Loss
from predprey.fitting.processes.steps_ahead import STEPS_AHEAD

LOSS = Loss(STEPS_AHEAD, LOGNORMAL, "predicts each sample from an earlier one", has_curves=False)
