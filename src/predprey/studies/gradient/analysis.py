"""The fits of one series, and the checks of their assumptions."""

import math
from collections.abc import Iterator

import numpy as np
import pandas as pd
from scipy.stats import binom

from predprey.fitting.gradient.slopes import check_for_slopes
from predprey.inference.monte_carlo import TAIL, Interval
from predprey.series.series import Series
from predprey.studies.engine.by_value import Equations
from predprey.studies.engine.stage import Work
from predprey.studies.gradient import views
from predprey.studies.gradient.responses import (
    Slopes,
    parametric_table,
    read_pair,
    spline_table,
)
from predprey.studies.gradient.simulations import Simulations

Tables = dict[str, pd.DataFrame]
SLOPE_TRIALS = 25
GOOD_SLOPES = 0.9  # r² in the trial


class FitResponses(Slopes):
    alone: str  # the label of the prey's own series, if there is one
    models: list[Equations]
    other_smoothings: list[float]

    def run(self, work: Work) -> None:
        work.write_tables(analyse(*read_pair(work.inputs), self))


def _other_smoothers(
    series: Series, alone: Series | None, settings: FitResponses
) -> Iterator[pd.DataFrame]:
    for smoothing in settings.other_smoothings:
        target = settings.model_copy(update={"smoothing": smoothing}).target(series, alone)
        table = parametric_table(target, settings.models, settings.seed, without_delay=False)
        both = pd.concat([table, spline_table(target, table).rename(columns={"form": "model"})])
        yield both.assign(smoothing=f"{smoothing:g}")


def _typical_accuracy(trials: pd.DataFrame) -> Interval:
    """The median over the trials of the poorer species' r², with the exact interval of a median."""
    groups = trials.groupby(["trial", "species"])
    poorer = np.sort((groups["x"].corr(trials["y"]) ** 2).groupby("trial").min())
    outside = int(binom.ppf(TAIL, len(poorer), 0.5)) - 1
    return Interval(float(np.median(poorer)), poorer[outside], poorer[-1 - outside])


def analyse(series: Series, alone: Series | None, settings: FitResponses) -> Tables:
    warnings = check_for_slopes(series, settings.label)
    target = settings.target(series, alone)
    parametric = parametric_table(target, settings.models, settings.seed)
    splines = spline_table(target, parametric)
    trials = pd.concat(views.slope_trial(target, settings, SLOPE_TRIALS), ignore_index=True)
    trial = trials[trials["trial"] == 0].drop(columns="trial")
    r2 = {name: rows["x"].corr(rows["y"]) ** 2 for name, rows in trial.groupby("species")}
    if min(r2.values()) < GOOD_SLOPES:
        warnings.append(
            f"Warning: series {settings.label} is too coarse or too noisy for good slopes: on a "
            f"known cycle sampled like it, r² is only {min(r2.values()):.2f}."
        )
    conversion, bend = views.conversion(target, splines, settings)
    facts = {
        "points": len(target.times),
        "longest_delay": target.longest_delay,
        **(target.growth._asdict() if target.growth else {"r": math.nan, "K": math.nan}),
        **dict(zip(["prey_error", "predator_error"], settings.errors_of(series), strict=True)),
        **{f"{name}_slope_r2": value for name, value in r2.items()},
        **_typical_accuracy(trials).named("slope_r2"),
        **bend,
        "remark": " ".join(warnings),
    }
    own = pd.concat([parametric, splines.rename(columns={"form": "model"})])
    smoothers = [
        own.assign(smoothing=str(settings.smoothing)),
        *_other_smoothers(series, alone, settings),
    ]
    no_growth = [pd.DataFrame(columns=["x", "y", "delay", "kind"])]
    tables = {
        "parametric": parametric,
        "splines": splines,
        "simulated_models": Simulations(settings, target).observed(),
        "checks": pd.DataFrame([facts]),
        "smoothers": pd.concat(smoothers)[["smoothing", "model", "dependence", "wssr", "tau", "m"]],
        "fig1_series": pd.concat(views.data_view(target)),
        "fig2_prey_growth": pd.concat(
            views.growth_view(alone, settings) if alone else no_growth
        ).assign(alone=settings.alone),
        "fig3_conversion": conversion,
        "fig4_responses": pd.concat(
            views.response_view(target, splines, parametric, settings, settings.models)
        ),
        "slope_trial": trial,
    }
    return {name: x.assign(series=settings.label)[["series", *x]] for name, x in tables.items()}
