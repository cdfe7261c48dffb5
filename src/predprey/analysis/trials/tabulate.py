"""From the judgement on some feeding trials to the tables of its result, by their names."""

import math
from collections.abc import Iterator
from itertools import compress

import numpy as np
import pandas as pd

from predprey.analysis.estimates import for_manuscript, with_tested_interval
from predprey.analysis.options import AT_BOUND
from predprey.analysis.quantities import fixed_combinations
from predprey.analysis.ranking import CLEARLY_WORSE, shares_won
from predprey.analysis.result.rows import Origin, ParameterRow, Quote
from predprey.analysis.result.table import Given, defaults_of, stacked
from predprey.analysis.result.trial_rows import FarTrialRow
from predprey.analysis.trials.curves import curve_table, residual_table, trial_table
from predprey.analysis.trials.judgement import LOSS, TrialJudgement
from predprey.analysis.trials.question import TrialQuestion
from predprey.analysis.units import NO_UNIT, Units
from predprey.fitting.priors import prior_of
from predprey.fitting.trials.scatter import FORMS
from predprey.fitting.trials.task import SCATTER
from predprey.inference import Mapper
from predprey.inference.aicc import akaike_weights
from predprey.inference.drawn import Drawn
from predprey.inference.trials.fitted import FittedResponse
from predprey.inference.trials.posterior import ResponsePosterior
from predprey.models.by_run import shared_name
from predprey.models.special_cases import declared_places

BAND_DRAWS, KEPT_DRAWS = 600, 200


def _fit_row(question: TrialQuestion, fitted: FittedResponse) -> dict[str, object]:
    task, values = fitted.task, fitted.parameters if fitted.is_ok else {}
    ends = {name: prior_of(name, task.given) or () for name in compress(task.names, task.is_free)}
    held = [
        x
        for x in values
        if any(math.isclose(values[x], y, rel_tol=AT_BOUND) for y in ends.get(x, ()))
    ]
    return {
        "model": task.arena.name,
        "loss": LOSS,
        "status": "ok" if fitted.is_ok else "failed",
        "objective": fitted.objective if fitted.is_ok else math.nan,
        "residuals": task.eaten.size,
        "unknowns": task.unknowns,
        "aicc": fitted.aicc,
        "dispersion": fitted.dispersion if fitted.is_ok else math.nan,
        "reason": "" if fitted.is_ok else "the response has no positive value in some trial",
        "on_bound": " ".join(fitted.on_bound if fitted.is_ok else ()),
        "on_given_bound": " ".join(held),
        "is_listed": task.arena.name in question.listed,
        **values,
    }


def _fit_table(judgement: TrialJudgement) -> pd.DataFrame:
    question, every = judgement.question, {**judgement.fits, **judgement.failed}
    names = dict.fromkeys(filter(None, [*question.listed, judgement.featured]))
    table = pd.DataFrame([_fit_row(question, every[name]) for name in names])
    return table.assign(aicc_weight=akaike_weights(table["aicc"]))


def _posteriors(judgement: TrialJudgement, each: Mapper) -> dict[str, ResponsePosterior]:
    """A response that fits far worse than the best has no estimates worth an interval. A quick run
    samples only those that its report shows."""
    question, fits = judgement.question, judgement.fits
    least = min((fitted.aicc for fitted in fits.values()), default=math.nan)
    wanted = [judgement.featured, judgement.interference.model if judgement.interference else ""]
    near = (x for x in question.listed if x in fits and fits[x].aicc < least + CLEARLY_WORSE)
    is_full = question.options.simulations > 0
    names = [*dict.fromkeys(filter(None, [*wanted, *(near if is_full else ())]))]

    def sampled(name: str) -> ResponsePosterior:
        return ResponsePosterior.of(fits[name], question.rng("posterior", name), is_full)

    return dict(zip(names, each(sampled, names, "Finding intervals"), strict=True))


