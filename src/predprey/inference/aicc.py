"""Akaike's information criterion, corrected for short series (Hurvich & Tsai 1989)."""

import numpy as np

from predprey.fitting.losses.loss import Loss
from predprey.fitting.processes.process import Values


def corrected_deviance(deviance: Values, unknowns: Values, values: Values) -> Values:
    """AICc = D + 2k + 2k(k + 1) / (n - k - 1), for a deviance D = -2 log(likelihood), k unknowns
    and n values."""
    spare = np.maximum(values - unknowns - 1, 0.5)
    return deviance + 2 * unknowns + 2 * unknowns * (unknowns + 1) / spare


def aicc(loss: Loss, objective: Values, ssq: Values, values: Values, unknowns: Values) -> Values:
    """Of one fit or of an array of fits, up to a constant for each series and loss."""
    deviance = loss.process.deviance(loss.law, objective, ssq, values)
    return corrected_deviance(deviance, unknowns + loss.process.implicit_unknowns, values)


def akaike_weights(scores: Values) -> Values:
    """Each model's share of the support, exp(-AICc / 2). A failed fit's NaN stays."""
    support = np.exp((np.fmin.reduce(np.asarray(scores)) - scores) / 2)
    return support / np.nansum(support)
