"""The observation-error fit of Jost & Arditi (2000)."""

from predprey.fitting.errors.lognormal import LOGNORMAL
from predprey.fitting.losses.loss import Loss
from predprey.fitting.processes.trajectory import TRAJECTORY

LOSS = Loss(TRAJECTORY, LOGNORMAL, "fits one whole trajectory and its start")
