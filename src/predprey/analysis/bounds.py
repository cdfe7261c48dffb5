"""What the user's own bounds do to a contest."""

import math
from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from predprey.analysis.contest import Contest, Key, Ranking
from predprey.analysis.question import Question
from predprey.inference import Mapper
from predprey.inference.fitted import Fitted
from predprey.inference.refit import Estimates
from predprey.models.by_run import shared_name
from predprey.models.model import Model

AT_BOUND = 1e-3  # relative; in a flat valley a descent may stop just short of its bound


def on_given_bounds(question: Question, model: Model, estimates: Estimates) -> Iterator[str]:
    """The estimates that rest on a bound from the options or the user's own model file."""
    is_shipped = model.name in question.catalogue_models or model.name not in question.listed
    given = {**({} if is_shipped else model.bounds), **question.options.bounds}
    for name, value in estimates.items():
        ends = given.get(name, given.get(shared_name(name), ()))
        if any(math.isclose(value, end, rel_tol=AT_BOUND) for end in ends):
            yield name


def ranking_without_bounds(contest: Contest, each: Mapper) -> Ranking:
    """By each model's AICc without the bounds of the options, or with them where that is lower.
    A bound can hide an optimum without any estimate resting on it."""
    question, names = contest.question, contest.contestants
    if not (question.options.bounds and contest.is_fitted(question.deciding_loss)):
        return Ranking()

    def lowest_aicc(name: str) -> float:
        fitted = contest.fits[key := Key(name, question.deciding_loss)]
        free = replace(fitted.task, given={})
        if not fitted.task.given or fitted.matched_values <= free.unknowns:
            return fitted.aicc
        found = Fitted.search(free, question.rng("fit", *key), question.options.effort_level)
        return float(np.fmin(fitted.aicc, found.aicc))

    scores = each(lowest_aicc, names, "Fitting without your bounds")
    return Ranking.by(dict(zip(names, scores, strict=True)))
