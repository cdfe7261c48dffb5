"""From the judgement on a series to the tables of its result, by their names."""

from dataclasses import replace

import numpy as np

from predprey.analysis.ranking import shares_won
from predprey.analysis.result.series_rows import CheckRow, ExperimentRow
from predprey.analysis.result.table import Given, stacked
from predprey.analysis.series.beside_trials import beside_trials
from predprey.analysis.series.contest import Contest
from predprey.analysis.series.far_counts import far_count_rows
from predprey.analysis.series.judgement import SeriesJudgement
from predprey.analysis.series.reported import reported_fits
from predprey.analysis.series.tables.curves import curve_tables
from predprey.analysis.series.tables.diagnostics import diagnostic_tables
from predprey.analysis.series.tables.draws import draw_table, open_truths
from predprey.analysis.series.tables.estimates import estimate_table, parameter_table
from predprey.analysis.series.tables.profile import profile_table
from predprey.analysis.series.tables.responses import phase_table, response_table, second_response
from predprey.inference import Mapper
from predprey.models.mechanism import NONE
from predprey.reading.names import time_unit


def _with_likelihoods(check: CheckRow, judgement: SeriesJudgement) -> CheckRow:
    """With the particle filter's objective beside a plain fit's own, where it was run."""
    if check.mechanism != NONE:
        return check
    check = replace(check, objective=judgement.contest.filtered[check.model].objective)
    if exact := judgement.confirmation.estimates.get(check.model):
        return replace(check, particle_objective=exact.objective, particle_error=exact.error)
    return check


def _experiment(contest: Contest) -> ExperimentRow:
    case, series, experiment = contest.question.case, contest.series, contest.series.experiment
    return ExperimentRow(
        runs=len(case.runs),
        controls=int((~experiment.is_present.all(axis=1)).sum()),
        times=len(series.times),
        counts=int((~np.isnan(series.counts)).sum()),
        zeros_left_out=int(((series.as_recorded == 0) & np.isnan(series.counts)).sum()),
        removals=int((experiment.removal > 0).sum()),
        additions=sum(int((amounts > 0).sum()) for amounts in experiment.added.values()),
        time_name=case.names[0],
        species=" and ".join(case.names[1:]),
    )


def of_verdict(judgement: SeriesJudgement) -> dict[str, Given]:
    """The verdict, and the tables of its evidence."""
    contest, question, fits = judgement.contest, judgement.question, judgement.fits
    unit = time_unit(question.case.names[0])
    return {
        "verdicts": [judgement.verdict],
        "experiment": [_experiment(contest)],
        "fits": fits[fits["loss"].isin(question.options.losses)],
        "criteria": judgement.criteria,
        "checks": [_with_likelihoods(check, judgement) for check in judgement.checks],
        "resemblance": judgement.resemblance.table,
        "far_out": far_count_rows(contest, judgement.resemblance.far_counts),
        "without_far_out": filter(None, [judgement.without_far_counts]),
        "mechanisms": [replace(row, time_unit=unit) for row in judgement.mechanisms],
        "special_cases": judgement.special_cases,
        "run_differences": judgement.run_differences,
        "simulations": judgement.simulations,
        "calibration": shares_won(judgement.simulations, contest.contestants),
    }


def of_reported_fits(judgement: SeriesJudgement, each: Mapper) -> dict[str, Given]:
    """The estimates, the draws, and the tables behind the figures."""
    reported, question = reported_fits(judgement, each), judgement.question
    fits = [*reported.values()]
    parameters = dict(zip(reported, each(parameter_table, fits, "Finding limits"), strict=True))
    featured = reported.get(judgement.featured)
    treatments = featured.treatments if featured else []
    featured_first = sorted(fits, key=lambda fit: fit is not featured)
    steps = {
        "estimates": lambda: stacked(estimate_table(x, parameters[x.name]) for x in featured_first),
        "profile": lambda: profile_table(judgement.tests, judgement.interference),
        "response": lambda: response_table(
            [*treatments, *second_response(judgement, reported)], question.case
        ),
        "phase_plane": lambda: phase_table(treatments, question.case),
    }
    derived = each(lambda step: step(), [*steps.values()], "Deriving")
    return {
        **dict(zip(steps, derived, strict=True)),
        **curve_tables(judgement.contest, fits, each),
        **diagnostic_tables(fits, each),
        "parameters": stacked(parameters.values()),
        "draws": stacked(map(draw_table, fits)),
        "open_truths": stacked(open_truths(judgement.structures)),
        "beside_trials": [*beside_trials(judgement, each)],
    }
