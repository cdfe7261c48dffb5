"""Whether any of the fitted models describes the data."""

import math

import numpy as np

from predprey.inference.adequacy import PATTERN_ALPHA, pattern_p_value, unlinked_aicc
from predprey.inference.selection import corrected_deviance
from predprey.studies.data.contest import FILTER, Contest

# In AICc. In a short, noisy series a true model can trail by less, since its many parameters cost
# more than they gain.
CLEAR_SHORTFALL = 2.0


def interaction_lead(contest: Contest) -> float:
    """In AICc, of the best model over species that ignore each other."""
    tasks = {name: contest.tasks[name, FILTER] for name in contest.replicas}
    scores = [
        corrected_deviance(
            2 * contest.fits[name, FILTER].objective, x.unknowns, len(x.predicted_logs)
        )
        for name, x in tasks.items()
    ]
    return unlinked_aicc(contest.series, contest.law) - min(scores) if scores else math.nan


def misfit(contest: Contest, lead: float) -> str:
    """Why no model describes the data, or nothing if one does. `lead` is the interaction's."""
    if not contest.good_fits(contest.models):
        return "no fit succeeded"
    if lead < -CLEAR_SHORTFALL:
        return "species that ignore each other would fit the counts better"
    errors = (np.vstack([run.errors for run in x.states]) for x in contest.replicas.values())
    if max(map(pattern_p_value, errors), default=1.0) < PATTERN_ALPHA:
        return "every model's prediction errors follow a pattern in time"
    return ""
