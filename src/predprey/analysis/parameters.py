"""Each model's parameters, with their intervals and priors."""

from itertools import compress

import pandas as pd

from predprey.analysis.checks import Resemblance
from predprey.analysis.structures import Structure
from predprey.analysis.units import Units
from predprey.analysis.wider import Interference
from predprey.inference import ALPHA, intervals, prior_conflict
from predprey.inference.fitted import Fitted
from predprey.models.by_run import shared_name

COLUMNS = ["model", "parameter", "meaning", *intervals.COLUMNS, *prior_conflict.COLUMNS, "unit"]


def fixed_values(fitted: Fitted) -> dict[str, float]:
    """By the model's file, or by equal bounds."""
    task = fitted.task
    held = compress(task.names, task.in_use & ~task.is_free)
    return {**task.model.fixed, **{name: fitted.parameters[name] for name in held}}


def _of_model(plain: Structure, name: str, found: Interference | None) -> pd.DataFrame:
    contest, tested_interval = plain.contest, plain.tests.interval
    question, fitted = contest.question, contest.filtered[name]
    table = contest.posteriors[name].around(fitted).table(question.options.level)
    if found and found.model == name:
        level = question.options.level or 1 - ALPHA
        # The verdict's estimate may be that of a fit with a mechanism, which the others do not
        # suit.
        own = tested_interval.estimate(fitted) if tested_interval else found.estimate
        tested = [own, found.low, found.high, level, "test", found.quote]
        table.loc[found.parameter, ["estimate", "low", "high", "level", "method", "quote"]] = tested
    table = prior_conflict.with_priors(table, fitted, question.rng("priors", name))
    meanings = [question.all_models[name].meaning.get(shared_name(x), "") for x in table.index]
    units, fixed = Units.of_case(question.all_models[name], question.case), fixed_values(fitted)
    table["unit"] = [units.of(x, fixed) for x in table.index]
    return table.assign(model=name, meaning=meanings).reset_index()[COLUMNS]


def parameter_table(
    plain: Structure, found: Interference | None, resemblance: Resemblance
) -> pd.DataFrame:
    """From the posterior, but the interference has the interval of its test."""
    contest = plain.contest
    names = [name for name in contest.question.all_models if name in contest.posteriors]
    parts = [_of_model(plain, name, found) for name in names]
    parts = [
        x.assign(quote="nothing") if resemblance.fails(name) else x
        for name, x in zip(names, parts, strict=True)
    ]
    return pd.concat(parts, ignore_index=True) if parts else pd.DataFrame(columns=COLUMNS)
