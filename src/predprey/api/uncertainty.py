"""The intervals and the draws of a `Fit`, and what the user should know of them."""

import logging
from functools import cached_property

import numpy as np
import pandas as pd

from predprey.analysis.options import Options
from predprey.api.arguments import checked_options
from predprey.inference import in_turn
from predprey.inference.fitted import Fitted
from predprey.inference.posterior import Posterior, posterior_of
from predprey.inference.prior_conflict import with_priors
from predprey.inference.tested_interval import TestedInterval, tested_interval
from predprey.models.special_cases import declared_places, own_bridge
from predprey.report.data.estimate_words import cautions

INTERVAL_EFFORT = 4.0
PLAIN_COLUMNS = ["estimate", "low", "high"]


class Uncertainty:
    def __init__(self, fitted: Fitted, seed: int) -> None:
        self._fitted, self._seed = fitted, seed

    @cached_property
    def _posterior(self) -> Posterior:
        rng = np.random.default_rng(self._seed)
        posterior = posterior_of(self._fitted, rng, INTERVAL_EFFORT)[1].around(self._fitted)
        table = with_priors(posterior.table(None), self._fitted, rng)
        # Not as warnings, which would stop a program that treats those as errors.
        for sentence in cautions(table.reset_index(), is_full=True):
            logging.getLogger("predprey").warning("%s", sentence)
        return posterior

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
        estimates = pd.Series(self._fitted.parameters).rename_axis("parameter")
        table = self._posterior.table(level).reindex(estimates.index)
        is_fixed = table["estimate"].isna()
        for column in *PLAIN_COLUMNS, "median":
            table[column] = table[column].mask(is_fixed, estimates).astype(float)
        if tested := self._tested:
            estimate = tested.estimate(self._fitted)
            table.loc[tested.name, PLAIN_COLUMNS] = [
                estimate,
                *tested.limits(level).joined((estimate, estimate)),
            ]
        return table[[*PLAIN_COLUMNS, "median", "r_hat", "ess"] if level else PLAIN_COLUMNS]

    def draws(self) -> pd.DataFrame:
        chains = self._posterior.chains
        values = {
            x: own.ravel() for x, own in chains.values.items() if x in self._fitted.task.names
        }
        chain, draw = np.indices(chains.points.shape[:2]).reshape(2, -1)
        return pd.DataFrame({"chain": chain, "draw": draw, **values})
