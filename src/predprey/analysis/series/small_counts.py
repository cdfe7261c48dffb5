"""Under whole counts, the likelihoods that decide are confirmed by a particle filter."""

import math
from collections.abc import Mapping
from dataclasses import dataclass, field

from predprey.analysis.question import Link
from predprey.analysis.series.contest import Contest
from predprey.analysis.series.question import FILTER
from predprey.analysis.series.wider import WiderTests
from predprey.inference import ALPHA, Mapper
from predprey.inference.calibration import LEAST_LEAD
from predprey.inference.fitted import Fitted
from predprey.inference.particles import Estimate, particle_objective

NO_ERROR = Estimate(0.0, 0.0)


@dataclass(frozen=True)
class Confirmation:
    """What the particle filter says of the contest. The defaults stand for a series that needs
    none."""

    estimates: Mapping[str, Estimate] = field(default_factory=dict)  # by contestant
    lead: float = math.nan  # the winner's in AICc, by the particle filter
    is_lead_lost: bool = False
    overturned: frozenset[Link] = frozenset()  # the tests that it does not bear out

    @property
    def changes_answer(self) -> bool:
        """Whether it takes away the winner's lead, or overturns a test."""
        return self.is_lead_lost or bool(self.overturned)


def _kalman_error(fitted: Fitted, estimate: Estimate) -> Estimate:
    """What the objective lacks. It counts as 0 within twice the particle filter's own error."""
    error = estimate.objective - fitted.objective + fitted.prior_cost
    return Estimate(error, estimate.error) if abs(error) > 2 * estimate.error else NO_ERROR


def confirm(contest: Contest, wider: WiderTests, each: Mapper) -> Confirmation:
    """The winner's lead and each rejection again, with the likelihoods of a particle filter.

    The Kalman filter's are approximations, which can fail among small counts. Under any other law
    than whole counts, nothing is done.
    """
    question, ranking = contest.question, contest.ranking
    if not (contest.law.adds_scatter and contest.is_fitted(FILTER)):
        return Confirmation()

    def estimated(fits: list[Fitted]) -> list[Estimate]:
        def one(fitted: Fitted) -> Estimate:
            return particle_objective(
                fitted, question.rng("particles"), question.options.effort_level
            )

        return list(each(one, fits, "Confirming the likelihoods"))

    fits = {name: contest.filtered[name] for name in contest.contestants}
    estimates = dict(zip(fits, estimated([*fits.values()]), strict=True))
    overturned = set()
    for link, test in wider.tests.items():
        if test.p_value <= ALPHA:
            pair = [test.narrow, test.wide]
            narrow, wide = map(_kalman_error, pair, estimated(pair))
            if test.gain + narrow.objective - wide.objective <= test.critical_gain():
                overturned.add(link)
    if question.deciding_loss != FILTER or not ranking.runner_up:
        return Confirmation(estimates, overturned=frozenset(overturned))
    errors = {name: _kalman_error(fits[name], x) for name, x in estimates.items()}
    aicc = {name: fits[name].aicc + 2 * x.objective for name, x in errors.items()}
    rival = min(aicc.keys() - {ranking.winner}, key=lambda name: (aicc[name], name))
    lead = aicc[rival] - aicc[ranking.winner]
    lead_error = 2 * math.hypot(errors[rival].error, errors[ranking.winner].error)
    is_lost = ranking.lead >= LEAST_LEAD > lead - 2 * lead_error and lead < ranking.lead
    return Confirmation(estimates, lead, is_lost, frozenset(overturned))
