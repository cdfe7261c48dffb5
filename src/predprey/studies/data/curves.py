"""The counts, fitted curves and residuals of one series, for its figures."""

from collections.abc import Iterator

import numpy as np
import pandas as pd

from predprey.fitting.smoother import States, smooth_run
from predprey.inference.refit import predictions, run_start
from predprey.kernels.solve import log_trajectories
from predprey.studies.data.contest import BOOTSTRAPPED, FILTER, Contest

CURVE_POINTS = 150
BAND = 1.959964


def _long(contest: Contest, run: int, times: np.ndarray, **values: np.ndarray) -> pd.DataFrame:
    names = contest.case.names[1:]
    return pd.DataFrame(
        {"run": contest.case.runs[run], "time": times.repeat(len(names))}
        | {"species": np.tile(names, len(times))}
        | {name: x.ravel() for name, x in values.items()}
    )


def smoothed(contest: Contest, model: str, points: int = 0) -> list[States]:
    series, estimates = contest.case.series, contest.fits[model, FILTER].parameters
    return [
        smooth_run(
            contest.models[model],
            series,
            i,
            estimates,
            np.linspace(x.times[0], x.times[-1], points),
        )
        for i, x in enumerate(series.runs)
    ]


def _curves(contest: Contest) -> Iterator[pd.DataFrame]:
    runs = contest.case.series.runs
    points = max(CURVE_POINTS, 4 * len(runs[0].times))
    for index, run in enumerate(runs):
        yield _long(contest, index, run.times, abundance=run.abundances).assign(loss="observed")
    for (name, loss), fit in contest.fits.items():
        if fit.status == "ok" and loss == FILTER:
            for index, states in enumerate(smoothed(contest, name, points)):
                mean, reach = states.mean, np.minimum(BAND * states.deviation, 50)
                band = {"abundance": mean, "low": mean - reach, "high": mean + reach}
                values = {key: np.exp(x) for key, x in band.items()}
                yield _long(contest, index, states.times, **values).assign(model=name, loss=loss)
        elif fit.status == "ok" and loss == "observation":
            task = contest.tasks[name, loss]
            estimates = np.array([fit.parameters[x] for x in task.model.parameters])
            for index, run in enumerate(runs):
                times = np.linspace(run.times[0], run.times[-1], 2 * points)
                start = np.log(run_start(task, fit.parameters, index))
                path = np.exp(log_trajectories(task.model, estimates, start, times)[0])
                yield _long(contest, index, times, abundance=path).assign(model=name, loss=loss)


def _residuals(contest: Contest) -> Iterator[pd.DataFrame]:
    series = contest.case.series
    for (name, loss), fit in contest.fits.items():
        if fit.status == "ok" and loss in (*BOOTSTRAPPED, FILTER):
            if loss == FILTER:
                parts = [states.errors for states in smoothed(contest, name)]
            else:
                errors = series.logs - predictions(contest.tasks[name, loss], fit.parameters)
                parts = np.split(errors, series.starts[1:])
            for index, (run, part) in enumerate(zip(series.runs, parts, strict=True)):
                yield _long(contest, index, run.times, residual=part).assign(model=name, loss=loss)


def curve_tables(contest: Contest) -> dict[str, pd.DataFrame]:
    place = ["model", "loss", "run", "time", "species"]
    residuals = pd.concat([pd.DataFrame(columns=[*place, "residual"]), *_residuals(contest)])
    curves = pd.concat(_curves(contest)).reindex(columns=[*place, "abundance", "low", "high"])
    return {
        "curves": curves.assign(time_name=contest.case.names[0]),
        "residuals": residuals.dropna(subset="residual").infer_objects(),
    }
