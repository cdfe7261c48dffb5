"""The parametric and the non-parametric responses of one series."""

import math
from collections.abc import Iterator
from typing import Any

import numpy as np
import pandas as pd

from predprey.fitting.gradient import spline
from predprey.fitting.gradient.parametric import dependence, fit_parametric
from predprey.fitting.gradient.target import Target, build_target, fit_growth
from predprey.inference.response_test import resample_slopes
from predprey.models.model_file import load_model
from predprey.series.series import Series
from predprey.series.slopes import LogCurve, count_error
from predprey.studies.job import Settings, progress
from predprey.studies.seeds import generator_for

GENERAL = "g(N/P^m)"
DELAY_INTERVALS = 3  # the longest delay, in sampling intervals, where none is given
_FAMILIES = {"g(N)": ["prey"], "g(N/P)": ["ratio"], GENERAL: ["ratio", "predator"]}
Row = dict[str, Any]


def as_series(counts: pd.DataFrame) -> Series:
    counts = counts.dropna(subset=counts.columns[1:], how="all")
    return Series(counts["time"].to_numpy(), counts.iloc[:, 1:].to_numpy())


def count_errors(series: Series, settings: Settings) -> list[float]:
    return settings["count_errors"] or [count_error(counts) for counts in series.abundances.T]


def target_of(series: Series, alone: Series | None, settings: Settings) -> Target:
    smoothing, longest, growth = settings["smoothing"], settings["longest_delay"], None
    if alone:
        curve = LogCurve(alone.times, alone.abundances[:, 0], smoothing)
        growth = fit_growth(curve, settings["prey_delay"])
    if longest == "auto":
        longest = DELAY_INTERVALS * float(np.median(np.diff(series.times)))
    delays = settings["prey_delay"], longest
    return build_target(series, smoothing, count_errors(series, settings), delays, growth)


def parametric_table(
    target: Target, settings: Settings, without_delay: bool = True
) -> pd.DataFrame:
    rows = []
    for source in progress(settings["models"], len(settings["models"]), "models"):
        model = load_model(source)
        rng = generator_for(settings["seed"], "gradient", model.name)
        fit = fit_parametric(model, target, rng)
        plain = fit_parametric(model, target, rng, has_delay=False) if without_delay else None
        fit = plain if plain and plain.wssr < fit.wssr else fit
        rows.append(
            {
                "model": model.name,
                "dependence": dependence(model) if "e" in model.parameters else None,
                "unknowns": len(model.parameters) + 1 - 2 * bool(target.growth),
                "points": len(target.times),
                "wssr": fit.wssr,
                "tau": fit.tau,
                "tau_at_limit": 0 < target.longest_delay * 0.999 < fit.tau,
                "wssr_without_delay": plain.wssr if plain else math.nan,
                "m": math.nan,
                "e": math.nan,
            }
            | fit.parameters
        )
    return pd.DataFrame(rows)


def _typical_shape(parametric: pd.DataFrame, form: str) -> spline.Shape:
    """From the parametric fits of the form's own family, or else from all that have an e."""
    fits = parametric.dropna(subset="e")
    own = fits[fits["dependence"].isin(_FAMILIES[form])]
    own = own if len(own) else fits
    m = spline.EXPONENTS[form]
    if m is None:
        m = own["m"].mean() if own["m"].count() else 1.0
    return spline.Shape(own["e"].median(), own["tau"].mean(), m)


def _estimates(fit: spline.SplineFit) -> Row:
    return {"wssr": fit.wssr, **fit.shape._asdict(), "mu": fit.coefficients[spline.KNOTS + 2]}


def spline_table(target: Target, parametric: pd.DataFrame) -> pd.DataFrame:
    """The penalty is chosen with e, tau and m held fixed, since a search over all at once seeks
    out overfitting. Of the two methods' choices the larger is used, for the same reason."""
    rows = []
    for form in spline.EXPONENTS:
        typical = _typical_shape(parametric, form)
        k_fold, gcv = (spline.PENALTIES[x.argmin()] for x in spline.penalty_scores(target, typical))
        fit, rougher = (
            spline.fit_spline(target, form, f(k_fold, gcv), typical.e) for f in (max, min)
        )
        penalties = {"alpha": max(k_fold, gcv), "alpha_k_fold": k_fold, "alpha_gcv": gcv}
        more = {"wssr_at_smaller_alpha": rougher.wssr, "start_e": typical.e}
        rows.append({"form": form} | penalties | _estimates(fit) | more)
    return pd.DataFrame(rows)


def spline_fits(target: Target, table: pd.DataFrame) -> dict[str, spline.SplineFit]:
    return {
        row.form: spline.fit_at(target, spline.Shape(row.e, row.tau, row.m), row.alpha)[0]
        for row in table.itertuples()
    }


def resampled_fits(
    target: Target, table: pd.DataFrame, numbers: range, settings: Settings
) -> Iterator[Row]:
    """Each form refitted to its own resamples, and the general form's gain over it on them."""
    choices = {row.form: (row.alpha, row.start_e) for row in table.itertuples()}
    baselines = spline_fits(target, table)
    for number in progress(numbers, len(numbers), "resamples"):
        for form in settings.get("forms", baselines):
            rng = generator_for(settings["seed"], "slopes", settings["label"], form, number)
            drawn = resample_slopes(target, baselines[form], rng)
            fits = {x: spline.fit_spline(drawn, x, *choices[x]) for x in {form, GENERAL}}
            gain = fits[form].wssr - fits[GENERAL].wssr
            yield {"form": form, "resample": number, **_estimates(fits[form]), "gain": gain}
