"""A study's results, with each row's parameter set numbered for resampling."""

from collections.abc import Iterator
from typing import Any

import numpy as np
import pandas as pd

from predprey.inference.monte_carlo import Resampler
from predprey.inference.selection import select_models
from predprey.simulation.seeds import generator_for
from predprey.studies.engine.by_value import Equations
from predprey.studies.engine.stage import Stage, Work
from predprey.studies.engine.tables import read_parquet
from predprey.studies.simulated.columns import SET_KEY

ALL = "(all)"  # in place of a true model: every true model pooled
PANEL = ["true_model", "noise", "loss"]
_SERIES = [*SET_KEY, "design", "noise", "replicate"]
_OUTCOME = [
    "status",
    "reason",
    "objective",
    "ssq",
    "residuals",
    "unknowns",
    "starts_agreed",
    "on_bound",
    "aliased",
]


class Summary(Stage):
    """The last stage of each kind that simulates."""

    seed: int
    true_models: list[Equations]
    fitted_names: list[str]


class Results:
    def __init__(self, summary: Summary, work: Work) -> None:
        self.true_models, self.fitted_names = summary.true_models, summary.fitted_names
        self.sets = read_parquet(work.input("parameter_sets.parquet"))
        self.sets["cluster"] = np.arange(len(self.sets))
        rng = generator_for(summary.seed, "resampling")
        self.resampler = Resampler(self.sets["true_model"], rng)
        columns = [*_SERIES, "redraws", "auto_horizon"]
        self.series = self._numbered(
            read_parquet(work.input("series.parquet"), columns, ("time", 0))
        )
        refitted = [model for model in self.true_models if model.name in self.fitted_names]
        parameters = list(dict.fromkeys(name for model in refitted for name in model.parameters))
        stability = ["equilibrium", "eigenvalue", "eigenvalue_ratio"]
        columns = [*_SERIES, "model", "loss", *_OUTCOME, *stability, *parameters]
        self.fits = self._numbered(read_parquet(work.input("fits.parquet"), columns))
        self.correct_fits = self.fits[self.fits["model"] == self.fits["true_model"]]
        self.choices = select_models(
            self.fits, ["cluster", "true_model", "design", "noise", "replicate", "loss"]
        )

    def _numbered(self, table: pd.DataFrame) -> pd.DataFrame:
        return table.merge(self.sets[[*SET_KEY, "cluster"]], on=list(SET_KEY), how="left")


def estimation_errors(results: Results) -> pd.DataFrame:
    """For each fit of the correct model and each parameter, the size of log(estimate / truth).
    A failed fit, or an estimate of the wrong sign, is infinitely far off."""
    parts = []
    for model in results.true_models:
        fits = subset(results.correct_fits, true_model=model.name)
        for name in model.parameters if len(fits) else ():
            truth = fits["cluster"].map(results.sets[name])
            ratio = fits[name] / truth
            error = np.log(ratio.where(ratio > 0)).abs().fillna(np.inf).where(truth != 0)
            labels = fits[["cluster", "true_model", "design", "loss"]]
            parts.append(labels.assign(parameter=name, error=error))
    return pd.concat(parts or [pd.DataFrame(columns=["true_model", "design", "loss", "parameter"])])


def subset(table: pd.DataFrame, **wanted: Any) -> pd.DataFrame:
    keep = np.ones(len(table), dtype=bool)
    for column, value in wanted.items():
        keep &= (value == ALL) or (table[column] == value).to_numpy()
    return table[keep]


def panels(
    table: pd.DataFrame, keys: list[str], pooled: bool = False
) -> Iterator[tuple[dict[str, Any], pd.DataFrame]]:
    """Each group's labels and rows; with `pooled`, also the groups over all true models."""
    is_mixed = pooled and table["true_model"].nunique() > 1
    for part in [table, table.assign(true_model=ALL)] if is_mixed else [table]:
        for values, rows in part.groupby(keys, sort=False):
            yield dict(zip(keys, values, strict=True)), rows


def distribution(values: pd.Series, labels: dict[str, Any], name: str) -> list[dict[str, Any]]:
    """Points of the empirical distribution function, at most a few hundred."""
    ordered = np.sort(values.dropna().to_numpy())
    ranks = np.unique(np.linspace(0, len(ordered) - 1, min(len(ordered), 300)).round().astype(int))
    return [labels | {name: ordered[i], "quantile": (i + 1) / len(ordered)} for i in ranks]


def distributions(table: pd.DataFrame, column: str) -> pd.DataFrame:
    """Of a column of ratios, for each true model, noise level and loss."""
    groups = panels(table, PANEL)
    rows = [x for labels, own in groups for x in distribution(own[column], labels, "ratio")]
    return pd.DataFrame(rows, columns=[*PANEL, "ratio", "quantile"])
