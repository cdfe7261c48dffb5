"""How well the correct model's fits recover its stability and its parameters."""

from collections.abc import Iterator
from typing import Any

import numpy as np
import pandas as pd

from predprey.inference.monte_carlo import percentile_interval
from predprey.studies.simulated.results import (
    PANEL,
    Results,
    distribution,
    panels,
    subset,
)

SIGMA_LAMBDA = "sigma_lambda"
Precision = dict[tuple[Any, ...], np.ndarray]  # as `precision_statistics` gives it


def stability(results: Results) -> pd.DataFrame:
    rows = []
    for labels, fits in panels(results.correct_fits, PANEL):
        ratio, kinds = fits["eigenvalue_ratio"], fits["equilibrium"]
        median = percentile_interval(results.resampler.quantile(ratio, fits["cluster"], 0.5))
        tally = [(kinds == kind).sum() for kind in ("unstable", "none", "unknown")]
        rows.append([*labels.values(), len(fits), *tally, ratio.mean(), *median])
    counted = ["fits", "unstable", "no_equilibrium", "unknown"]
    averages = ["mean", "median", "median_low", "median_high"]
    return pd.DataFrame(rows, columns=[*PANEL, *counted, *averages])


def _estimates(results: Results) -> Iterator[tuple[dict[str, Any], pd.DataFrame, list[str]]]:
    parameters = {model.name: list(model.parameters) for model in results.true_models}
    for labels, fits in panels(subset(results.correct_fits, status="ok"), PANEL):
        yield labels, fits, parameters[labels["true_model"]]


def parameter_distributions(results: Results) -> pd.DataFrame:
    rows = []
    for labels, fits, names in _estimates(results):
        for name in names if labels["noise"] == results.series["noise"].max() else ():
            ratio = fits[name] / fits["cluster"].map(results.sets[name])
            ratio = ratio.where(np.isfinite(ratio))
            rows += distribution(ratio, labels | {"parameter": name}, "ratio")
    return pd.DataFrame(rows, columns=[*PANEL, "parameter", "ratio", "quantile"])


def precision_statistics(results: Results) -> Precision:
    """Medians over parameter sets of the spread between replicates, by true model, noise, loss,
    parameter and the mean that the spread is measured from ("empirical" or "true")."""
    statistics = {}
    for labels, fits, names in _estimates(results):
        groups = fits.groupby("cluster")
        spreads = {}
        for name in names:
            truth = results.sets[name]
            squares = (fits[name] - fits["cluster"].map(truth)) ** 2
            spreads[name, "empirical"] = groups[name].std() / groups[name].mean().abs()
            spreads[name, "true"] = squares.groupby(fits["cluster"]).mean() ** 0.5 / truth.abs()
        spreads[SIGMA_LAMBDA, "empirical"] = groups["eigenvalue"].std()
        for key, spread in spreads.items():
            finite = spread[np.isfinite(spread)]
            statistics[*labels.values(), *key] = results.resampler.quantile(
                finite, finite.index, 0.5
            )
    return statistics
