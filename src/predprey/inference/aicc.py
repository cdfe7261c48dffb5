"""Akaike's information criterion, corrected for short series (Hurvich & Tsai 1989)."""

import numpy as np

from predprey.fitting.losses.loss import Loss
from predprey.fitting.processes.process import Values


def corrected_deviance(deviance: Values, unknowns: Values, values: Values) -> Values:
    """Return the AICc of a fit from its deviance D = -2 log(likelihood).

    With k `unknowns` and n fitted `values`,

        AICc = D + 2k + 2k(k + 1) / (n - k - 1).

    The divisor is kept at 0.5 or more, so too short a series gets a large but finite penalty.
    """
    spare = np.maximum(values - unknowns - 1, 0.5)
    return deviance + 2 * unknowns + 2 * unknowns * (unknowns + 1) / spare


def aicc(loss: Loss, objective: Values, ssq: Values, values: Values, unknowns: Values) -> Values:
    """Return the AICc of one fit under this loss, or of each of an array of fits.

    `values` is the number of residuals, and `unknowns` the number of free coordinates. The scale of
    the errors counts as a further unknown where the loss does not search for it. The result lacks a
    constant, so it compares only fits to the same series by the same loss.
    """
    deviance = loss.process.deviance(loss.law, objective, ssq, values)
    return corrected_deviance(deviance, unknowns + loss.process.implicit_unknowns, values)


def akaike_weights(scores: Values) -> Values:
    """Return each model's share of the support, from an array of the models' AICc.

    Akaike weights are proportional to exp(-AICc / 2), and sum to 1 (Burnham & Anderson 2002). A
    failed fit has an AICc of NaN, and gets a weight of NaN.
    """
    support = np.exp((np.fmin.reduce(np.asarray(scores)) - scores) / 2)
    return support / np.nansum(support)
