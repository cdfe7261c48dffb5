"""Every model fitted to one series by every loss, and refitted to resampled and simulated data."""

import itertools
import math
from collections.abc import Callable, Container, Iterator, Mapping
from functools import cached_property
from typing import Any

import numpy as np
import pandas as pd

from predprey.analysis.jost1998.bootstrap import bootstrap_once
from predprey.dynamics.classes import classify
from predprey.fitting.effort import effort_level
from predprey.fitting.errors.filter_law import all_noise_names
from predprey.fitting.errors.names import AUTO
from predprey.fitting.errors.registry import find_law
from predprey.fitting.fit import Fit, failed_fit, run_fit
from predprey.fitting.task import Task, TooFewCounts, build_task
from predprey.inference.error_choice import choose_law
from predprey.inference.posterior import posterior_of
from predprey.inference.profile import Limits
from predprey.inference.refit import Estimates, improve, refit
from predprey.inference.replicas import Replicas
from predprey.inference.selection import aicc, corrected_deviance
from predprey.models.by_run import ByRun, shared_name
from predprey.models.special_cases import bridge_of, finite_values, link
from predprey.simulation.seeds import generator_for
from predprey.studies.data.question import Question
from predprey.studies.engine.progress import Mapper

FILTER = "state_space"
BOOTSTRAPPED = ("observation", "process")
OTHER_LOSSES_SHARE = 0.2  # of the simulations, which the losses that do not decide are fitted to
CHOICE_EFFORT = 2.0  # at most, of the fits that choose the law of error
AT_BOUND = 1e-3  # relative; in a flat valley a descent may stop just short of its bound

Key = tuple[str, str]  # a model and a loss
Row = dict[str, Any]


def _outcome(key: Key, task: Task | None, fit: Fit) -> Row:
    return {
        "model": key[0],
        "loss": key[1],
        "horizon": fit.horizon,
        "status": fit.status,
        "objective": fit.objective,
        "ssq": fit.ssq,
        "residuals": len(task.predicted_logs) if task else 0,
        "unknowns": task.unknowns if task else 0,
    }


