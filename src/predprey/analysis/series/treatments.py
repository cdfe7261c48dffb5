"""A fitted model under the conditions of each treatment, as plain equations with their values."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np
import pandas as pd
import sympy

from predprey.inference.drawn import Drawn
from predprey.inference.fitted import Fitted
from predprey.models.held_inputs import with_inputs_held
from predprey.models.model import TIME, Model
from predprey.models.response import Response, as_function, response_of


@dataclass(frozen=True)
class Treatment:
    """A fit under the conditions of all runs, or of one of them where parameters differ by run."""

    label: str
    runs: Sequence[int]
    fitted: Fitted
    model: Model  # with each measured input at its mean
    drawn: Drawn  # by the names of that model's parameters

    @cached_property
    def abundances(self) -> pd.DataFrame:
        """The abundances by row and species, where all are there: smoothed, or else counted."""
        task = self.fitted.task
        if task.loss.process.is_likelihood:
            logs = [self.fitted.states[run].mean for run in self.runs]
        else:
            logs = [task.by_species.runs[run].logs for run in self.runs]
        rows = pd.DataFrame(np.exp(np.vstack(logs)), columns=self.model.species)
        return rows.dropna() if len(rows.dropna()) else rows

    @cached_property
    def response(self) -> Response | None:
        """The functional response in the equations. It is None where there is none, or where a
        species that was never counted leaves its scale open."""
        found, by_species = response_of(self.model), self.fitted.task.by_species
        is_unscaled = by_species.is_never_counted & (np.array(self.model.leading_columns) >= 0)
        if not found or is_unscaled[[found.prey, found.predator]].any():
            return None
        return found if self.abundances.notna().any().all() else None

    def evaluated(
        self, formula: sympy.Expr, state: dict[str, np.ndarray], rows: slice = slice(None)
    ) -> np.ndarray:
        """A formula's values, by row of the draws and then as the `state`'s arrays. Any other
        species is at its median, and the time is that of the middle of the series."""
        shape, values = np.broadcast_shapes(*map(np.shape, state.values())), self.drawn.values[rows]
        known = {x: draws.to_numpy().reshape(-1, *[1] * len(shape)) for x, draws in values.items()}
        known |= {TIME.name: np.median(self.fitted.task.series.times)}
        found = as_function(formula)(self.abundances.median().to_dict() | known | state)
        return np.broadcast_to(found, (len(values), *shape))


def treatments_of(fitted: Fitted, drawn: Drawn, labels: Sequence[str]) -> list[Treatment]:
    """One treatment for all runs, or one for each where parameters differ by run. `labels` are
    those of the runs. A control, which lacks a species, is no treatment."""
    model, series = fitted.task.model, fitted.task.series
    shared = model.split.shared if model.split else model
    whole = np.flatnonzero(series.experiment.is_present.all(axis=1)).tolist()

    def treatment(label: str, runs: list[int]) -> Treatment:
        inputs = [series.runs[run].experiment.inputs for run in runs]
        means = {
            x: float(np.hstack([of_run[x] for of_run in inputs]).mean()) for x in shared.inputs
        }
        names = {f"{x}[{label}]": x for x in shared.parameters}
        values = drawn.values.rename(columns=names)[[*shared.parameters]]
        held = with_inputs_held(shared, means)
        return Treatment(label, runs, fitted, held, replace(drawn, values=values))

    if model.split:
        return [treatment(labels[run], [run]) for run in whole]
    return [treatment("", whole)] if whole else []
