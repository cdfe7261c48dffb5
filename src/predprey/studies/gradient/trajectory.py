"""The trajectory of Jost & Ellner (2000, Fig. 1a), and their trials of the method on it.

They print its parameters but not its start, so the start is fitted.
"""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np
import pandas as pd

from predprey.fitting.gradient.target import Growth
from predprey.fitting.gradient.trajectory import Trajectory, fit_start, refit
from predprey.series.series import Series
from predprey.studies.engine.by_value import Equations
from predprey.studies.engine.stage import Work
from predprey.studies.gradient.responses import Slopes, parametric_table, read_pair
from predprey.studies.gradient.slope_trials import (
    accuracies,
    first_trial,
    slope_trials,
    typical_accuracy,
)
from predprey.studies.gradient.views import SPECIES, points

TRIALS = 200
PRINTED, REFITTED = "printed", "refitted"


def _curves(series: Series, fits: dict[str, Trajectory]) -> Iterator[pd.DataFrame]:
    fine = np.linspace(series.times[0], series.times[-1], 6 * len(series.times))
    for species, counts in zip(SPECIES, series.abundances.T, strict=True):
        yield points(series.times, counts, species=species, kind="observed")
    for kind, fit in fits.items():
        for species, levels in zip(SPECIES, fit.levels(fine), strict=True):
            yield points(fine, levels, species=species, kind=kind)


class FitTrajectory(Slopes):
    model: Equations
    parameters: dict[str, float]
    models: list[Equations]  # that are matched to the trajectory's slopes

    def _fits_without_noise(self, times: np.ndarray, levels: np.ndarray) -> pd.DataFrame:
        """r and K are known, as for the real series. This prey's crowding has no delay."""
        slopes = self.model_copy(update={"prey_delay": 0.0})
        target = slopes.target(Series.undisturbed(times, levels.T), None)
        known = replace(target, growth=Growth(self.parameters["r"], self.parameters["K"]))
        table = parametric_table(known, self.models, self.seed).sort_values("wssr")
        return table[["model", "dependence", "wssr", "tau"]]

    def run(self, work: Work) -> None:
        series, _ = read_pair(work.inputs)
        errors = self.errors_of(series)
        printed = fit_start(self.model, self.parameters, series, errors)
        fits = {PRINTED: printed, REFITTED: refit(printed, [*printed.values], series, errors)}
        levels = printed.levels(series.times)
        trials = slope_trials(
            self.target(series, None), self, levels, printed.rates(levels), TRIALS
        )
        accuracy = typical_accuracy(trials).named("slope_r2")
        accuracy |= accuracies(trials).median().add_suffix("_slope_r2").to_dict()
        tables = {
            "trajectory": pd.concat(
                [*_curves(series, fits), first_trial(trials).assign(kind="slopes")]
            ),
            "trajectory_fits": pd.DataFrame(
                {"parameters": kind, "misfit": fit.misfit(series, errors), **fit.values}
                for kind, fit in fits.items()
            ),
            "trajectory_slopes": pd.DataFrame([{"trials": TRIALS} | accuracy]),
            "artificial_fits": self._fits_without_noise(series.times, levels),
        }
        work.write_tables(
            {name: x.assign(series=self.label)[["series", *x]] for name, x in tables.items()}
        )
