"""Whether any of the fitted models describes the data."""

import math

import numpy as np
import pandas as pd

from predprey.fitting.processes.smoother import BAND
from predprey.inference.adequacy import PATTERN_ALPHA, pattern_p_value, unlinked_aicc
from predprey.studies.data.contest import FILTER, Contest

# In AICc. In a short, noisy series a true model can trail by less, since its many parameters cost
# more than they gain.
CLEAR_SHORTFALL = 2.0


def misfit(contest: Contest, checked: pd.DataFrame) -> str:
    """Why no model describes the data, or nothing if one does."""
    if not contest.good_fits(contest.models):
        return "no fit succeeded"
    # Among small counts, Poisson's scatter alone can hide a true interaction.
    if checked["interaction_lead"].max() < -CLEAR_SHORTFALL and not contest.law.adds_scatter:
        return "species that ignore each other would fit the counts better"
    if checked["pattern_p_value"].max() < PATTERN_ALPHA:
        return "every model's prediction errors follow a pattern in time"
    return ""


def checks(contest: Contest) -> pd.DataFrame:
    """Of each model's one-step predictions, with its lead in AICc over species that ignore each
    other."""
    has_several = contest.series.abundances.shape[1] > 1
    rows, unlinked = [], unlinked_aicc(contest.series, contest.law) if has_several else math.nan
    for name, replicas in contest.replicas.items():
        errors = np.vstack([run.errors for run in replicas.states])
        sizes = np.abs(errors[np.isfinite(errors)])
        lead = unlinked - contest.aicc(name, FILTER)
        rows.append([name, np.mean(sizes < BAND), pattern_p_value(errors), lead])
    return pd.DataFrame(
        rows, columns=["model", "within_band", "pattern_p_value", "interaction_lead"]
    )
