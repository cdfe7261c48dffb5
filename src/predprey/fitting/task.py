"""One fit, checked and set in the units that the search works in."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Any

import numpy as np

from predprey.fitting.bounds import (
    Bounds,
    build_space,
    check_delays_fit,
    check_named,
    given_for,
    to_coordinates,
    to_values,
)
from predprey.fitting.errors.law import Law
from predprey.fitting.errors.lognormal import LOGNORMAL
from predprey.fitting.errors.noises import Noises, all_noise_names
from predprey.fitting.errors.registry import number_of
from predprey.fitting.losses import observation
from predprey.fitting.losses.loss import Loss
from predprey.fitting.losses.registry import find_loss
from predprey.fitting.options import FitOptions
from predprey.fitting.priors import Normal, Priors, check_priors, prior_of
from predprey.fitting.problem import Problem, Space, beginning, describe_data, species_series
from predprey.fitting.processes.filter_start import filter_start, known_starts
from predprey.fitting.scaling import Scaled, rescale
from predprey.fitting.scorers import SCORERS
from predprey.kernels.layout import Layout
from predprey.kernels.schedule import is_driven
from predprey.kernels.system import system_for_counts
from predprey.models.by_run import ByRun, for_each_run, run_mark, split_by_run, start_name
from predprey.models.failures import TooFewCounts
from predprey.models.model import ROLE_NAMES, Model
from predprey.models.yaml_file import suggest
from predprey.series.experiment import Experiment
from predprey.series.series import Series, autocorrelation_horizon

ASSUMED_CV = 0.1
_OTHER_LOSSES = "The observation and state_space losses can fit it."
# Within these logs, no product in a model's derivatives overflows single precision.
SINGLE_SAFE_DATA, SINGLE_SAFE_PARAMETERS = 18.0, 36.0


@dataclass(frozen=True)
class Task:
    model: Model
    series: Series  # as the law reads it
    loss: Loss
    law: Law
    horizon: int  # 0 for a loss without one
    observation_cv: float
    given: Bounds
    allows_aliases: bool
    box: tuple[np.ndarray, np.ndarray] | None = None  # a part of the scaled space, to search alone
    priors: Priors = field(default_factory=dict)
    uses_priors: bool = False  # whether they weigh a likelihood, or only widen the search

    @cached_property
    def noises(self) -> Noises:
        return self.loss.process.noises(self.law, self.model)

    @cached_property
    def by_species(self) -> Series:
        return species_series(self.model, self.series)

    @cached_property
    def known_starts(self) -> frozenset[str]:
        return frozenset(self.model.initial_names) & {*self.given, *self.priors}

    @cached_property
    def _fitted_starts(self) -> np.ndarray:
        is_known = known_starts(self.model, self.known_starts)
        return self.loss.process.fitted_starts(self.by_species, is_known)

    @cached_property
    def space(self) -> Space:
        """In the user's units."""
        return build_space(
            self.model, self.by_species, self.given, self.noises, self._fitted_starts, self.priors
        )

    @cached_property
    def scaled(self) -> Scaled:
        scaled = rescale(self.model, self.series, self.noises, self.given, self.space)
        if self.box is None:
            return scaled
        return scaled._replace(space=scaled.space._replace(low=self.box[0], high=self.box[1]))

    @cached_property
    def names(self) -> tuple[str, ...]:
        """Of the coordinates. Runs after the first start from `N0[2]` and so on."""
        runs = len(self.series.starts) if self._fitted_starts.any() else 0
        initial = (start_name(x, run) for run in range(runs) for x in self.model.initial_names)
        return (*self.model.parameters, *self.noises.names, *initial)

    @cached_property
    def in_use(self) -> np.ndarray:
        """Which coordinates matter, since a species may be absent or start from its first count."""
        used = np.ones(len(self.names), dtype=bool)
        if self._fitted_starts.any():
            used[len(self.space.unit) :] = self._fitted_starts.ravel()
        return used

    @cached_property
    def is_free(self) -> np.ndarray:
        return self.space.high > self.space.low

    @cached_property
    def is_noise(self) -> np.ndarray:
        return np.isin(self.names, self.noises.names)

    @cached_property
    def normal_priors(self) -> dict[int, Normal]:
        """By coordinate of the scaled space, for the free ones that the user knows something of."""
        found = {}
        for j in np.flatnonzero(self.is_free).tolist():
            if ends := prior_of(self.names[j], self.priors):
                unit = self.space.unit[j] if j < len(self.space.unit) else 0.0
                coordinates = np.divide(ends, unit) if unit else np.log(ends)
                found[j] = Normal.between(*(coordinates - self.scaled.shift[j]))
        return found

    @cached_property
    def _prior_rows(self) -> np.ndarray:
        used = self.normal_priors if self.uses_priors else {}
        rows = np.zeros((len(self.names) if used else 0, 2))
        for j, (mean, deviation) in used.items():
            rows[j] = mean, deviation**-2
        return rows

    @cached_property
    def _data(self) -> dict[str, Any]:
        data = describe_data(self.model, self.scaled.series, self.horizon, self.law)
        if self.loss.process.is_likelihood:
            scaled = species_series(self.model, self.scaled.series)
            is_known = known_starts(self.model, self.known_starts)
            data |= filter_start(
                self.model, scaled, self.law, is_known, (data["prior_mean"], data["prior_variance"])
            )
        return data

    @cached_property
    def _allows_single(self) -> bool:
        space = self.scaled.space
        return bool(
            np.fmax.reduce(abs(self.scaled.series.logs), axis=None) < SINGLE_SAFE_DATA
            and max(map(abs, space.low.tolist() + space.high.tolist())) < SINGLE_SAFE_PARAMETERS
            and not self.series.experiment.absent.any()
        )

    @cached_property
    def _problems(self) -> dict[tuple[bool, bool], Problem]:
        return {}

    def problem(self, derivatives: bool = True, squares: bool = False) -> Problem:
        """For the loss itself, or for the plain sum of `squares` that goes with it."""
        is_other = self.loss.process.is_likelihood or self.law is not LOGNORMAL
        key = derivatives, squares and is_other
        if key not in self._problems:
            self._problems[key] = self._build_problem(*key)
        return self._problems[key]

    def _build_problem(self, derivatives: bool, squares: bool) -> Problem:
        process, space = self.loss.process, self.scaled.space
        law = LOGNORMAL if squares else self.law
        driven = is_driven(self.model, self.series.experiment)
        plain = self.noises.in_layout(self.model, Layout(propagator=law.is_weighted, driven=driven))
        fits_starts = len(space.low) > len(space.unit)
        layout = (
            plain._replace(by_parameters=True, by_initial=fits_starts) if derivatives else plain
        )
        has_additions = bool(self.series.experiment.added)
        system, plain_system = (
            system_for_counts(self.model, own, has_additions, self._allows_single)
            for own in (layout, plain)
        )
        return Problem(
            system=system,
            plain_system=plain_system,
            kind=SCORERS.index(process.squares if squares else self.loss.scorer),
            is_trajectory=process.is_trajectory,
            is_likelihood=process.is_likelihood and not squares,
            is_weighted=law.is_weighted,
            error_unit=self.observation_cv if law.is_weighted else 1.0,
            error_power=float(law.power),
            space=space,
            size=len(space.low) * derivatives,
            residuals=len(self.predicted_logs),
            observation_cv=self.observation_cv,
            error_law=number_of(self.law),
            process_places=self.noises.places(self.model, self.noises.process),
            cv_places=self.noises.places(self.model, self.noises.counting),
            priors=self._prior_rows,
            **self._data,
        )

    def easy_problem(self) -> Problem:
        """For the first steps of a search: a plain sum of squares, on the series' beginning."""
        if self.loss.process.is_likelihood:
            # A trajectory that is pulled toward the data is a crude filter at a third of the cost.
            return replace(self, loss=observation.LOSS, law=LOGNORMAL, box=None).easy_problem()
        whole, part = self.problem(squares=True), beginning(self.scaled.series)
        if part is self.scaled.series or self.horizon > len(part.runs[0].times) // 4:
            return whole
        residuals = max(1, whole.residuals * len(part.times) // len(whole.times))
        data = describe_data(self.model, part, self.horizon, self.law)
        return whole._replace(residuals=residuals, **data)

    def holding(self, name: str, value: float) -> "Task":
        return replace(self, given={**self.given, name: (value, value)})

    def with_counts(self, counts: np.ndarray, is_fitted: bool = True) -> "Task":
        """The same fit to other counts at the same times, by row, column and repeat."""
        other = Series.of_counts(self.series.experiment, counts, self.series.limit)
        task = replace(self, series=_with_two_values(other))
        return _with_enough_counts(task) if is_fitted else task

    def values(self, x: np.ndarray) -> np.ndarray:
        """Parameters in the user's units, from coordinates in the scaled space."""
        return to_values(
            self.space, np.clip(x + self.scaled.shift, self.space.low, self.space.high)
        )

    def coordinates(self, values: np.ndarray) -> np.ndarray:
        return to_coordinates(self.space, values) - self.scaled.shift

    def point(self, parameters: Mapping[str, float]) -> np.ndarray:
        """The coordinates of a fit's estimates."""
        fallback = self.values(self.scaled.space.low)
        named = zip(self.names, fallback, strict=True)
        return self.coordinates(np.array([parameters.get(name, other) for name, other in named]))

    @property
    def unknowns(self) -> int:
        return int(self.is_free.sum())

    @cached_property
    def flat_ssq(self) -> float:
        """Of the logs about each species' mean."""
        seen = (logs[np.isfinite(logs)] for logs in self.series.count_logs.swapaxes(0, 1))
        centred = (logs - logs.sum() / len(logs) for logs in seen if len(logs))
        return sum(float(logs @ logs) for logs in centred)

    @cached_property
    def predicted_logs(self) -> np.ndarray:
        """The observations that the loss has a residual for."""
        logs = self.loss.process.matched_logs(self.series, self.horizon)
        return logs[np.isfinite(logs)]


def _horizon_rows(horizon: int | str, series: Series) -> int:
    if isinstance(horizon, str):
        return autocorrelation_horizon(series)
    if horizon >= (rows := max(len(run.times) for run in series.runs)):
        raise ValueError(
            f"horizon must be 'auto' or a whole number of rows from 1 to {rows - 1}, "
            f"not {horizon!r}."
        )
    return horizon


def _check_some_noise(task: Task) -> None:
    def is_zero(name: str) -> bool:
        return given_for(name, task.given) == (0, 0)

    if not task.noises.names:
        return
    of_columns = (task.noises.process[column.species] for column in task.model.columns)
    pairs = zip(of_columns, task.noises.counting, strict=True)
    if not task.law.adds_scatter and any(all(map(is_zero, pair)) for pair in pairs):
        raise ValueError("With no noise of either kind there is no likelihood. Leave one free.")


def check_added(model: Model, names: Iterable[str]) -> None:
    for name in (x for x in names if model.species_named(x) is None):
        valid = [
            *dict.fromkeys(
                model.column_names + model.species + ROLE_NAMES * (len(model.columns) == 2)
            )
        ]
        raise ValueError(f"added names {name!r}, which {model.name} lacks. {suggest(name, valid)}")


def check_removals(model: Model, experiment: Experiment) -> None:
    """A lag looks back on the culture as it was before a removal. That is right for a rate per
    animal, but total births would be those of animals that have been taken out."""
    for name in model.fed_by_a_lag if experiment.removal.any() else ():
        raise ValueError(
            f"{model.name} cannot be fitted with removals: its lag would let {name} arise from "
            "animals that were taken out. In a model file, lag the births per predator instead, "
            "as in lag(e * g, tau) * P, or give the young a stage of their own."
        )


def build_task(
    model: Model,
    series: Series,
    loss_name: str,
    options: FitOptions,
    by_run: ByRun | None = None,
    observation_cv: float = ASSUMED_CV,
    priors: Priors | None = None,
) -> Task:
    """`observation_cv` weights cb1 and cb2. The filter's noises are fixed through the bounds."""
    loss, priors = find_loss(loss_name), priors or {}
    if obstacle := loss.process.obstacle(model):
        raise TooFewCounts(f"{obstacle} {_OTHER_LOSSES}")
    check_added(model, series.experiment.added)
    check_removals(model, series.experiment)
    law = loss.process.law(loss.law, options.errors, options.process_errors)
    series = _with_two_values(law.read(series))
    horizon = _horizon_rows(options.horizon, series) if loss.process.has_horizon else 0
    if missing := [name for name in model.inputs if name not in series.experiment.inputs]:
        raise ValueError(f"{model.name} needs the input {missing[0]!r}. Give a value for each row.")
    names = model.parameters + model.initial_names + all_noise_names(model)
    if by_run and (split := tuple(x for x in model.parameters if x in by_run.names)):
        model, series = split_by_run(model, split, by_run.labels), _with_run_marks(series)
    for option, named in ("bounds", options.bounds), ("priors", priors):
        check_named(option, named, [*dict.fromkeys(names + model.parameters)])
    given = for_each_run(model, {name: (low, high) for name, (low, high) in options.bounds.items()})
    check_priors(model, priors, given)
    check_delays_fit(model, series, given)
    allows_aliases = options.aliases == "allow"
    task = Task(
        model, series, loss, law, horizon, observation_cv, given, allows_aliases, priors=priors
    )
    _check_some_noise(task)
    return _with_enough_counts(task, f"The {loss_name} loss")


def _with_run_marks(series: Series) -> Series:
    runs = np.arange(len(series.starts)).repeat(np.diff(series.edges))
    marks = {run_mark(run): (runs == run).astype(float) for run in range(len(series.starts))}
    inputs = {**series.experiment.inputs, **marks}
    return replace(series, experiment=replace(series.experiment, inputs=inputs))


def _with_two_values(series: Series) -> Series:
    def most_values(run: Series) -> int:
        return len(run.times) if run.is_complete else np.isfinite(run.abundances).sum(axis=0).max()

    if min(map(most_values, series.runs)) < 2:
        raise TooFewCounts("A run has under two values above zero. Give a detection limit.")
    return series


def _with_enough_counts(task: Task, subject: str = "The loss") -> Task:
    residuals, unknowns = len(task.predicted_logs), task.unknowns
    if residuals <= unknowns:
        cure = "Use a longer series or a simpler model."
        if task.horizon:
            cure = (
                "It predicts only from rows in which every species is counted. Use a longer "
                "series, a shorter horizon, or the observation or state_space loss."
            )
        raise TooFewCounts(
            f"{subject} has {residuals} values to match here, too few for the "
            f"{unknowns} unknowns of {task.model.name}. {cure}"
        )
    return task
