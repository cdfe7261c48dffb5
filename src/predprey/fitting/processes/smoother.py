"""The true abundances as the filter sees them, by the Rauch-Tung-Striebel smoother."""

from typing import NamedTuple

import numpy as np

from predprey.fitting.errors.law import Law
from predprey.fitting.errors.registry import number_of, weigh_counts
from predprey.fitting.problem import COUNT, LOG, column_fields, species_series
from predprey.fitting.processes.filter_start import filter_start, known_starts
from predprey.fitting.processes.kalman import Recording, record_states
from predprey.fitting.processes.process import Estimated
from predprey.kernels.columns import column_logs, column_variances
from predprey.kernels.integrate import ROUGH_TOLERANCE
from predprey.kernels.layout import Layout
from predprey.kernels.schedule import CONDITIONS, by_species, is_driven, schedule_of
from predprey.kernels.solve import MAX_STEPS, TOLERANCE
from predprey.kernels.system import system_for_counts
from predprey.models.by_run import start_name
from predprey.models.failures import NoSolution

Normal = tuple[np.ndarray, np.ndarray]  # means and covariances, by time
BAND = 1.959964  # standard deviations that hold 95%
ROUGH_STEPS = 2000  # between two times, for the many simulated series that need no exact states


class States(NamedTuple):
    """Logs by time, just before any removal. NaN where absent."""

    times: np.ndarray
    mean: np.ndarray  # by species, given all counts of the run
    covariance: np.ndarray
    measured: np.ndarray  # the same by column
    deviation: np.ndarray
    predicted: np.ndarray  # by column, given the earlier counts alone; NaN at the start
    predicted_variance: np.ndarray  # with the lognormal error of a count
    errors: np.ndarray  # the counts less their prediction, in standard deviations
    starts: np.ndarray  # the mean of each species where it is added
    first_guess: Normal  # its mean and variance there, before the later counts


def _errors(law: Law, mean: np.ndarray, variance: np.ndarray, counts: np.ndarray) -> np.ndarray:
    """The likelihood's slope over the root of its curvature, as a mean over repeated counts. For
    a lognormal count that is its error over its standard deviation."""
    given = np.broadcast_arrays(mean[..., None], variance[..., None], counts[..., LOG])
    is_seen = np.isfinite(sum(given))
    _, score, weight = weigh_counts(law, *(x[is_seen] for x in (*given, counts[..., COUNT])))
    errors = np.zeros(is_seen.shape)
    errors[is_seen] = score / np.sqrt(weight.clip(min=1e-300))
    return errors.sum(axis=2) / np.where(is_seen.any(axis=2), is_seen.sum(axis=2), np.nan)


def _smoothed(filtered: Normal, predicted: Normal, steps: np.ndarray) -> Normal:
    """The backward pass. `steps[k]` has the derivatives of predicted mean k by mean k - 1."""
    means, covariances = (x.copy() for x in filtered)
    precisions = np.linalg.pinv(predicted[1], hermitian=True)
    for k in range(len(means) - 1, 0, -1):
        gain = covariances[k - 1] @ steps[k].T @ precisions[k]
        means[k - 1] += gain @ (means[k] - predicted[0][k])
        covariances[k - 1] += gain @ (covariances[k] - predicted[1][k]) @ gain.T
    return means, covariances


