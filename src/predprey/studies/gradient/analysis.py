"""The fits of one series, and the checks of their assumptions."""

import math
from collections.abc import Iterator

import pandas as pd

from predprey.fitting.gradient.slopes import check_for_slopes
from predprey.fitting.gradient.spline import GENERAL
from predprey.series.series import Series
from predprey.studies.engine.by_value import Equations
from predprey.studies.engine.stage import Work
from predprey.studies.gradient import views
from predprey.studies.gradient.conversion import conversion
from predprey.studies.gradient.further_tests import contests
from predprey.studies.gradient.responses import (
    Slopes,
    parametric_table,
    read_pair,
    spline_fits,
    spline_table,
)
from predprey.studies.gradient.simulations import Simulations
from predprey.studies.gradient.slope_trials import (
    cycle_like,
    first_trial,
    slope_trials,
    typical_accuracy,
)

Tables = dict[str, pd.DataFrame]
SLOPE_TRIALS = 25
GOOD_SLOPES = 0.9  # r² in the trial


class FitResponses(Slopes):
    alone: str  # the label of the prey's own series, if there is one
    models: list[Equations]
    other_smoothings: list[float]
    conversion_delays: list[float]  # at which Fig. 3 is drawn, if not at the fitted one
    setups: tuple[str, ...]  # of the further tests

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


def analyse(series: Series, alone: Series | None, settings: FitResponses) -> Tables:
    warnings = check_for_slopes(series, settings.label)
    target = settings.target(series, alone)
    parametric = parametric_table(target, settings.models, settings.seed)
    splines = spline_table(target, parametric)
    trials = slope_trials(target, settings, *cycle_like(target), SLOPE_TRIALS)
    trial = first_trial(trials)
    r2 = {name: rows["x"].corr(rows["y"]) ** 2 for name, rows in trial.groupby("species")}
    if min(r2.values()) < GOOD_SLOPES:
        warnings.append(
            f"Warning: series {settings.label} is too coarse or too noisy for good slopes: on a "
            f"known cycle sampled like it, r² is only {min(r2.values()):.2f}."
        )
    general = spline_fits(target, splines)[GENERAL]
    growth, own_delay = views.spline_growth(target, general), general.shape.tau
    shown = settings.conversion_delays or [own_delay]
    conversions = {tau: conversion(target, growth, tau) for tau in {own_delay, *shown}}
    facts = {
        "points": len(target.times),
        "longest_delay": target.longest_delay,
        **(target.growth._asdict() if target.growth else {"r": math.nan, "K": math.nan}),
        **dict(zip(["prey_error", "predator_error"], settings.errors_of(series), strict=True)),
        **{f"{name}_slope_r2": value for name, value in r2.items()},
        **typical_accuracy(trials).named("slope_r2"),
        **conversions[own_delay][1],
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
        "fig3_conversion": pd.concat(conversions[tau][0] for tau in shown),
        "conversion": pd.DataFrame({"tau": tau} | conversions[tau][1] for tau in shown),
        "further_fits": pd.DataFrame(
            x.observed() for x in contests(target, parametric, settings.setups)
        ),
        "fig4_responses": pd.concat(
            views.response_view(target, splines, parametric, settings.models)
        ),
        "slope_trial": trial,
    }
    return {name: x.assign(series=settings.label)[["series", *x]] for name, x in tables.items()}
