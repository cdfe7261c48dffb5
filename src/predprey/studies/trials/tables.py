"""The stage that analyses one set of trials. Its tables have the columns of a time series'."""

import math
from collections.abc import Iterator, Mapping
from dataclasses import replace
from itertools import compress

import numpy as np
import pandas as pd

from predprey.analysis import parameters, ruled_out
from predprey.analysis.bounds import AT_BOUND
from predprey.analysis.far_out import without_table
from predprey.analysis.quantities import fixed_combinations
from predprey.analysis.structures import CLEARLY_WORSE
from predprey.analysis.trials.far_rows import FarRow
from predprey.analysis.trials.question import TrialOptions, TrialQuestion
from predprey.analysis.trials.verdict import TrialVerdict, judge_trials, with_far_rows
from predprey.analysis.units import NO_UNIT, Units
from predprey.fitting.priors import prior_of
from predprey.fitting.trials.scatter import FORMS
from predprey.fitting.trials.task import SCATTER
from predprey.inference import ALPHA, Mapper
from predprey.inference.aicc import akaike_weights
from predprey.inference.drawn import Drawn
from predprey.inference.nested import FEWEST_SIMULATIONS
from predprey.inference.trials.fitted import FittedResponse
from predprey.inference.trials.posterior import ResponsePosterior
from predprey.models.by_run import shared_name
from predprey.models.special_cases import declared_places
from predprey.series.trials import Trials
from predprey.studies.data import estimates
from predprey.studies.data.manuscript import PROFILE_COLUMNS
from predprey.studies.data.tables import interference_columns, picks
from predprey.studies.engine.by_value import WholeModel
from predprey.studies.engine.stage import Stage, Work
from predprey.studies.trials.curves import curve_table, residual_table, trial_table

TABLES = (
    *("verdicts", "fits", "parameters", "estimates", "draws", "special_cases", "run_differences"),
    *("simulations", "calibration", "profile", "trials", "curves", "residuals"),
    *("far_out", "without_far_out"),
)
LOSS = "likelihood"
BAND_DRAWS, KEPT_DRAWS = 600, 200
Posteriors = Mapping[str, ResponsePosterior]


def _verdict_row(verdict: TrialVerdict) -> dict[str, object]:
    trials, featured = verdict.question.trials, verdict.fits.get(verdict.featured)
    count, sigmoid = verdict.question.options.simulations, verdict.if_sigmoid
    return {
        "trials": len(trials.eaten),
        "loss": LOSS,
        **verdict.ranking._asdict(),
        "featured": verdict.featured,
        "simulations": count,
        "p_value": verdict.confidence.p_value,
        "wrong_share": verdict.confidence.wrong_share,
        "confident": verdict.is_confident,
        "doubt": verdict.doubt.value,
        "provisional": count < FEWEST_SIMULATIONS,
        "replaced": trials.is_replaced,
        "scatter": featured.task.scatter if featured else "",
        "dispersion": featured.dispersion if featured else math.nan,
        "pattern_p_value": verdict.pattern_p_value,
        "prey_levels": len({*trials.offered}),
        "predator_levels": trials.predator_levels,
        "controls": int(trials.is_control.sum()),
        "can_multiply": verdict.question.can_multiply,
        **interference_columns(verdict.interference),
        "estimate_if_sigmoid": sigmoid.estimate if sigmoid else math.nan,
    }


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


def _fit_table(verdict: TrialVerdict) -> pd.DataFrame:
    question, every = verdict.question, {**verdict.fits, **verdict.failed}
    names = dict.fromkeys(filter(None, [*question.listed, verdict.featured]))
    table = pd.DataFrame([_fit_row(question, every[name]) for name in names])
    return table.assign(aicc_weight=akaike_weights(table["aicc"]))


def _posteriors(verdict: TrialVerdict, each: Mapper) -> dict[str, ResponsePosterior]:
    """A response that fits far worse than the best has no estimates worth an interval. A quick run
    samples only those that its report shows."""
    question, fits = verdict.question, verdict.fits
    least = min((fitted.aicc for fitted in fits.values()), default=math.nan)
    wanted = [verdict.featured, verdict.interference.model if verdict.interference else ""]
    near = (x for x in question.listed if x in fits and fits[x].aicc < least + CLEARLY_WORSE)
    is_full = question.options.simulations > 0
    names = [*dict.fromkeys(filter(None, [*wanted, *(near if is_full else ())]))]

    def sampled(name: str) -> ResponsePosterior:
        return ResponsePosterior.of(fits[name], question.rng("posterior", name), is_full)

    return dict(zip(names, each(sampled, names, "Finding intervals"), strict=True))


