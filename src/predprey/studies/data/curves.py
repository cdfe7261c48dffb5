"""The counts, fitted curves and residuals of one series, for its figures."""

import contextlib
from collections.abc import Iterator

import numpy as np
import pandas as pd
from scipy.special import ndtri

from predprey.fitting.smoother import States
from predprey.inference.refit import predictions, run_start
from predprey.inference.replicas import Replicas, states_of
from predprey.kernels.solve import log_trajectories
from predprey.studies.data.contest import BOOTSTRAPPED, FILTER, Contest

CURVE_POINTS = 150
BAND = 1.959964
LONGEST_REACH = 50  # of a band, in logs
SHOWN_RUNS = 4
BAND_DRAWS = 1000


def _long(contest: Contest, run: int, times: np.ndarray, **values: np.ndarray) -> pd.DataFrame:
    names = contest.case.names[1:]
    return pd.DataFrame(
        {"run": contest.case.runs[run], "time": times.repeat(len(names))}
        | {"species": np.tile(names, len(times))}
        | {name: x.ravel() for name, x in values.items()}
    )


def _points(contest: Contest) -> int:
    return max(CURVE_POINTS, 4 * len(contest.series.runs[0].times))


def _counts(contest: Contest) -> Iterator[pd.DataFrame]:
    for index, run in enumerate(contest.series.runs):
        for repeat in range(run.counts.shape[2]):
            values, is_low = np.exp(run.count_logs[:, :, repeat]), run.is_low[:, :, repeat]
            rows = _long(contest, index, run.times, abundance=values, under_limit=is_low)
            yield (rows.dropna() if repeat else rows).assign(loss="observed")


def _curves(contest: Contest) -> Iterator[pd.DataFrame]:
    for (name, loss), fit in contest.good_fits(contest.models):
        task = contest.tasks[name, loss]
        if loss == FILTER:
            for index, states in enumerate(states_of(task, fit.parameters, _points(contest))):
                mean, reach = states.mean, np.minimum(BAND * states.deviation, LONGEST_REACH)
                band = {"abundance": mean, "low": mean - reach, "high": mean + reach}
                values = {key: np.exp(x) for key, x in band.items()}
                yield _long(contest, index, states.times, **values).assign(model=name, loss=loss)
        elif loss == "observation":
            estimates = np.array([fit.parameters[x] for x in task.model.parameters])
            for index, run in enumerate(task.series.runs):
                times = np.linspace(run.times[0], run.times[-1], 2 * _points(contest))
                start = np.log(run_start(task, fit.parameters, index))
                path = np.exp(log_trajectories(task.model, estimates, start, times)[0])
                yield _long(contest, index, times, abundance=path).assign(model=name, loss=loss)


def _next_counts(contest: Contest, states: States) -> dict[str, np.ndarray]:
    """The prediction for each count from the earlier ones, and where 95% of counts would lie."""
    scores = ndtri((np.arange(BAND_DRAWS) + 0.5) / BAND_DRAWS)[:, None, None]
    reach = (scores * np.sqrt(states.predicted_variance[1:])).clip(-LONGEST_REACH, LONGEST_REACH)
    drawn = contest.law.record(np.exp(states.predicted[1:] + reach), contest.rng("bands"))
    low, high = np.quantile(drawn, [0.025, 0.975], axis=0)
    return {"abundance": np.exp(states.predicted[1:]), "low": low, "high": high}


def _shown(contest: Contest) -> list[tuple[str, Replicas]]:
    """The models with estimates in the report: a wider one only where it is needed."""
    return [(name, own) for name, own in contest.replicas.items() if name in contest.limits]


def _predictions(contest: Contest) -> Iterator[pd.DataFrame]:
    for name, replicas in _shown(contest):
        for index, states in enumerate(replicas.states):
            rows = _long(contest, index, states.times[1:], **_next_counts(contest, states))
            yield rows.assign(model=name)


def _simulated_runs(contest: Contest) -> Iterator[pd.DataFrame]:
    for name, replicas in _shown(contest):
        for index, run in enumerate(contest.series.runs):
            times = np.linspace(run.times[0], run.times[-1], _points(contest))
            for number in range(SHOWN_RUNS):
                with contextlib.suppress(ValueError):  # a run that dies out has no curve
                    logs = replicas.true_logs(index, times, contest.rng("runs", index, number))
                    rows = _long(contest, index, times, abundance=np.exp(logs))
                    yield rows.assign(model=name, simulation=number)


def _residuals(contest: Contest) -> Iterator[pd.DataFrame]:
    for (name, loss), fit in contest.good_fits(contest.models):
        task = contest.tasks[name, loss]
        if loss == FILTER:
            parts = [states.errors for states in contest.replicas[name].states]
        elif loss in BOOTSTRAPPED:
            errors = task.series.logs - predictions(task, fit.parameters)
            is_met = task.series.is_low.any(axis=2) & (errors > -np.log(2))
            parts = np.split(np.where(is_met, 0.0, errors), task.series.starts[1:])
        else:
            continue
        for index, (run, part) in enumerate(zip(task.series.runs, parts, strict=True)):
            yield _long(contest, index, run.times, residual=part).assign(model=name, loss=loss)


def _table(parts: Iterator[pd.DataFrame], *columns: str) -> pd.DataFrame:
    found = [*parts] or [pd.DataFrame()]
    return pd.concat(found).reindex(columns=columns)


def curve_tables(contest: Contest) -> dict[str, pd.DataFrame]:
    place, band = ("run", "time", "species"), ("abundance", "low", "high")
    drawn = (x for parts in (_counts(contest), _curves(contest)) for x in parts)
    curves = _table(drawn, "model", "loss", *place, *band, "under_limit")
    residuals = _table(_residuals(contest), "model", "loss", *place, "residual")
    return {
        "curves": curves.assign(
            time_name=contest.case.names[0], under_limit=curves["under_limit"].eq(True)
        ),
        "residuals": residuals.dropna(subset="residual"),
        "predictions": _table(_predictions(contest), "model", *place, *band),
        "simulated_runs": _table(_simulated_runs(contest), "model", "simulation", *place, band[0]),
    }
