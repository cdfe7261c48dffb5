"""The counts, fitted curves and residuals of one series, for its figures."""

import contextlib
from collections.abc import Iterator
from itertools import chain, compress, product

import numpy as np
import pandas as pd
from scipy.special import ndtri

from predprey.analysis.contest import Contest, Key
from predprey.fitting.processes.smoother import BAND, States
from predprey.inference import Mapper
from predprey.inference.fitted import Fitted
from predprey.models.failures import NoResult
from predprey.series.series import Case, Series

CURVE_POINTS = 150
LONGEST_REACH = 50  # of a band, in logs
SHOWN_RUNS = 4
FORECAST_POINTS = 61
BAND_DRAWS = 1000


def long_table(case: Case, run: int, times: np.ndarray, **values: np.ndarray) -> pd.DataFrame:
    """A row for each time and species, from values by time and species."""
    species = case.names[1:]
    places = {"time": times.repeat(len(species)), "species": np.tile(species, len(times))}
    return pd.DataFrame(
        {"run": case.runs[run]} | places | {x: y.ravel() for x, y in values.items()}
    )


def counts_table(case: Case, as_fitted: Series) -> pd.DataFrame:
    parts = []
    for index, run in enumerate(as_fitted.runs):
        for repeat in range(run.counts.shape[2]):
            values, is_low = np.exp(run.count_logs[:, :, repeat]), run.is_low[:, :, repeat]
            rows = long_table(case, index, run.times, abundance=values, under_limit=is_low)
            parts.append(rows.dropna() if repeat else rows)
    return pd.concat(parts).assign(loss="observed", time_name=case.names[0])


def _points(contest: Contest) -> int:
    return max(CURVE_POINTS, 4 * len(contest.series.runs[0].times))


def _reported_fits(contest: Contest) -> list[tuple[Key, Fitted]]:
    return [(key, x) for key, x in contest.good_fits.items() if key.model in contest.reported]


def _with_intervals(contest: Contest) -> list[tuple[str, Fitted]]:
    """The models with estimates in the report: a wider one only where it is needed."""
    return [(name, x) for name, x in contest.filtered.items() if name in contest.posteriors]


def _curves(contest: Contest) -> Iterator[pd.DataFrame]:
    yield counts_table(contest.question.case, contest.series)
    for key, fitted in _reported_fits(contest):
        loss = fitted.task.loss
        for index, run in enumerate(fitted.task.series.runs if loss.has_curves else []):
            times = loss.process.curve_times(run, _points(contest))
            logs, deviation = fitted.curve(index, times)
            values = {"abundance": np.exp(logs)}
            if deviation is not None:
                reach = np.minimum(BAND * deviation, LONGEST_REACH)
                values |= {"low": np.exp(logs - reach), "high": np.exp(logs + reach)}
            yield long_table(contest.question.case, index, times, **values).assign(**key._asdict())


def _residuals(contest: Contest) -> Iterator[pd.DataFrame]:
    for key, fitted in _reported_fits(contest):
        if fitted.task.loss.has_residuals:
            series = fitted.task.series
            for index, part in enumerate(np.split(fitted.residuals(), series.starts[1:])):
                rows = long_table(
                    contest.question.case, index, series.runs[index].times, residual=part
                )
                yield rows.assign(**key._asdict())


def _next_counts(contest: Contest, states: States, volumes: np.ndarray) -> dict[str, np.ndarray]:
    """The prediction for each count from the earlier ones, and where 95% of counts would lie."""
    scores = ndtri((np.arange(BAND_DRAWS) + 0.5) / BAND_DRAWS)[:, None, None]
    reach = (scores * np.sqrt(states.predicted_variance[1:])).clip(-LONGEST_REACH, LONGEST_REACH)
    means = np.exp(states.predicted[1:] + reach)
    drawn = (
        contest.law.record(np.nan_to_num(means * volumes), contest.question.rng("bands")) / volumes
    )
    low, high = np.quantile(np.where(np.isnan(means), np.nan, drawn), [0.025, 0.975], axis=0)
    return {"abundance": np.exp(states.predicted[1:]), "low": low, "high": high}


def _predictions(contest: Contest) -> Iterator[pd.DataFrame]:
    for name, fitted in _with_intervals(contest):
        for index, states in enumerate(fitted.states):
            bands = _next_counts(
                contest, states, contest.series.runs[index].experiment.volumes[1:, :, 0]
            )
            yield long_table(contest.question.case, index, states.times[1:], **bands).assign(
                model=name
            )


def _simulated_runs(contest: Contest) -> Iterator[pd.DataFrame]:
    question, runs = contest.question, enumerate(contest.series.runs)
    for (name, fitted), (index, run) in product(_with_intervals(contest), runs):
        times = np.linspace(run.times[0], run.times[-1], _points(contest))
        for number in range(SHOWN_RUNS):
            with contextlib.suppress(NoResult):  # a run that dies out has no curve
                logs = fitted.simulated_logs(index, times, question.rng("runs", index, number))
                rows = long_table(question.case, index, times, abundance=np.exp(logs))
                yield rows.assign(model=name, simulation=number)


def _forecast(
    contest: Contest, name: str, index: int, until: float, each: Mapper
) -> Iterator[pd.DataFrame]:
    question, run, draws = (
        contest.question,
        contest.series.runs[index],
        contest.draws(name),
    )
    times = np.linspace(run.times[run.last_counted_row], until, FORECAST_POINTS)

    def paths(number: int) -> list[np.ndarray]:
        rng = question.rng("forecast", index, number)
        return contest.filtered[name].at(draws[number]).forecast(index, times, rng)

    if found := [*chain(*each(paths, range(len(draws)), "Forecasting"))]:
        median, low, high = np.exp(np.quantile(found, [0.5, 0.025, 0.975], axis=0))
        rows = long_table(question.case, index, times, abundance=median, low=low, high=high)
        yield rows.assign(model=name)


def _forecasts(contest: Contest, each: Mapper) -> Iterator[pd.DataFrame]:
    if (until := contest.question.options.forecast) is not None:
        for (name, _), index in product(_with_intervals(contest), range(len(contest.series.runs))):
            yield from _forecast(contest, name, index, until, each)


def curve_tables(contest: Contest, each: Mapper) -> dict[str, pd.DataFrame]:
    """Without a species that was never counted, whose level is arbitrary."""
    names = contest.question.case.names
    uncounted = [*compress(names[1:], contest.series.is_never_counted)]

    def table(parts: Iterator[pd.DataFrame], *columns: str) -> pd.DataFrame:
        whole = pd.concat([*parts] or [pd.DataFrame()]).reindex(columns=columns)
        return whole[~whole["species"].isin(uncounted)]

    place, band = ("run", "time", "species"), ("abundance", "low", "high")
    curves = table(_curves(contest), "model", "loss", *place, *band, "under_limit")
    residuals = table(_residuals(contest), "model", "loss", *place, "residual")
    return {
        "curves": curves.assign(time_name=names[0], under_limit=curves["under_limit"].eq(True)),
        "residuals": residuals.dropna(subset="residual"),
        "forecast": table(_forecasts(contest, each), "model", *place, *band),
        "predictions": table(_predictions(contest), "model", *place, *band),
        "simulated_runs": table(_simulated_runs(contest), "model", "simulation", *place, band[0]),
    }