def _recording(fit: Estimated, run: int, grid: np.ndarray, is_rough: bool) -> Recording:
    """One run, with an empty row at each further time of the grid."""
    model, series, noises = fit.model, fit.series.runs[run], fit.law.noises(fit.model)
    experiment, fields = by_species(model, series.experiment), column_fields(model, series)
    places = np.searchsorted(grid, series.times)
    counts = np.full((len(grid), *fields["counts"].shape[1:]), np.nan)
    counts[places] = fields["counts"]
    if len(schedule := schedule_of(model, experiment)):
        schedule = schedule[np.searchsorted(series.times, grid, "right") - 1]
        schedule[~np.isin(grid, series.times), :CONDITIONS] = 0.0
    is_known = known_starts(model, fit.known_starts)
    start = filter_start(model, species_series(model, fit.series), fit.law, is_known)
    layout = Layout(
        by_initial=True, by_stages=bool(model.lags), driven=is_driven(model, experiment)
    )
    rows = np.append(places, len(grid))
    return Recording(
        system=system_for_counts(model, noises.in_layout(model, layout), bool(experiment.added)),
        times=grid,
        counts=counts,
        leads=fields["leads"],
        leading_rows=rows[fields["leading_rows"]],
        column_species=fields["column_species"],
        edges=np.array([0, len(grid)]),
        first_rows=rows[experiment.first_rows],
        schedule=schedule,
        error_law=number_of(fit.law),
        cv_places=noises.places(model, noises.counting),
        start_places=start["start_places"],
        prior_mean=start["prior_mean"][[run]],
        prior_variance=start["prior_variance"][[run]],
        tolerance=ROUGH_TOLERANCE if is_rough else TOLERANCE,
        step_limit=float(ROUGH_STEPS if is_rough else MAX_STEPS),
    )


def _normal(states: np.ndarray, n: int) -> Normal:
    rows, columns = np.tril_indices(n)
    covariances = np.empty((len(states), n, n))
    covariances[:, rows, columns] = covariances[:, columns, rows] = states[:, n : n + len(rows)]
    return states[:, :n], covariances


def _forward(fit: Estimated, run: int, recording: Recording) -> tuple[Normal, Normal, np.ndarray]:
    """The arguments of the backward pass."""
    system, n = recording.system, recording.system.means
    names = fit.model.parameters + fit.law.noises(fit.model).names
    arguments = np.zeros((1, system.arguments))
    arguments[0, : len(names)] = [fit.parameters[name] for name in names]
    states = np.empty((2, len(recording.times), 1, system.width))
    starts = [[fit.parameters.get(start_name(x, run), 1.0) for x in fit.model.initial_names]]
    record_states(recording, arguments, np.log(starts, dtype=float), states[0], states[1])
    predicted, filtered = states[:, :, 0]
    if not (is_solved := np.isfinite(predicted).all(axis=1)).all():
        end = recording.times[is_solved.argmin()]
        raise NoSolution(f"The model has no finite solution up to time {end:g}.")
    columns = predicted[:, system.variables :].reshape(-1, n, system.variables)
    return _normal(filtered, n), _normal(predicted, n), columns[:, :, :n].transpose(0, 2, 1)


def smooth_run(fit: Estimated, run: int, times: np.ndarray, is_rough: bool = False) -> States:
    """The states of one run, at its own times and at any later `times`."""
    model, experiment, n = fit.model, fit.series.experiment.runs[run], len(fit.model.species)
    grid = np.union1d(experiment.times, times)
    recording = _recording(fit, run, grid, is_rough)
    filtered, predicted, steps = _forward(fit, run, recording)
    rows = np.arange(len(grid))[:, None]

    def of_species(normal: Normal) -> Normal:
        return np.where(rows < recording.first_rows, np.nan, normal[0][:, :n]), normal[1][:, :n, :n]

    def of_columns(normal: Normal) -> Normal:
        place = model, fit.values, experiment, grid
        return column_logs(*place, normal[0]), column_variances(*place, *normal).clip(min=0)

    smoothed, guessed = of_species(_smoothed(filtered, predicted, steps)), of_species(predicted)
    (measured, variance), (ahead, spread) = of_columns(smoothed), of_columns(guessed)
    ahead = np.where(rows == recording.leading_rows, np.nan, ahead)
    spread = spread + np.log1p(np.square(fit.law.noises(model).sizes(fit.parameters)[1]))
    first = recording.first_rows[0].clip(max=len(grid) - 1), np.arange(n)
    return States(
        *(grid, *smoothed, measured, np.sqrt(variance), ahead, spread),
        errors=_errors(fit.law, ahead, spread, recording.counts),
        starts=smoothed[0][first],
        first_guess=(guessed[0][first], guessed[1].diagonal(0, 1, 2)[first]),
    )


def smooth_runs(fit: Estimated, is_rough: bool = False) -> list[States]:
    return [
        smooth_run(fit, index, run.times, is_rough) for index, run in enumerate(fit.series.runs)
    ]
