"""The counts, fitted curves and residuals of one series, for its figures."""

import contextlib
from collections.abc import Iterable, Iterator, Sequence
from itertools import chain, compress

import numpy as np
import pandas as pd
from scipy.special import ndtri

from predprey.analysis.result.series_rows import OBSERVED
from predprey.analysis.result.table import stacked
from predprey.analysis.series.contest import Contest, Key
from predprey.analysis.series.question import FILTER
from predprey.analysis.series.reported import ReportedFit
from predprey.fitting.processes.process import Curve
from predprey.fitting.processes.smoother import BAND
from predprey.inference import Mapper
from predprey.inference.fitted import Fitted
from predprey.inference.weighting import in_proportion, weighted_median
from predprey.models.failures import NoSolution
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
    """The counts as they were fitted, as rows of the table of curves."""
    parts = []
    for index, run in enumerate(as_fitted.runs):
        for repeat in range(run.counts.shape[2]):
            values, is_low = np.exp(run.count_logs[:, :, repeat]), run.is_low[:, :, repeat]
            rows = long_table(case, index, run.times, abundance=values, under_limit=is_low)
            parts.append(rows.dropna() if repeat else rows)
    return pd.concat(parts).assign(loss=OBSERVED, time_name=case.names[0])


def _points(series: Series) -> int:
    return max(CURVE_POINTS, 4 * len(series.runs[0].times))


def weighted_curve(
    fits: Sequence[Fitted], weights: np.ndarray, run: int, times: np.ndarray
) -> Curve:
    """The weighted median of several fits' curves. Its deviation also holds their disagreement.

    A mean would follow any one fit whose smoother overshoots between two counts.
    """
    curves = [fitted.curve(run, times) for fitted in fits]
    if len(curves) == 1:
        return curves[0]
    logs, deviations = np.array(curves).swapaxes(0, 1)
    middle = weighted_median(logs, weights)
    variance = np.average(deviations**2 + (logs - middle) ** 2, axis=0, weights=weights)
    return Curve(middle, np.sqrt(variance))


def _curves(
    case: Case, key: Key, fits: Sequence[Fitted], weights: np.ndarray
) -> Iterator[pd.DataFrame]:
    loss, series = fits[0].task.loss, fits[0].task.series
    if not loss.has_curves:
        return
    for index, run in enumerate(series.runs):
        times = loss.process.curve_times(run, _points(series))
        logs, deviation = weighted_curve(fits, weights, index, times)
        values = {"abundance": np.exp(logs)}
        if deviation is not None:
            reach = np.minimum(BAND * deviation, LONGEST_REACH)
            values |= {"low": np.exp(logs - reach), "high": np.exp(logs + reach)}
        yield long_table(case, index, times, **values).assign(**key._asdict())


def _residuals(case: Case, key: Key, fitted: Fitted) -> Iterator[pd.DataFrame]:
    series = fitted.task.series
    if not fitted.task.loss.has_residuals:
        return
    for index, part in enumerate(np.split(fitted.residuals(), series.starts[1:])):
        rows = long_table(case, index, series.runs[index].times, residual=part)
        yield rows.dropna(subset="residual").assign(**key._asdict())


def _next_counts(fit: ReportedFit, run: int) -> dict[str, np.ndarray]:
    """The prediction for each count from the earlier ones, and where 95% of counts would lie."""
    task, states = fit.fitted.task, [part.fitted.states[run] for part in fit.parts]
    predicted = np.array([of_part.predicted[1:] for of_part in states])
    deviations = np.sqrt([of_part.predicted_variance[1:] for of_part in states])
    sources = in_proportion(fit.weights, BAND_DRAWS)
    scores = ndtri((np.arange(BAND_DRAWS) + 0.5) / BAND_DRAWS)[:, None, None]
    reach = (scores * deviations[sources]).clip(-LONGEST_REACH, LONGEST_REACH)
    means, volumes = np.exp(predicted[sources] + reach), task.series.runs[run].experiment.volumes
    counts = task.law.record(np.nan_to_num(means * volumes[1:, :, 0]), fit.question.rng("bands"))
    drawn = np.where(np.isnan(means), np.nan, counts / volumes[1:, :, 0])
    low, high = np.quantile(drawn, [0.025, 0.975], axis=0)
    centre = weighted_median(predicted, fit.weights)
    return {"abundance": np.exp(centre), "low": low, "high": high}


