"""What the user's own bounds do to a contest."""

import math
from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from predprey.analysis.options import AT_BOUND
from predprey.analysis.ranking import Ranking
from predprey.analysis.series.contest import Contest, Key
from predprey.analysis.series.question import SeriesQuestion
from predprey.analysis.series.search import best_fit
from predprey.inference import Mapper
from predprey.inference.refit import Estimates
from predprey.models.by_run import shared_name
from predprey.models.model import Model

NOTABLE_AICC = 0.5  # a smaller change in the lead is not worth a sentence


def on_given_bounds(question: SeriesQuestion, model: Model, estimates: Estimates) -> Iterator[str]:
    """The estimates that rest on a bound from the options or the user's own model file."""
    is_shipped = model.name in question.catalogue_models or model.name not in question.listed
    given = {**({} if is_shipped else model.bounds), **question.options.bounds}
    given = {name: ends for name, ends in given.items() if name not in question.our_ranges}
    for name, value in estimates.items():
        ends = given.get(name, given.get(shared_name(name), ()))
        if any(math.isclose(value, end, rel_tol=AT_BOUND) for end in ends):
            yield name


def ranking_without_bounds(contest: Contest, each: Mapper) -> Ranking:
    """The ranking by each model's AICc without the bounds of the options, or with them where that
    is lower. A bound can hide an optimum without any estimate resting on it."""
    question, names = contest.question, contest.contestants
    has_bounds = bool(question.options.bounds.keys() - question.our_ranges)
    if not (has_bounds and contest.is_fitted(question.deciding_loss)):
        return Ranking()

    def lowest_aicc(name: str) -> float:
        fitted = contest.fits[key := Key(name, question.deciding_loss)]
        free = replace(fitted.task, given={x: fitted.task.given[x] for x in question.our_ranges})
        if not fitted.task.given or fitted.matched_values <= free.unknowns:
            return fitted.aicc
        return float(np.fmin(fitted.aicc, best_fit(question, *key, free).aicc))

    scores = each(lowest_aicc, names, "Fitting without your bounds")
    return Ranking.by(dict(zip(names, scores, strict=True)))


def is_swayed(ranking: Ranking, without_bounds: Ranking) -> bool:
    """Whether the user's bounds change the winner, or notably change its lead."""
    if not without_bounds.winner:
        return False
    has_moved = abs(without_bounds.lead - ranking.lead) > NOTABLE_AICC
    return without_bounds.winner != ranking.winner or has_moved
