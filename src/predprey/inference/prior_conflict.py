"""Whether the data contradict a prior of the user's."""

import math
from collections.abc import Mapping
from dataclasses import replace

import numpy as np
import pandas as pd
from scipy.special import chdtrc

from predprey.fitting.priors import Priors, prior_of
from predprey.inference import ALPHA
from predprey.inference.fitted import Fitted
from predprey.models.by_run import shared_name

COLUMNS = ["prior_low", "prior_high", "prior_p_value"]


def _conflict_p_values(fitted: Fitted, rng: np.random.Generator) -> dict[str, float]:
    """Return the p of a conflict with the data, for each parameter that has a prior.

    It is a likelihood-ratio test of the best fit against the best within the prior's 95% range. The
    p is chi-square's, and so a rough one.
    """
    task = fitted.task
    p_values = {}
    for name in (task.names[j] for j in task.normal_priors):
        low, high = prior_of(name, task.priors) or (-math.inf, math.inf)
        if low <= fitted.parameters[name] <= high:
            p_values[name] = 1.0
            continue
        within = replace(task, given={**task.given, name: (low, high)})
        best = Fitted.search(within, rng).improved([fitted.parameters])
        if best.is_ok:
            p_values[name] = float(chdtrc(1, max(best.deviance - fitted.deviance, 0)))
        else:
            p_values[name] = 0.0
    return p_values


def without_conflicts(priors: Priors, chances: Mapping[str, float]) -> Priors:
    """Return the priors that the data do not contradict, given each conflict's p in `chances`.

    They are for a test, in which a contradicted prior would rule out whatever model it suits least.
    A prior that all runs share is dropped if any run contradicts it.
    """
    doubted = {name for name, chance in chances.items() if chance <= ALPHA}
    doubted |= {*map(shared_name, doubted)}
    return {name: ends for name, ends in priors.items() if name not in doubted}


def uncontradicted_priors(fitted: Fitted, rng: np.random.Generator) -> Priors:
    """Return those of the fit's priors that a likelihood-ratio test does not reject at ALPHA."""
    return without_conflicts(fitted.task.priors, _conflict_p_values(fitted, rng))


def with_conflicts(
    table: pd.DataFrame, priors: Priors, chances: Mapping[str, float]
) -> pd.DataFrame:
    """Return a table by parameter, with each prior's range and the p of its conflict added.

    `chances` has those p-values by name. The new columns are NaN for a parameter with no prior.
    """
    rows = {name: [*(prior_of(name, priors) or ()), chance] for name, chance in chances.items()}
    return table.join(pd.DataFrame.from_dict(rows, "index", float, COLUMNS))


def with_priors(table: pd.DataFrame, fitted: Fitted, rng: np.random.Generator) -> pd.DataFrame:
    """Return a table by parameter, with each prior's range and a test of it against the fit."""
    return with_conflicts(table, fitted.task.priors, _conflict_p_values(fitted, rng))
