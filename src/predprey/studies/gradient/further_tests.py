"""The published bootstrap in the further setups of Jost & Ellner (2000, section 6).

Each is a contest of a simpler spline with g(N/P^m), scored at the same times.
"""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np
import pandas as pd

from predprey.fitting.gradient.spline import GENERAL, SplineFit, fit_spline
from predprey.fitting.gradient.target import Target
from predprey.inference.gradient.bootstrap import resample_slopes
from predprey.studies.gradient.responses import Row, spline_table

NO_DELAY = "no delay"  # g(N/P^m) without a delay, against itself with one
EATING_DELAYED = "eating delayed too"
GROWTH_FITTED = "r and K fitted"
SETUPS = (NO_DELAY, EATING_DELAYED, GROWTH_FITTED)


@dataclass(frozen=True)
class Entrant:
    """A form, with the penalty and the start that the real slopes gave it."""

    target: Target
    form: str
    penalty: float
    start_e: float

    def fit_to(self, rates: np.ndarray) -> SplineFit:
        return fit_spline(replace(self.target, rates=rates), self.form, self.penalty, self.start_e)

    @cached_property
    def fit(self) -> SplineFit:
        return self.fit_to(self.target.rates)


@dataclass(frozen=True)
class FormContest:
    setup: str
    simple: Entrant
    general: Entrant

    @property
    def name(self) -> dict[str, str]:
        return {"setup": self.setup, "form": self.simple.form}

    def observed(self) -> Row:
        simple, general = self.simple.fit, self.general.fit
        shape = {"general_tau": general.shape.tau, "general_m": general.shape.m}
        return self.name | {"wssr": simple.wssr, "general_wssr": general.wssr} | shape

    def resampled_gain(self, rng: np.random.Generator) -> float:
        rates = resample_slopes(self.simple.target, self.simple.fit, rng).rates
        return self.simple.fit_to(rates).wssr - self.general.fit_to(rates).wssr


def _entrant(target: Target, parametric: pd.DataFrame, form: str) -> Entrant:
    chosen = spline_table(target, parametric, [form]).iloc[0]
    return Entrant(target, form, chosen["alpha"], chosen["start_e"])


def contests(
    target: Target, parametric: pd.DataFrame, setups: Sequence[str]
) -> Iterator[FormContest]:
    changed = {
        NO_DELAY: target,
        EATING_DELAYED: replace(target, is_eating_delayed=True),
        GROWTH_FITTED: replace(target, growth=None),
    }
    for setup in setups:
        general = _entrant(changed[setup], parametric, GENERAL)
        if setup == NO_DELAY:
            at_once = replace(target, longest_delay=0.0)
            yield FormContest(
                setup, _entrant(at_once, parametric.assign(tau=0.0), GENERAL), general
            )
        else:
            for form in "g(N)", "g(N/P)":
                yield FormContest(setup, _entrant(changed[setup], parametric, form), general)
