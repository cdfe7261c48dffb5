"""A row of facts on each fit of the listed models, and of a wider one that is needed."""

import itertools
import math
from typing import Any

import numpy as np
import pandas as pd

from predprey.analysis.series.bounds import on_given_bounds
from predprey.analysis.series.contest import Contest, Key
from predprey.dynamics.classes import classify
from predprey.fitting.fit import failed_fit
from predprey.fitting.problem import species_series
from predprey.inference import Mapper
from predprey.inference.aicc import akaike_weights
from predprey.inference.fitted import Fitted


def _dynamics(contest: Contest, fitted: Fitted) -> str:
    """In the long run, from the start of the first run."""
    model, run = fitted.task.model, species_series(fitted.task.model, contest.series).runs[0]
    is_left_alone = not (model.inputs or run.experiment.has_transfers)
    if not (fitted.is_ok and is_left_alone and run.experiment.is_present.all()):
        return ""
    first_counts = zip(
        model.initial_names, pd.DataFrame(run.abundances).bfill().iloc[0], strict=True
    )
    start = np.array([fitted.parameters.get(name, count) for name, count in first_counts])
    return classify(model, fitted.estimated.values, start, float(np.ptp(run.times)))


def _row(contest: Contest, key: Key) -> dict[str, Any]:
    question, fitted = contest.question, contest.fits.get(key)
    model, series = question.all_models[key.model], question.case.series
    fit = fitted.fit if fitted else failed_fit(model.parameters, 0, contest.left_out[key])
    predicted = series.predictable_rows(fit.horizon) if fit.horizon else series.times
    return {
        **key._asdict(),
        "horizon": fit.horizon,
        "status": fit.status,
        "objective": fit.objective,
        "ssq": fit.ssq,
        "residuals": fitted.matched_values if fitted else 0,
        "unknowns": fitted.task.unknowns if fitted else 0,
        "aicc": fitted.aicc if fitted else math.nan,
        "dynamics": _dynamics(contest, fitted) if fitted else "",
        "predicted_times": len(predicted),
        "reason": fit.reason,
        "aliased": fit.aliased,
        "on_bound": " ".join(fit.on_bound),
        "on_given_bound": " ".join(on_given_bounds(question, model, fit.parameters)),
        "is_listed": key.model in question.listed,
        **fit.parameters,
    }


def fit_table(contest: Contest, each: Mapper) -> pd.DataFrame:
    """A row for each fit that is shown, with its estimates and its Akaike weight among that loss's
    fits."""
    question = contest.question
    keys = [*map(Key._make, itertools.product(question.listed, question.fitted_losses))]
    keys += [key for key in contest.fits if key.model in contest.shown_models and key not in keys]
    table = pd.DataFrame(each(lambda key: _row(contest, key), keys, "Classing"))
    return table.assign(aicc_weight=table.groupby("loss")["aicc"].transform(akaike_weights))