class Contest:
    """The filter is fitted whatever the losses, since only it estimates the two noises."""

    def __init__(self, question: Question, each: Mapper) -> None:
        self.case, self.question, self.each = question.case, question, each
        self.models = {model.name: model for model in question.models}
        self.bridge = bridge_of(question.wider, question.models) if question.wider else None
        # The wider model is no contestant unless it is listed, and only the filter fits it then.
        self.all_models = self.models | {x.name: x for x in [question.wider] if x}
        pairs = itertools.permutations(self.all_models.values(), 2)
        self.links = {(x.name, y.name): values for x, y in pairs if (values := link(x, y))}
        if self.bridge and self.bridge.parameter in question.by_run:
            self.bridge = None
        self.losses = question.losses
        self.deciding_loss = FILTER if FILTER in self.losses else self.losses[0]
        self.errors = question.errors
        if self.errors == AUTO:
            self.errors = choose_law(self.case.series, self._fits_under)
        self.law = find_law(self.errors)
        self.series = self.law.read(self.case.series)  # as the filter sees it
        self.tasks: dict[Key, Task] = {}
        self.fits: dict[Key, Fit] = {}
        self.limits: dict[str, dict[str, Limits]] = {}
        self.draws: dict[str, list[dict[str, float]]] = {}  # from each model's posterior
        listed = itertools.product(self.models, dict.fromkeys([*self.losses, FILTER]))
        for key in dict.fromkeys([*listed, *itertools.product(self.all_models, [FILTER])]):
            self._prepare(key)

    def task(self, key: Key, errors: str, by_run: ByRun | None = None) -> Task:
        model, question = self.all_models[key[0]], self.question
        own = model.parameters + model.initial_names + all_noise_names(model)
        by_run = by_run or ByRun(tuple(question.by_run), tuple(self.case.runs))
        own += tuple(x for x in by_run.own_names if shared_name(x) in own)
        bounds = {name: pair for name, pair in question.bounds.items() if name in own}
        options: dict[str, Any] = {"bounds": bounds, "aliases": question.aliases, "errors": errors}
        return build_task(
            model, self.case.series, key[1], question.horizon, by_run=by_run, **options
        )

    def _fits_under(self, errors: str) -> list[tuple[Task, Fit]]:
        def fitted(task: Task) -> tuple[Task, Fit]:
            effort = min(CHOICE_EFFORT, effort_level(self.question.effort))
            return task, run_fit(task, self.rng("errors", task.model.name), effort)

        tasks = [self.task((name, FILTER), errors) for name in self.models]
        return list(self.each(fitted, tasks, "Weighing the errors"))

    def _prepare(self, key: Key) -> None:
        try:
            self.tasks[key] = self.task(key, self.errors)
        except TooFewCounts as error:
            if key[0] in self.models and key[1] in (FILTER, self.deciding_loss):
                raise
            self.fits[key] = failed_fit(self.all_models[key[0]].parameters, 0, str(error))

    def rng(self, *identity: str | int) -> np.random.Generator:
        return generator_for(self.question.seed, *identity)

    def is_fitted(self, loss: str) -> bool:
        return all(self.fits[name, loss].status == "ok" for name in self.models)

    def good_fits(self, models: Container[str]) -> list[tuple[Key, Fit]]:
        return [(key, x) for key, x in self.fits.items() if key[0] in models and x.status == "ok"]

    def _from_special_cases(self, key: Key, fits: Mapping[Key, Fit]) -> list[Estimates]:
        """Starts with which a wider model fits at least as well as those that it contains."""
        return [
            fits[narrow, key[1]].parameters | finite_values(values)
            for (wide, narrow), values in self.links.items()
            if wide == key[0] and (narrow, key[1]) in fits
        ]

    def _improved(self, key: Key) -> Fit:
        hints: list[Estimates] = [
            x.parameters for own, x in self.fits.items() if own[0] == key[0] and own != key
        ]
        for wide, narrow in self.links:
            if narrow == key[0] and (wide, key[1]) in self.fits:
                hints.append(self.fits[wide, key[1]].parameters)
        hints += self._from_special_cases(key, self.fits)
        return improve(self.tasks[key], self.fits[key], hints)

    def _update(self, step: Callable[[Key], Fit], keys: list[Key], what: str) -> None:
        self.fits |= dict(zip(keys, list(self.each(step, keys, what)), strict=True))

    def find_limits(self, models: Container[str]) -> None:
        def with_limits(key: Key) -> Fit:
            options = self.rng("posterior"), effort_level(self.question.effort)
            found = posterior_of(self.tasks[key], self.fits[key], *options)
            self.limits[key[0]], self.draws[key[0]] = found.limits, found.draws
            return found.fit

        filters = [key for key, _ in self.good_fits(models) if key[1] == FILTER]
        self._update(with_limits, filters, "Finding intervals")

    def fit(self) -> None:
        effort = effort_level(self.question.effort)

        def search(key: Key) -> Fit:
            return run_fit(self.tasks[key], self.rng("fit", *key), effort)

        self._update(search, list(self.tasks), "Fitting")
        self._update(self._improved, list(self.tasks), "Polishing")
        self.find_limits(self.models)
        wider = {wide for wide, _ in self.links}
        self._update(self._improved, [key for key in self.tasks if key[0] in wider], "Polishing")

    def aicc(self, name: str, loss: str) -> float:
        """Infinite for a fit that failed."""
        row = _outcome((name, loss), self.tasks.get((name, loss)), self.fits[name, loss])
        if loss == FILTER and row["status"] == "ok":  # spares building a table
            return corrected_deviance(2 * row["objective"], row["unknowns"], row["residuals"])
        return float(aicc(pd.DataFrame([row])).fillna(math.inf).iloc[0])

    @cached_property
    def contestants(self) -> list[str]:
        """A listed model that joins two rivals only takes part if it fits best. Otherwise it would
        trail the winner by its extra parameter alone, whatever the data."""
        best = min(self.models, key=lambda name: self.aicc(name, self.deciding_loss))
        joins = self.bridge.model.name if self.bridge and len(self.bridge.places) > 1 else ""
        return [name for name in self.models if name != joins or name == best]

    @cached_property
    def replicas(self) -> dict[str, Replicas]:
        """Of each model that the filter could fit. Ask for them once the fits are final."""
        fits = (x for x in self.good_fits(self.all_models) if x[0][1] == FILTER)
        return {key[0]: Replicas.of(self.tasks[key], fit.parameters) for key, fit in fits}

    def _dynamics(self, key: Key) -> str:
        fit, model, run = self.fits[key], self.models[key[0]], self.series.runs[0]
        if fit.status != "ok" or self.tasks[key].model.inputs or not run.is_present.all():
            return ""
        first = pd.DataFrame(run.abundances).bfill().iloc[0]
        start = [fit.parameters.get(*pair) for pair in zip(model.initial_names, first, strict=True)]
        values = np.array([fit.parameters[name] for name in model.parameters])
        return classify(model, values, np.array(start), float(np.ptp(run.times)))

    def _on_given_bounds(self, key: Key) -> Iterator[str]:
        """The estimates that rest on a bound from the settings or the user's own model file."""
        model = self.models[key[0]]
        is_shipped = model.name in self.question.catalogue_models
        given = {**({} if is_shipped else model.bounds), **self.question.bounds}
        for name, value in self.fits[key].parameters.items():
            ends = given.get(name, given.get(shared_name(name), ()))
            if any(math.isclose(value, end, rel_tol=AT_BOUND) for end in ends):
                yield name

    def fit_table(self) -> pd.DataFrame:
        rows, keys = [], list(itertools.product(self.models, dict.fromkeys([*self.losses, FILTER])))
        for key, dynamics in zip(keys, self.each(self._dynamics, keys, "Classing"), strict=True):
            fit, task, series = self.fits[key], self.tasks.get(key), self.case.series
            times = series.predictable_rows(fit.horizon) if fit.horizon else series.times
            facts = {
                "reason": fit.reason,
                "aliased": fit.aliased,
                "on_bound": " ".join(fit.on_bound),
                "on_given_bound": " ".join(self._on_given_bounds(key)),
            }
            more = {
                "aicc": math.nan,
                "dynamics": dynamics,
                "predicted_times": len(times),
            }
            rows.append(_outcome(key, task, fit) | more | facts | fit.parameters)
        table = pd.DataFrame(rows)
        return table.assign(aicc=aicc(table))

    def unbounded_aicc(self) -> pd.Series:
        """Each model's AICc under the deciding loss without the bounds of the settings, or with
        them where that is lower. A bound can hide an optimum without any estimate resting on it."""

        def outcomes(name: str) -> list[Row]:
            key = name, self.deciding_loss
            task, fit = self.tasks[key], self.fits[key]
            free, free_fit = task.changed(given={}), fit
            if task.given and len(free.predicted_logs) > free.unknowns:
                effort = effort_level(self.question.effort)
                free_fit = run_fit(free, self.rng("fit", *key), effort)
            return [_outcome(key, task, fit), _outcome(key, free, free_fit)]

        rows = self.each(outcomes, list(self.models), "Fitting without your bounds")
        table = pd.DataFrame(itertools.chain(*rows))
        return table.assign(aicc=aicc(table)).groupby("model")["aicc"].min()

    def bootstrap(self) -> pd.DataFrame:
        losses = [x for x in BOOTSTRAPPED if x in self.losses and self.is_fitted(x)]
        draws = list(itertools.product(self.models, losses, range(self.question.resamples)))

        def once(draw: tuple[str, str, int]) -> tuple[Any, ...]:
            task, fit = self.tasks[draw[:2]], self.fits[draw[:2]]
            return *draw, *bootstrap_once(task, fit.parameters, self.rng("bootstrap", *draw))

        columns = ["model", "loss", "resample", "ssq", "real_ssq"]
        table = pd.DataFrame(self.each(once, draws, "Bootstrap"), columns=columns)
        return table.astype({"ssq": float, "real_ssq": float})

    def _simulated_fits(self, draw: tuple[str, int]) -> list[Row]:
        true, number = draw
        is_for_all = number < math.ceil(OTHER_LOSSES_SHARE * self.question.simulations)
        losses = filter(self.is_fitted, self.losses if is_for_all else [self.deciding_loss])
        keys, rng = [*itertools.product(self.contestants, losses)], self.rng("simulation", *draw)
        try:
            counts = self.replicas[true].counts(rng)
            tasks = {key: self.tasks[key].with_counts(counts) for key in keys}
            fits = {
                key: refit(task, self.rng(*draw, *key), self.fits[key].parameters)
                for key, task in tasks.items()
            }
            for key in keys:
                if hints := self._from_special_cases(key, fits):
                    fits[key] = improve(tasks[key], fits[key], hints)
        except ValueError as error:
            tasks, fits = self.tasks, dict.fromkeys(keys, failed_fit((), 0, str(error)))
        return [
            {"true_model": true, "simulation": number} | _outcome(key, tasks[key], fit)
            for key, fit in fits.items()
        ]

    def simulate(self) -> pd.DataFrame:
        """Empty if there is nothing to simulate from."""
        count = self.question.simulations * self.is_fitted(FILTER)
        draws = [(name, number) for number in range(count) for name in self.contestants]
        return pd.DataFrame(itertools.chain(*self.each(self._simulated_fits, draws, "Calibrating")))