def _predictions(fit: ReportedFit) -> Iterator[pd.DataFrame]:
    for index, states in enumerate(fit.fitted.states):
        bands = _next_counts(fit, index)
        yield long_table(fit.question.case, index, states.times[1:], **bands).assign(model=fit.name)


def _simulated_runs(fit: ReportedFit) -> Iterator[pd.DataFrame]:
    question, series = fit.question, fit.fitted.task.series
    for index, run in enumerate(series.runs):
        times = np.linspace(run.times[0], run.times[-1], _points(series))
        for number, source in enumerate(in_proportion(fit.weights, SHOWN_RUNS).tolist()):
            fitted = fit.parts[source].fitted
            with contextlib.suppress(NoSolution):  # a run that dies out has no curve
                logs = fitted.simulated_logs(index, times, question.rng("runs", index, number))
                rows = long_table(question.case, index, times, abundance=np.exp(logs))
                yield rows.assign(model=fit.name, simulation=number)


def _forecast_of_run(fit: ReportedFit, index: int, until: float, each: Mapper) -> pd.DataFrame:
    run, draws = fit.fitted.task.series.runs[index], fit.draws
    times = np.linspace(run.times[run.last_counted_row], until, FORECAST_POINTS)

    def paths_of(number: int) -> list[np.ndarray]:
        rng = fit.question.rng("forecast", index, number)
        part, values = draws[number]
        return part.fitted.at(values).forecast(index, times, rng)

    if not (paths := [*chain(*each(paths_of, range(len(draws)), "Forecasting"))]):
        return pd.DataFrame()
    median, low, high = np.exp(np.quantile(paths, [0.5, 0.025, 0.975], axis=0))
    rows = long_table(fit.question.case, index, times, abundance=median, low=low, high=high)
    return rows.assign(model=fit.name)


def _forecast(fit: ReportedFit, each: Mapper) -> Iterator[pd.DataFrame]:
    if (until := fit.question.options.forecast) is not None:
        for index in range(len(fit.question.case.runs)):
            yield _forecast_of_run(fit, index, until, each)


def curve_tables(
    contest: Contest, reported: Sequence[ReportedFit], each: Mapper
) -> dict[str, pd.DataFrame]:
    """The curves, residuals, predictions, simulated runs and forecasts of the reported fits.

    The `contest` adds the curves and residuals of the other losses. A species that was never
    counted is left out, since its level is arbitrary.
    """
    case = contest.question.case
    uncounted = [*compress(case.names[1:], contest.series.is_never_counted)]
    fits = contest.good_fits | {Key(fit.name, FILTER): fit.fitted for fit in reported}
    shown = [(key, fitted) for key, fitted in fits.items() if key.model in contest.shown_models]

    def table(parts: Iterable[Iterable[pd.DataFrame]]) -> pd.DataFrame:
        whole = stacked(chain.from_iterable(parts))
        return whole[~whole["species"].isin(uncounted)] if len(whole) else whole

    weighted = {Key(fit.name, FILTER): fit for fit in reported}

    def curves_of(key: Key, fitted: Fitted) -> Iterator[pd.DataFrame]:
        if fit := weighted.get(key):
            return _curves(case, key, [part.fitted for part in fit.parts], fit.weights)
        return _curves(case, key, [fitted], np.ones(1))

    curves = table([[counts_table(case, contest.series)], *(curves_of(*pair) for pair in shown)])
    return {
        "curves": curves.assign(time_name=case.names[0]),
        "residuals": table(_residuals(case, *pair) for pair in shown),
        "forecast": table(_forecast(fit, each) for fit in reported),
        "predictions": table(map(_predictions, reported)),
        "simulated_runs": table(map(_simulated_runs, reported)),
    }
