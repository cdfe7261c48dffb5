"""The parametric and the non-parametric responses of one series."""

import math
from collections.abc import Iterable, Sequence
from pathlib import Path
from typing import Any, Literal

import numpy as np
import pandas as pd

from predprey.fitting.gradient import spline
from predprey.fitting.gradient.parametric import fit_parametric
from predprey.fitting.gradient.slopes import LogCurve, count_error
from predprey.fitting.gradient.spline import GENERAL
from predprey.fitting.gradient.target import Target, build_target, fit_growth
from predprey.models.model import Model
from predprey.models.response import dependence_at
from predprey.series.series import Series
from predprey.simulation.seeds import generator_for
from predprey.studies.engine.progress import progress
from predprey.studies.engine.stage import Stage
from predprey.studies.engine.tables import read_csv

DELAY_INTERVALS = 3  # the longest delay, in sampling intervals, where none is given
_FAMILIES = {"g(N)": ["prey"], "g(N/P)": ["ratio"], GENERAL: ["ratio", "predator"]}
Row = dict[str, Any]


def as_series(counts: pd.DataFrame) -> Series:
    counts = counts.dropna(subset=counts.columns[1:], how="all")
    return Series.undisturbed(counts["time"].to_numpy(), counts.iloc[:, 1:].to_numpy())


def read_pair(paths: Sequence[Path]) -> tuple[Series, Series | None]:
    """A series, and that of its prey alone if there is one."""
    series, *alone = (as_series(read_csv(path)) for path in paths)
    return series, next(iter(alone), None)


class Slopes(Stage):
    """How the slopes of one series are taken, for each stage that needs them."""

    label: str
    seed: int
    smoothing: float | str
    prey_delay: float
    longest_delay: float | Literal["auto"]
    count_errors: list[float]

    def errors_of(self, series: Series) -> list[float]:
        return self.count_errors or [count_error(counts) for counts in series.abundances.T]

    def target(self, series: Series, alone: Series | None) -> Target:
        longest, growth = self.longest_delay, None
        if alone:
            curve = LogCurve(alone.times, alone.abundances[:, 0], self.smoothing)
            growth = fit_growth(curve, self.prey_delay)
        if longest == "auto":
            longest = DELAY_INTERVALS * float(np.median(np.diff(series.times)))
        delays = self.prey_delay, longest
        return build_target(series, self.smoothing, self.errors_of(series), delays, growth)


def parametric_table(
    target: Target, models: Sequence[Model], seed: int, without_delay: bool = True
) -> pd.DataFrame:
    rows = []
    for model in progress(models, len(models), "models"):
        rng = generator_for(seed, "gradient", model.name)
        fit = fit_parametric(model, target, rng)
        plain = fit_parametric(model, target, rng, has_delay=False) if without_delay else None
        fit = plain if plain and plain.wssr < fit.wssr else fit
        rows.append(
            {
                "model": model.name,
                "dependence": dependence_at(model, {}) if "e" in model.parameters else None,
                "unknowns": len(model.parameters) + (not model.lags) - 2 * bool(target.growth),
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


def spline_estimates(fit: spline.SplineFit) -> Row:
    return {"wssr": fit.wssr, **fit.shape._asdict(), "mu": fit.coefficients[spline.MU]}


def spline_table(
    target: Target, parametric: pd.DataFrame, forms: Iterable[str] = spline.EXPONENTS
) -> pd.DataFrame:
    """The penalty is chosen with e, tau and m held fixed, since a search over all at once seeks
    out overfitting. Of the two methods' choices the larger is used, for the same reason."""
    rows = []
    for form in forms:
        typical = _typical_shape(parametric, form)
        k_fold, gcv = (spline.PENALTIES[x.argmin()] for x in spline.penalty_scores(target, typical))
        fit, rougher = (
            spline.fit_spline(target, form, f(k_fold, gcv), typical.e) for f in (max, min)
        )
        penalties = {"alpha": max(k_fold, gcv), "alpha_k_fold": k_fold, "alpha_gcv": gcv}
        more = {"wssr_at_smaller_alpha": rougher.wssr, "start_e": typical.e}
        rows.append({"form": form} | penalties | spline_estimates(fit) | more)
    return pd.DataFrame(rows)


def spline_fits(target: Target, table: pd.DataFrame) -> dict[str, spline.SplineFit]:
    return {
        row.form: spline.fit_at(target, spline.Shape(row.e, row.tau, row.m), row.alpha)
        for row in table.itertuples()
    }
