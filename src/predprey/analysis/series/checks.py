"""Whether any of the fitted models describes the data."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
import pandas as pd

from predprey.analysis.ranking import CLEARLY_WORSE
from predprey.analysis.result.outcomes import Misfit
from predprey.analysis.result.series_rows import CheckRow
from predprey.analysis.result.table import stacked
from predprey.analysis.series.contest import Contest
from predprey.analysis.series.far_counts import FarCount, far_counts
from predprey.analysis.series.structures import Structures
from predprey.fitting.processes.smoother import BAND
from predprey.inference import Mapper
from predprey.inference.adequacy import pattern_p_value, unlinked_aicc
from predprey.inference.calibration import LEAST_LEAD
from predprey.inference.fitted import Fitted
from predprey.inference.predictive import PATTERN, Predictive, predictive_check
from predprey.models.mechanism import NONE

# In AICc. In a short, noisy series a true model can trail by less, since its many parameters cost
# more than they gain.
CLEAR_SHORTFALL = 2.0


class Checked(NamedTuple):
    """Names one fit that is checked: a model, and the mechanism that was added to it."""

    model: str
    mechanism: str


def interaction_lead(checks: Sequence[CheckRow]) -> float:
    """The best fit's lead in AICc over species that ignore each other. NaN for one species."""
    return float(np.fmax.reduce([math.nan, *(check.interaction_lead for check in checks)]))


def shows_interaction(checks: Sequence[CheckRow]) -> bool:
    """Whether some model clearly beats species that ignore each other. True for one species."""
    return not interaction_lead(checks) < LEAST_LEAD


def check_predictions(structures: Structures) -> list[CheckRow]:
    """How well each plain model predicts the next count, and its lead in AICc over species that
    ignore each other. A mechanism that fits far better is checked too."""
    contest, model = structures.plain.contest, structures.weighed_model
    fits = {Checked(name, NONE): fitted for name, fitted in contest.filtered.items()}
    if structures.gain(model) > CLEARLY_WORSE:
        best = structures.heaviest(model)
        fits[Checked(model, best.name)] = best.contest.filtered[model]
    has_several = contest.series.abundances.shape[1] > 1
    unlinked = unlinked_aicc(contest.series, contest.law) if has_several else math.nan

    def check(key: Checked, fitted: Fitted) -> CheckRow:
        errors = np.vstack([run.errors for run in fitted.states])
        return CheckRow(
            model=key.model,
            mechanism=key.mechanism,
            within_band=float(np.mean(np.abs(errors[np.isfinite(errors)]) < BAND)),
            pattern_p_value=pattern_p_value(errors),
            interaction_lead=unlinked - fitted.aicc,
        )

    return [check(key, fitted) for key, fitted in fits.items()]


@dataclass(frozen=True)
class Resemblance:
    """How like the series is to the simulations of the winner, and of the fit that is reported."""

    checks: Mapping[Checked, Predictive]
    far_counts: list[FarCount]

    def fails(self, model: str, mechanism: str = NONE) -> bool:
        """Whether a fit fails its checks. Where all that were checked fail, so does any that fits
        worse."""
        if self.checks and all(check.failures for check in self.checks.values()):
            return True
        check = self.checks.get(Checked(model, mechanism))
        return bool(check and check.failures)

    def never_simulated(self, model: str, mechanism: str = NONE) -> bool:
        """Whether every series that was simulated from this fit crashed."""
        check = self.checks.get(Checked(model, mechanism))
        return bool(check and len(check.table) and check.table["median"].isna().all())

    @property
    def table(self) -> pd.DataFrame:
        """A row for each feature of each fit that was checked."""
        checks = self.checks.items()
        return stacked(
            check.table.assign(**key._asdict()) for key, check in checks if len(check.table)
        )


def check_resemblance(structures: Structures, featured: str, each: Mapper) -> Resemblance:
    """Posterior predictive checks (Gelman et al. 1996) of the winner as it is written, and of the
    `featured` model's heaviest fit. If those fail, the best fit of all is checked too."""
    plain = structures.plain
    if featured not in plain.contest.filtered:
        return Resemblance({}, [])
    by_name = {structure.name: structure for structure in structures.every}

    def fitted_as(key: Checked) -> Fitted:
        return by_name[key.mechanism].contest.filtered[key.model]

    def checked(key: Checked) -> Predictive:
        structure = by_name[key.mechanism]
        rng = structure.contest.question.rng("resemblance", *key)
        return predictive_check(fitted_as(key), structure.short_chains(key.model, rng), rng)

    def run(keys: list[Checked]) -> dict[Checked, Predictive]:
        return dict(zip(keys, each(checked, keys, "Checking the fits"), strict=True))

    reported = Checked(featured, structures.heaviest(featured).name)
    winner = structures.ranking.winner
    as_written = [Checked(winner, NONE)] if winner in plain.contest.filtered else []
    checks = run([*dict.fromkeys([*as_written, reported])])
    every = (Checked(model, x.name) for x in structures.every for model in x.contest.filtered)
    best = min(every, key=lambda key: fitted_as(key).aicc)
    if best not in checks and all(check.failures for check in checks.values()):
        checks |= run([best])
    key = best if best in checks else reported
    return Resemblance(checks, far_counts(plain.contest, fitted_as(key), checks[key].far_out))


def find_misfit(contest: Contest, checks: Sequence[CheckRow], resemblance: Resemblance) -> Misfit:
    """Why no model describes the data, or `Misfit.NONE` if one does."""
    if not any(key.model in contest.question.listed for key in contest.good_fits):
        return Misfit.NO_FIT
    # Among small counts, Poisson's scatter alone can hide a true interaction.
    if interaction_lead(checks) < -CLEAR_SHORTFALL and not contest.law.adds_scatter:
        return Misfit.NO_INTERACTION
    failures = [check.failures for check in resemblance.checks.values()]
    if failures and all(failures):
        return Misfit.PATTERN if all(PATTERN in x for x in failures) else Misfit.OTHER_CYCLES
    return Misfit.NONE