def _values(
    judgement: TrialJudgement, name: str, posterior: ResponsePosterior | None, drawn: Drawn | None
) -> Iterator[pd.DataFrame]:
    """One response's parameters, and then the combinations of them that the data fix."""
    fitted, level = judgement.fits[name], judgement.question.options.level
    task, units = fitted.task, Units(fitted.task.arena, judgement.question.trials.names)
    table = pd.DataFrame({"estimate": fitted.parameters, "quote": Quote.NOTHING})
    if posterior:
        table = posterior.table(level).reindex(task.names).fillna({"estimate": fitted.parameters})
    if judgement.interference and judgement.interference.model == name:
        table = with_tested_interval(table, judgement.interference, level)
    fixed = {x: fitted.parameters[x] for x in compress(task.names, ~task.is_free)}
    meanings = {**task.arena.meaning, SCATTER: FORMS[task.scatter].meaning if task.law.form else ""}
    table = table.assign(
        model=name,
        kind=np.where(task.is_free, Origin.FITTED, Origin.FIXED),
        meaning=[meanings.get(shared_name(x), "") for x in task.names],
        unit=[NO_UNIT if x == SCATTER else units.of(x, fixed) for x in task.names],
    )
    yield table.rename_axis("parameter").reset_index()
    if posterior and drawn:
        combined = fixed_combinations(drawn, posterior, units, fixed)
        yield pd.DataFrame(combined).assign(model=name, kind=Origin.COMBINED)


def _profile(judgement: TrialJudgement) -> pd.DataFrame:
    interval, interference = judgement.interval, judgement.interference
    if not (interval and interference):
        return pd.DataFrame()
    level, model = judgement.question.options.level, judgement.fits[interference.model].task.arena
    curve, limits = interval.with_critical(level), interval.limits(level)
    return curve.assign(
        model=interference.model,
        parameter=interference.parameter,
        low=interference.low,
        high=interference.high,
        own_low=limits.low,
        own_high=limits.high,
        is_place=curve["value"].isin(declared_places(model, interference.parameter)),
        test_critical=interval.with_critical(None)["critical"],
    )


def _far_out(judgement: TrialJudgement) -> Iterator[FarTrialRow]:
    trials = judgement.question.trials
    for far in judgement.far_rows:
        yield FarTrialRow(
            row=trials.rows[far.place] if trials.rows else far.place + 1,
            offered=trials.offered[far.place],
            predators=trials.predators[far.place],
            duration=trials.duration[far.place],
            eaten=trials.eaten[far.place],
            expected=far.expected,
            p_value=far.p_value,
            lone=far.lone,
        )


def of_verdict(judgement: TrialJudgement) -> dict[str, Given]:
    """The verdict, and the tables of its evidence."""
    simulations = judgement.simulations
    return {
        "verdicts": [judgement.verdict],
        "fits": _fit_table(judgement),
        "special_cases": judgement.special_cases,
        "run_differences": judgement.run_differences,
        "simulations": simulations,
        "calibration": shares_won(simulations, [*simulations["true_model"].unique()]),
        "far_out": _far_out(judgement),
        "without_far_out": filter(None, [judgement.without_far_rows]),
    }


def of_reported_fits(judgement: TrialJudgement, each: Mapper) -> dict[str, Given]:
    """The estimates, the draws, and the tables behind the figures."""
    question, fits, posteriors = judgement.question, judgement.fits, _posteriors(judgement, each)
    drawn = {
        name: posterior.drawn(question.options.level, question.rng("draws"), BAND_DRAWS)
        for name, posterior in posteriors.items()
    }
    names = dict.fromkeys([*posteriors, *(name for name in question.listed if name in fits)])
    values = stacked(
        part for x in names for part in _values(judgement, x, posteriors.get(x), drawn.get(x))
    )
    fitted_values, featured = values[values["kind"] == Origin.FITTED], fits[judgement.featured]
    trials = trial_table(question.trials, is_split=bool(featured.task.model.split))
    return {
        "parameters": fitted_values.reindex(columns=[*defaults_of(ParameterRow)]),
        "estimates": for_manuscript(values),
        "draws": stacked(
            x.values[1 : 1 + KEPT_DRAWS].assign(model=name) for name, x in drawn.items()
        ),
        "profile": _profile(judgement),
        "trials": trials,
        "curves": curve_table(featured, drawn[judgement.featured], trials),
        "residuals": stacked(residual_table(fitted, trials) for fitted in fits.values()),
    }
