"""A fitted model under the conditions of each treatment, as plain equations with their values."""

from collections.abc import Callable, Sequence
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
from predprey.models.with_mechanism import ELAPSED


@dataclass(frozen=True)
class Variant:
    """One of a treatment's fits, with a mechanism or without."""

    runs: Sequence[int]
    fitted: Fitted
    model: Model  # with each measured input at its mean
    drawn: Drawn  # by the names of that model's parameters
    # What the mechanism adds to the count of prey, as those that cannot be eaten. Results are for
    # the prey with that, so that those of all variants are on one scale.
    further_prey: sympy.Expr

    @property
    def _prey(self) -> int:
        return self.model.columns[0].species

    @cached_property
    def offsets(self) -> np.ndarray:
        """The further prey in each row of the draws. They are NaN if they are no fixed stock."""
        if self.further_prey.has(*self.model.species_symbols):
            return np.full(len(self.drawn.values), np.nan)
        values = as_function(self.further_prey)(dict(self.drawn.values.items()))
        return np.broadcast_to(values, len(self.drawn.values))

    @cached_property
    def abundances(self) -> pd.DataFrame:
        """The abundances by row and species, where all are there: smoothed, or else counted."""
        task = self.fitted.task
        if task.loss.process.is_likelihood:
            logs = [self.fitted.states[run].mean for run in self.runs]
        else:
            logs = [task.by_species.runs[run].logs for run in self.runs]
        values = np.exp(np.vstack(logs))
        values[:, self._prey] += np.nan_to_num(self.offsets[0])
        rows = pd.DataFrame(values, columns=[*task.model.species])
        return rows.dropna() if len(rows.dropna()) else rows

    def evaluated(
        self, formula: sympy.Expr, state: dict[str, np.ndarray], rows: slice = slice(None)
    ) -> np.ndarray:
        """A formula's values, by row of the draws and then as the `state`'s arrays. Any other
        species is at its median, and the time is that of the middle of the series."""
        shape, values = np.broadcast_shapes(*map(np.shape, state.values())), self.drawn.values[rows]
        by_row = (-1, *[1] * len(shape))
        known = {name: draws.to_numpy().reshape(by_row) for name, draws in values.items()}
        known |= {TIME.name: np.median(self.fitted.task.series.times)}
        known = self.abundances.median().to_dict() | known | state
        prey = self.model.species[self._prey]
        known[prey] = np.maximum(known[prey] - self.offsets[rows].reshape(by_row), 0)
        return np.broadcast_to(as_function(formula)(known), (len(values), *shape))

    def eaten(self, state: dict[str, np.ndarray]) -> np.ndarray:
        """What one predator eats in that state, by row of the draws."""
        response = response_of(self.model)
        return self.evaluated(response.formula if response else sympy.nan, state)


@dataclass(frozen=True)
class Treatment:
    """The fits under the conditions of all runs, or of one where parameters differ by run."""

    label: str
    runs: Sequence[int]
    model: Model  # as it is written, with each measured input at its mean
    variants: Sequence[Variant]  # the heaviest first

    @property
    def fitted(self) -> Fitted:
        """The heaviest fit."""
        return self.variants[0].fitted

    @property
    def abundances(self) -> pd.DataFrame:
        """The abundances by row and species, as the heaviest fit has them."""
        return self.variants[0].abundances[[*self.model.species]]

    @cached_property
    def drawn(self) -> Drawn:
        """The rows of all variants, one under another."""
        return Drawn.pooled([variant.drawn for variant in self.variants])

    def pooled(self, result: Callable[[Variant], np.ndarray]) -> np.ndarray:
        """A result for each row of `drawn`, from its value for the rows of each variant."""
        return np.concatenate([*map(result, self.variants)])

    @cached_property
    def response(self) -> Response | None:
        """The functional response in the equations. It is None where there is none, or where a
        species that was never counted leaves its scale open."""
        found, by_species = response_of(self.model), self.fitted.task.by_species
        is_uncounted = by_species.is_never_counted[: len(self.model.species)]
        is_unscaled = is_uncounted & (np.array(self.model.leading_columns) >= 0)
        if not found or is_unscaled[[found.prey, found.predator]].any():
            return None
        return found if self.abundances.notna().any().all() else None

    def eaten(self, state: dict[str, np.ndarray]) -> np.ndarray:
        """What one predator eats, for each row of `drawn` by its own variant's response."""
        usual = self.abundances.median().to_dict()
        return self.pooled(lambda variant: variant.eaten(usual | state))


def treatments_of(
    written: Model, fits: Sequence[tuple[Fitted, Drawn]], labels: Sequence[str]
) -> list[Treatment]:
    """One treatment for all runs, or one for each where parameters differ by run. `labels` are
    those of the runs. A control, which lacks a species, is no treatment."""
    first = fits[0][0].task
    whole = np.flatnonzero(first.series.experiment.is_present.all(axis=1)).tolist()

    def held(model: Model, runs: list[int]) -> Model:
        inputs = [first.series.runs[run].experiment.inputs for run in runs]
        means = {x: float(np.hstack([of_run[x] for of_run in inputs]).mean()) for x in model.inputs}
        return with_inputs_held(model, means)

    def variant(fitted: Fitted, drawn: Drawn, label: str, runs: list[int]) -> Variant:
        model = fitted.task.model
        shared = model.split.shared if model.split else model
        # A change over the series has no equilibrium. The plain equations are its usual state.
        shared = written if ELAPSED in {*shared.inputs} - {*written.inputs} else shared
        names = {f"{x}[{label}]": x for x in shared.parameters}
        values = drawn.values.rename(columns=names)[[*shared.parameters]]
        further = shared.columns[0].formula - written.columns[0].formula
        return Variant(runs, fitted, held(shared, runs), replace(drawn, values=values), further)

    def treatment(label: str, runs: list[int]) -> Treatment:
        variants = [variant(fitted, drawn, label, runs) for fitted, drawn in fits]
        return Treatment(label, runs, held(written, runs), variants)

    if first.model.split:
        return [treatment(labels[run], [run]) for run in whole]
    return [treatment("", whole)] if whole else []
