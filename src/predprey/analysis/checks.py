"""Whether any of the fitted models describes the data."""

import math
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
import pandas as pd

from predprey.analysis.contest import Contest
from predprey.analysis.far_counts import FarCount, far_counts
from predprey.analysis.outcomes import Misfit
from predprey.analysis.structures import Structures
from predprey.fitting.processes.smoother import BAND
from predprey.inference import Mapper, predictive
from predprey.inference.adequacy import pattern_p_value, unlinked_aicc
from predprey.inference.calibration import LEAST_LEAD
from predprey.inference.fitted import Fitted
from predprey.inference.posterior import chains_of
from predprey.inference.predictive import PATTERN, Predictive, predictive_check
from predprey.models.mechanism import NONE

# In AICc. In a short, noisy series a true model can trail by less, since its many parameters cost
# more than they gain.
CLEAR_SHORTFALL = 2.0


class Checked(NamedTuple):
    model: str
    mechanism: str


def shows_interaction(checked: pd.DataFrame) -> bool:
    """Whether some model clearly beats species that ignore each other. True for one species."""
    return not checked["interaction_lead"].max() < LEAST_LEAD


def _check_predictions(contest: Contest, fits: Mapping[Checked, Fitted]) -> pd.DataFrame:
    has_several = contest.series.abundances.shape[1] > 1
    rows, unlinked = [], unlinked_aicc(contest.series, contest.law) if has_several else math.nan
    for (name, mechanism), fitted in fits.items():
        errors = np.vstack([run.errors for run in fitted.states])
        within, lead = np.mean(np.abs(errors[np.isfinite(errors)]) < BAND), unlinked - fitted.aicc
        rows.append([name, within, pattern_p_value(errors), lead, mechanism])
    columns = ["model", "within_band", "pattern_p_value", "interaction_lead", "mechanism"]
    return pd.DataFrame(rows, columns=columns)


def check_predictions(found: Structures) -> pd.DataFrame:
    """Of each plain model's one-step predictions, with its lead in AICc over species that ignore
    each other. Where a mechanism is needed, the best fit with one joins them."""
    contest, best = found.plain.contest, found.best
    fits = {Checked(name, NONE): fitted for name, fitted in contest.filtered.items()}
    if found.needs_mechanism:
        fits[Checked(best.best_model, best.name)] = best.best
    return _check_predictions(contest, fits)


@dataclass(frozen=True)
class Resemblance:
    """Of the series to the simulations of the winner, and of the best fit of all."""

    checks: Mapping[Checked, Predictive]
    far_counts: list[FarCount]

    def fails(self, model: str) -> bool:
        """Where all that were checked fail, so does any that fits worse."""
        if self.checks and all(check.failures for check in self.checks.values()):
            return True
        check = self.checks.get(Checked(model, NONE))
        return bool(check and check.failures)

    @property
    def table(self) -> pd.DataFrame:
        parts = [x.table.assign(**key._asdict()) for key, x in self.checks.items() if len(x.table)]
        columns = [*Checked._fields, *predictive.COLUMNS]
        return pd.concat(parts)[columns] if parts else pd.DataFrame(columns=columns)


def check_resemblance(found: Structures, quoted: Iterable[str], each: Mapper) -> Resemblance:
    """`quoted` are the plain models whose estimates the verdict may offer."""
    plain = found.plain
    if not plain.contest.filtered:
        return Resemblance({}, [])
    best = Checked(found.best.best_model, found.best.name)
    structures = {Checked(name, NONE): plain for name in quoted if name in plain.contest.filtered}

    def checked(key: Checked) -> Predictive:
        contest = structures[key].contest
        fitted, rng = contest.filtered[key.model], contest.question.rng("resemblance", *key)
        posterior = contest.posteriors.get(key.model)
        return predictive_check(
            fitted, posterior.chains if posterior else chains_of(fitted, rng), rng
        )

    def run(keys: list[Checked]) -> dict[Checked, Predictive]:
        return dict(zip(keys, each(checked, keys, "Checking the fits"), strict=True))

    keys, structures[best] = [*structures], found.best
    checks = run([*dict.fromkeys([*keys, best])] if found.needs_mechanism else keys)
    if best not in checks and all(check.failures for check in checks.values()):
        checks |= run([best])
    key = best if best in checks else keys[-1]
    fitted = structures[key].contest.filtered[key.model]
    return Resemblance(checks, far_counts(plain.contest, fitted, checks[key].far_out))


def find_misfit(contest: Contest, checked: pd.DataFrame, resemblance: Resemblance) -> Misfit:
    if not any(key.model in contest.question.listed for key in contest.good_fits):
        return Misfit.NO_FIT
    # Among small counts, Poisson's scatter alone can hide a true interaction.
    if checked["interaction_lead"].max() < -CLEAR_SHORTFALL and not contest.law.adds_scatter:
        return Misfit.NO_INTERACTION
    failures = [check.failures for check in resemblance.checks.values()]
    if failures and all(failures):
        return Misfit.PATTERN if all(PATTERN in x for x in failures) else Misfit.OTHER_CYCLES
    return Misfit.NONE
