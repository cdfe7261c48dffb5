"""The contest run again, on series that are simulated from each fitted model."""

import itertools
import math

import numpy as np
import pandas as pd

from predprey.analysis.series.contest import Contest, Key, hints_from_special_cases
from predprey.analysis.series.question import FILTER
from predprey.inference import Mapper
from predprey.inference.calibration import Confidence, judge_lead, leads
from predprey.models.failures import NoResult

OTHER_LOSSES_SHARE = 0.2  # of the simulations, which the losses that do not decide are fitted to
_ONE_CONTEST = ["loss", "true_model", "simulation"]


def _simulated_aicc(contest: Contest, true: str, number: int) -> dict[Key, float]:
    """Of each contestant, on one series simulated from `true`. NaN where that failed."""
    question = contest.question
    is_for_all = number < math.ceil(OTHER_LOSSES_SHARE * question.options.simulations)
    losses = question.options.losses if is_for_all else [question.deciding_loss]
    pairs = itertools.product(contest.contestants, filter(contest.is_fitted, losses))
    keys = [*map(Key._make, pairs)]
    try:
        counts = contest.filtered[true].simulated_counts(question.rng("simulation", true, number))
        fits = {
            key: contest.fits[key].refitted(counts, question.rng(true, number, *key))
            for key in keys
        }
        for key in keys:
            if hints := hints_from_special_cases(question, key, fits):
                fits[key] = fits[key].improved(hints)
    except NoResult:
        return dict.fromkeys(keys, math.nan)
    return {key: fitted.aicc for key, fitted in fits.items()}


def simulate_contests(contest: Contest, each: Mapper) -> pd.DataFrame:
    """Who wins each simulated contest, and the real winner's lead in it, by loss, true model and
    simulation. It is empty if there is no contest, or nothing to simulate from."""
    count, winner = contest.question.options.simulations, contest.ranking.winner
    if not (count and contest.ranking.runner_up and contest.is_fitted(FILTER)):
        return pd.DataFrame(columns=[*_ONE_CONTEST, "winner", "lead"])
    draws = [(true, number) for number in range(count) for true in contest.contestants]
    scores = each(lambda draw: _simulated_aicc(contest, *draw), draws, "Calibrating")
    rows = [
        (key.loss, *draw, key.model, aicc)
        for draw, by_key in zip(draws, scores, strict=True)
        for key, aicc in by_key.items()
    ]
    return leads(pd.DataFrame(rows, columns=[*_ONE_CONTEST, "model", "aicc"]), _ONE_CONTEST, winner)


def confidence_from(
    simulations: pd.DataFrame, contest: Contest, confirmed_lead: float
) -> Confidence:
    """The confidence that the simulations give the winner's lead, or the particle filter's lead
    where that is smaller."""
    if simulations.empty:
        return Confidence()
    deciding = simulations[simulations["loss"] == contest.question.deciding_loss]
    return judge_lead(
        deciding, contest.ranking.winner, float(np.fmin(contest.ranking.lead, confirmed_lead))
    )
