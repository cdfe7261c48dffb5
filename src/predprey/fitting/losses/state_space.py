"""The likelihood with both kinds of noise."""

from predprey.fitting.errors.lognormal import LOGNORMAL
from predprey.fitting.losses.loss import Loss
from predprey.fitting.processes.filter import FILTER

LOSS = Loss(
    FILTER, LOGNORMAL, "is a Kalman filter's likelihood, with both kinds of noise", seconds=0.007
)