def _estimates(
    verdict: TrialVerdict, posteriors: Posteriors, drawn: Mapping[str, Drawn]
) -> Iterator[pd.DataFrame]:
    question, found = verdict.question, verdict.interference
    for name in dict.fromkeys([*posteriors, *(x for x in question.listed if x in verdict.fits)]):
        fitted, level = verdict.fits[name], question.options.level
        task, units = fitted.task, Units(fitted.task.arena, question.trials.names)
        table = pd.DataFrame({"estimate": fitted.parameters, "quote": "nothing"})
        if name in posteriors:
            table = (
                posteriors[name]
                .table(level)
                .reindex(task.names)
                .fillna({"estimate": fitted.parameters})
            )
        if found and found.model == name:
            tested = [found.low, found.high, level or 1 - ALPHA, "test", found.quote]
            table.loc[found.parameter, ["low", "high", "level", "method", "quote"]] = tested
        fixed = {x: fitted.parameters[x] for x in compress(task.names, ~task.is_free)}
        meanings = {
            **task.arena.meaning,
            SCATTER: FORMS[task.scatter].meaning if task.law.form else "",
        }
        yield (
            table.rename_axis("parameter")
            .reset_index()
            .assign(
                model=name,
                kind=np.where(task.is_free, estimates.FITTED, estimates.FIXED),
                meaning=[meanings.get(shared_name(x), "") for x in task.names],
                unit=[NO_UNIT if x == SCATTER else units.of(x, fixed) for x in task.names],
            )
        )
        if name in posteriors:
            combined = fixed_combinations(drawn[name], posteriors[name], units, fixed)
            yield pd.DataFrame(combined).assign(model=name, kind=estimates.COMBINED)


def _profile(verdict: TrialVerdict) -> pd.DataFrame:
    question, interval = verdict.question, verdict.interval
    if not (interval and (found := verdict.interference)):
        return pd.DataFrame(columns=PROFILE_COLUMNS)
    curve, own = (
        interval.with_critical(question.options.level),
        interval.limits(question.options.level),
    )
    curve["is_place"] = curve["value"].isin(
        declared_places(question.arenas[found.model], found.parameter)
    )
    labels = {x: getattr(found, x) for x in ("model", "parameter", "low", "high")}
    table = curve.assign(**labels, own_low=own.low, own_high=own.high)[PROFILE_COLUMNS]
    return table.assign(test_critical=interval.with_critical(None)["critical"])


def _far_out(verdict: TrialVerdict) -> pd.DataFrame:
    trials, columns = verdict.question.trials, ["offered", "predators", "duration", "eaten"]
    rows = [
        [trials.rows[x.place], *(getattr(trials, name)[x.place] for name in columns), *x[1:]]
        for x in verdict.far_rows
    ]
    return pd.DataFrame(rows, columns=["row", *columns, *FarRow._fields[1:]])


def _tests(verdict: TrialVerdict) -> dict[str, pd.DataFrame]:
    standings = [
        [x.model, x.against, x.where, x.p_value, x.rejected, x.gain, x.simulations]
        for x in verdict.standings
    ]
    runs = [
        [verdict.tested_model, name, True, test.p_value, len(test.simulated), test.p_value <= ALPHA]
        for name, test in verdict.run_tests.items()
    ]
    by_run = ["model", "parameter", "is_by_run", "p_value", "simulations", "differs"]
    simulations = verdict.simulations.assign(loss=LOSS)
    return {
        "special_cases": pd.DataFrame(standings, columns=ruled_out.COLUMNS),
        "run_differences": pd.DataFrame(runs, columns=by_run),
        "simulations": simulations,
        "calibration": picks(simulations, [*simulations["true_model"].unique()]),
    }


def trial_tables(question: TrialQuestion, each: Mapper) -> dict[str, pd.DataFrame]:
    verdict = judge_trials(question, each)
    if not verdict.featured:
        raise ValueError(
            "No response could be fitted. Check the models' equations, and any --bounds."
        )
    verdict = with_far_rows(verdict, each)
    posteriors, level = _posteriors(verdict, each), question.options.level
    drawn = {
        name: x.drawn(level, question.rng("draws"), BAND_DRAWS) for name, x in posteriors.items()
    }
    table = pd.concat(_estimates(verdict, posteriors, drawn), ignore_index=True)
    featured = verdict.fits[verdict.featured]
    trials = trial_table(question.trials, is_split=bool(featured.task.model.split))
    tables = _tests(verdict) | {
        "verdicts": pd.DataFrame([_verdict_row(verdict)]),
        "fits": _fit_table(verdict),
        "parameters": table[table["kind"] == estimates.FITTED].reindex(columns=parameters.COLUMNS),
        "estimates": estimates.without_loose_estimates(table.reindex(columns=estimates.COLUMNS)),
        "far_out": _far_out(verdict),
        "without_far_out": without_table(verdict.without_far_rows),
        "draws": pd.concat(
            x.values[1 : 1 + KEPT_DRAWS].assign(model=name) for name, x in drawn.items()
        ),
        "profile": _profile(verdict),
        "trials": trials,
        "curves": curve_table(featured, drawn[verdict.featured], trials),
        "residuals": pd.concat(residual_table(fitted, trials) for fitted in verdict.fits.values()),
    }
    return {
        name: x.assign(series=question.trials.label)[["series", *x]] for name, x in tables.items()
    }


class AnalyseTrials(Stage, TrialOptions):
    case: Trials
    models: list[WholeModel]
    wider: WholeModel | None
    seed: int
    own_models: list[str]

    @property
    def question(self) -> TrialQuestion:
        options = TrialOptions.of(self)
        question = TrialQuestion(
            self.case, self.models, options, self.seed, self.wider, self.own_models
        )
        if question.needs_controls:
            return question
        return replace(question, trials=self.case.only(~self.case.is_control))

    def tables(self, each: Mapper) -> dict[str, pd.DataFrame]:
        return trial_tables(self.question, each)

    def run(self, work: Work) -> None:
        work.write_tables(self.tables(work.each))
