"""Every model fitted to one series by every loss, and refitted to resampled and simulated data."""

import itertools
import math
from collections.abc import Iterator
from typing import Any

import numpy as np
import pandas as pd

from predprey.dynamics.classes import classify
from predprey.fitting.effort import effort_level
from predprey.fitting.fit import Fit, failed_fit, run_fit
from predprey.fitting.problem import NOISES
from predprey.fitting.task import Task, TooFewCounts, build_task
from predprey.inference.bootstrap import bootstrap_once, with_logs
from predprey.inference.calibration import simulate_logs
from predprey.inference.profile import Limits, profile
from predprey.inference.refit import improve, refit
from predprey.inference.selection import aicc
from predprey.studies.data.question import Question
from predprey.studies.progress import Mapper
from predprey.studies.seeds import generator_for

FILTER = "state_space"
BOOTSTRAPPED = ("observation", "process")
OTHER_LOSSES_SHARE = 0.2  # of the simulations, which the losses that do not decide are fitted to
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
        self.losses = question.losses
        self.deciding_loss = FILTER if FILTER in self.losses else self.losses[0]
        self.tasks: dict[Key, Task] = {}
        self.fits: dict[Key, Fit] = {}
        self.limits: dict[str, dict[str, Limits]] = {}
        for key in itertools.product(self.models, dict.fromkeys([*self.losses, FILTER])):
            self._prepare(key)

    def _prepare(self, key: Key) -> None:
        model, question = self.models[key[0]], self.question
        own = model.parameters + model.initial_names + NOISES
        bounds = {name: pair for name, pair in question.bounds.items() if name in own}
        try:
            self.tasks[key] = build_task(
                model,
                self.case.series,
                key[1],
                question.horizon,
                bounds=bounds,
                aliases=question.aliases,
            )
        except TooFewCounts as error:
            if key[1] in (FILTER, self.deciding_loss):
                raise
            self.fits[key] = failed_fit(model.parameters, 0, str(error))

    def _rng(self, *identity: str | int) -> np.random.Generator:
        return generator_for(self.question.seed, *identity)

    def is_fitted(self, loss: str) -> bool:
        return all(self.fits[name, loss].status == "ok" for name in self.models)

    def fit(self) -> None:
        keys, effort = list(self.tasks), effort_level(self.question.effort)

        def search(key: Key) -> Fit:
            return run_fit(self.tasks[key], self._rng("fit", *key), effort)

        def learn_from_other_losses(key: Key) -> Fit:
            hints = [
                x.parameters for own, x in self.fits.items() if own[0] == key[0] and own != key
            ]
            return improve(self.tasks[key], self.fits[key], hints)

        def profiled(name: str) -> tuple[Fit, dict[str, Limits]]:
            return profile(self.tasks[name, FILTER], self.fits[name, FILTER], self._rng("profile"))

        for step, what in (search, "Fitting"), (learn_from_other_losses, "Polishing"):
            self.fits |= dict(zip(keys, list(self.each(step, keys, what)), strict=True))
        names = [name for name in self.models if self.fits[name, FILTER].status == "ok"]
        for name, found in zip(names, self.each(profiled, names, "Profiling"), strict=True):
            self.fits[name, FILTER], self.limits[name] = found

    def _dynamics(self, key: Key) -> str:
        fit, model, run = self.fits[key], self.models[key[0]], self.case.series.runs[0]
        if fit.status != "ok":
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
            ends = given.get(name.partition("[")[0], ())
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
                free_fit = run_fit(free, self._rng("fit", *key), effort)
            return [_outcome(key, task, fit), _outcome(key, free, free_fit)]

        rows = self.each(outcomes, list(self.models), "Fitting without your bounds")
        table = pd.DataFrame(itertools.chain(*rows))
        return table.assign(aicc=aicc(table)).groupby("model")["aicc"].min()

    def bootstrap(self) -> pd.DataFrame:
        losses = [x for x in BOOTSTRAPPED if x in self.losses and self.is_fitted(x)]
        draws = list(itertools.product(self.models, losses, range(self.question.resamples)))

        def once(draw: tuple[str, str, int]) -> tuple[Any, ...]:
            task, fit = self.tasks[draw[:2]], self.fits[draw[:2]]
            return *draw, *bootstrap_once(task, fit.parameters, self._rng("bootstrap", *draw))

        columns = ["model", "loss", "resample", "ssq", "real_ssq"]
        table = pd.DataFrame(self.each(once, draws, "Bootstrap"), columns=columns)
        return table.astype({"ssq": float, "real_ssq": float})

    def _simulated_fits(self, draw: tuple[str, int]) -> list[Row]:
        true, number = draw
        is_for_all = number < math.ceil(OTHER_LOSSES_SHARE * self.question.simulations)
        losses = filter(self.is_fitted, self.losses if is_for_all else [self.deciding_loss])
        keys, rng = list(itertools.product(self.models, losses)), self._rng("simulation", *draw)
        try:
            logs = simulate_logs(self.tasks[true, FILTER], self.fits[true, FILTER].parameters, rng)
            fits = [
                refit(with_logs(self.tasks[x], logs), self._rng(*draw, *x), self.fits[x].parameters)
                for x in keys
            ]
        except ValueError as error:
            fits = [failed_fit((), 0, str(error))] * len(keys)
        return [
            {"true_model": true, "simulation": number} | _outcome(key, self.tasks[key], fit)
            for key, fit in zip(keys, fits, strict=True)
        ]

    def simulate(self) -> pd.DataFrame:
        """Empty if there is nothing to simulate from."""
        count = self.question.simulations * self.is_fitted(FILTER)
        draws = [(name, number) for number in range(count) for name in self.models]
        return pd.DataFrame(itertools.chain(*self.each(self._simulated_fits, draws, "Calibrating")))
