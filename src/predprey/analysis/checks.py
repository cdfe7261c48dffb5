"""Whether any of the fitted models describes the data."""

import math

import numpy as np
import pandas as pd

from predprey.analysis.contest import Contest
from predprey.analysis.outcomes import Misfit
from predprey.fitting.processes.smoother import BAND
from predprey.inference.adequacy import PATTERN_ALPHA, pattern_p_value, unlinked_aicc
from predprey.inference.calibration import LEAST_LEAD

# In AICc. In a short, noisy series a true model can trail by less, since its many parameters cost
# more than they gain.
CLEAR_SHORTFALL = 2.0


def shows_interaction(checked: pd.DataFrame) -> bool:
    """Whether some model clearly beats species that ignore each other. True for one species."""
    return not checked["interaction_lead"].max() < LEAST_LEAD


def find_misfit(contest: Contest, checked: pd.DataFrame) -> Misfit:
    if not any(key.model in contest.question.listed for key in contest.good_fits):
        return Misfit.NO_FIT
    # Among small counts, Poisson's scatter alone can hide a true interaction.
    if checked["interaction_lead"].max() < -CLEAR_SHORTFALL and not contest.law.adds_scatter:
        return Misfit.NO_INTERACTION
    if checked["pattern_p_value"].max() < PATTERN_ALPHA:
        return Misfit.PATTERN
    return Misfit.NONE


def check_predictions(contest: Contest) -> pd.DataFrame:
    """Of each model's one-step predictions, with its lead in AICc over species that ignore each
    other."""
    has_several = contest.series.abundances.shape[1] > 1
    rows, unlinked = [], unlinked_aicc(contest.series, contest.law) if has_several else math.nan
    for name, fitted in contest.filtered.items():
        errors = np.vstack([run.errors for run in fitted.states])
        sizes = np.abs(errors[np.isfinite(errors)])
        lead = unlinked - fitted.aicc
        rows.append([name, np.mean(sizes < BAND), pattern_p_value(errors), lead])
    return pd.DataFrame(
        rows, columns=["model", "within_band", "pattern_p_value", "interaction_lead"]
    )
