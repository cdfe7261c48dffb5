"""The numbers behind the figures that show fits to single series (the paper's Figs. 1 and 2)."""

from typing import Any

import numpy as np
import pandas as pd

from predprey.studies.engine.stage import Stage, Work
from predprey.studies.engine.tables import read_parquet
from predprey.studies.identification.noise_free import noise_free_logs
from predprey.studies.simulated.fits import FitBatch, split_series
from predprey.studies.simulated.results import subset

CURVE_POINTS = 400
_FIT_COLUMNS = ["series", "true_model", "parameter_set", "noise", "model", "loss", "ssq"]
_CURVE_COLUMNS = ["series", "true_model", "model", "loss", "kind", "segment", "time", "species"]


def _long(times: np.ndarray, values: np.ndarray, species: list[str], **labels: Any) -> pd.DataFrame:
    wide = pd.DataFrame(values, columns=species).assign(_time=times)
    long = wide.melt("_time", var_name="species", value_name="abundance")
    return long.rename(columns={"_time": "time"}).assign(**labels)


def _fitted_curves(rows: pd.DataFrame, fitter: FitBatch) -> pd.DataFrame:
    """The counts of one series, and a fit to it."""
    model, species = fitter.model, fitter.species
    fit = fitter.fit_series(split_series(rows)[0])
    times, observed, lag = rows["time"].to_numpy(), rows[species].to_numpy(), fit["horizon"]
    observed = np.where(observed > 0, observed, np.nan)  # a count of zero has no logarithm
    parts = [_long(times, observed, species, kind="observed", segment=0)]
    if fit["status"] == "ok":
        values = np.array([fit[name] for name in model.parameters])
        starts = observed[:-lag] if lag else [[fit[name] for name in model.initial_names]]
        for first, start in enumerate(starts):
            if np.isnan(start).any():
                continue
            end, points = (times[first + lag], 30) if lag else (times[-1], CURVE_POINTS)
            fine = np.linspace(times[first], end, points)
            path = np.exp(noise_free_logs(model, values, np.log(start), fine))
            parts.append(_long(fine, path, species, kind="fitted", segment=first))
    labels = {name: fit[name] for name in ("series", "true_model", "model", "loss")}
    return pd.concat(parts).assign(**labels)[[*_CURVE_COLUMNS, "abundance"]]


def median_fit(fits: pd.DataFrame, true_model: str, model: str) -> pd.Series:
    """The model's fit with the median `ssq`, of those to the true model's noisiest series.

    Fits of one trajectory are ranked, or else those by the study's first loss.
    """
    own = subset(fits, true_model=true_model, model=model, noise=fits["noise"].max())
    loss = "observation" if "observation" in set(own["loss"]) else own["loss"].iloc[0]
    ranked = subset(own, loss=loss).sort_values(["ssq", "series"])  # failed fits come last
    return ranked.iloc[ranked["ssq"].count() // 2]


class ComputeExamples(Stage):
    true_names: list[str]
    cross_fits: list[FitBatch]  # a rival for each true model
    two_kinds: list[FitBatch]  # of fit, for the first true model

    def run(self, work: Work) -> None:
        fits = read_parquet(work.input("fits.parquet"), _FIT_COLUMNS)

        def curves(true_model: str, fitter: FitBatch) -> pd.DataFrame:
            chosen = median_fit(fits, true_model, fitter.model.name)
            of_its_set = "parameter_set", chosen["parameter_set"]
            series = read_parquet(work.input("series.parquet"), where=of_its_set)
            return _fitted_curves(subset(series, series=chosen["series"]), fitter)

        first = self.true_names[0]
        tables = {
            "fig1_cross_fits": pd.concat(map(curves, self.true_names, self.cross_fits)),
            "fig2_two_kinds_of_fit": pd.concat(curves(first, x) for x in self.two_kinds),
        }
        work.write_tables(tables)
