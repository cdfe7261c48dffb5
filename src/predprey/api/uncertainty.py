"""The intervals and the draws of a `Fit`, and what the user should know of them."""

import logging
from functools import cached_property

import numpy as np
import pandas as pd
from matplotlib.figure import Figure

from predprey.analysis.options import Options
from predprey.analysis.treatments import treatments_of
from predprey.analysis.units import Units
from predprey.api.arguments import checked_options
from predprey.inference import in_turn
from predprey.inference.drawn import Drawn
from predprey.inference.fitted import Fitted
from predprey.inference.posterior import Posterior, posterior_of
from predprey.inference.prior_conflict import with_priors
from predprey.inference.sampling.convergence import Convergence
from predprey.inference.tested_interval import TestedInterval, tested_interval
from predprey.models.special_cases import declared_places, own_bridge
from predprey.models.yaml_file import suggest
from predprey.report.data import response_figures
from predprey.report.data.estimate_words import cautions, conflicts
from predprey.report.style import shown_figure
from predprey.series.series import Case
from predprey.studies.data import estimates
from predprey.studies.data.manuscript import profile_table
from predprey.studies.data.response_curves import phase_table, response_table

INTERVAL_EFFORT = 4.0
PLAIN_COLUMNS = ["estimate", "low", "high"]


class Uncertainty:
    def __init__(self, fitted: Fitted, case: Case, seed: int) -> None:
        self._fitted, self._case, self._seed = fitted, case, seed

    @cached_property
    def _posterior(self) -> Posterior:
        rng = np.random.default_rng(self._seed)
        posterior = posterior_of(self._fitted, rng, INTERVAL_EFFORT)[1].around(self._fitted)
        table = with_priors(posterior.table(None), self._fitted, rng).reset_index()
        sentences = cautions(table, self._what_is_fixed(posterior), is_full=True)
        # Not as warnings, which would stop a program that treats those as errors.
        for sentence in *conflicts(table), *sentences:
            logging.getLogger("predprey").warning("%s", sentence)
        return posterior

    def _drawn(self, posterior: Posterior, level: float | None) -> Drawn:
        chains, rng = [posterior.chains, *posterior.distant], np.random.default_rng(self._seed)
        return Drawn.of(chains, posterior.allowed, level, rng)

    def _what_is_fixed(self, posterior: Posterior) -> pd.DataFrame:
        """As rows of the table of estimates. They are only named beside parameters that are not."""
        limits, model = posterior.limits(None), self._fitted.task.model
        if all(limits[name].are_close for name in model.parameters if name in limits):
            return pd.DataFrame(columns=estimates.COLUMNS)
        drawn = self._drawn(posterior, None)
        units = Units.of_case(model.split.shared if model.split else model, self._case)
        treatments = treatments_of(self._fitted, drawn, self._case.runs)
        return estimates.following(posterior, drawn, treatments, units)

    @cached_property
    def _tested(self) -> TestedInterval | None:
        """Of a parameter such as m, as `predprey.compare` finds it."""
        task, bridge = self._fitted.task, own_bridge(self._fitted.task.model)
        if not (bridge and task.loss.process.is_likelihood):
            return None
        places = declared_places(task.model, bridge.parameter)
        return tested_interval(
            self._fitted, bridge.parameter, places, Options().simulations, self._seed, in_turn
        )

    def intervals(self, level: float | None) -> pd.DataFrame:
        level = checked_options(Options, {"level": level}).level
        best = pd.Series(self._fitted.parameters).rename_axis("parameter")
        table = self._posterior.table(level).reindex(best.index)
        is_fixed = table["estimate"].isna()
        for column in *PLAIN_COLUMNS, "median":
            table[column] = table[column].mask(is_fixed, best).astype(float)
        if tested := self._tested:
            estimate = tested.estimate(self._fitted)
            table.loc[tested.name, PLAIN_COLUMNS] = [
                estimate,
                *tested.limits(level).joined((estimate, estimate)),
            ]
        return table[[*PLAIN_COLUMNS, "median", *Convergence._fields] if level else PLAIN_COLUMNS]

    def plot(self, name: str, level: float | None) -> Figure:
        model, case = self._fitted.task.model.name, self._case
        titles, tables = {model: model}, {"response": response_table, "phase_plane": phase_table}
        if name == "profile":
            if not self._tested:
                raise ValueError(
                    "A profile needs a free exponent such as m of hassell_varley2, and "
                    'loss="state_space". Fit that, or use predprey.compare.'
                )
            table, untested = profile_table(self._tested, level), pd.DataFrame({"wider_model": []})
            return shown_figure(lambda: response_figures.profile(table, untested, titles))
        if name not in tables:
            advice = suggest(name, ["fits", *tables, "profile"])
            raise ValueError(f"A fit has no figure {name!r}. {advice}")
        drawn = self._drawn(self._posterior, level)
        table = tables[name](treatments_of(self._fitted, drawn, case.runs), case)
        return shown_figure(lambda: getattr(response_figures, name)(table, titles))

    def draws(self) -> pd.DataFrame:
        chains = self._posterior.chains
        values = {
            x: own.ravel() for x, own in chains.values.items() if x in self._fitted.task.names
        }
        chain, draw = np.indices(chains.points.shape[:2]).reshape(2, -1)
        return pd.DataFrame({"chain": chain, "draw": draw, **values})
