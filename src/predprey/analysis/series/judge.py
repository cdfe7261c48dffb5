"""The method for one series, from top to bottom. The comments name the parts of "The verdict" in
docs/your-data.md."""

import contextlib
from dataclasses import replace
from typing import NamedTuple

from predprey.analysis.far_out import Quoted, without_far_out
from predprey.analysis.jost1998.bootstrap import bootstrap
from predprey.analysis.jost1998.criteria import apply_criteria
from predprey.analysis.question import Link
from predprey.analysis.result.rows import WithoutFarOutRow
from predprey.analysis.result.series_rows import CheckRow
from predprey.analysis.series.bounds import ranking_without_bounds
from predprey.analysis.series.checks import check_predictions, check_resemblance
from predprey.analysis.series.contest import (
    Contest,
    fit_models,
    showing,
    with_posteriors,
)
from predprey.analysis.series.far_counts import FarCount, question_without
from predprey.analysis.series.judgement import SeriesJudgement
from predprey.analysis.series.mechanism_fits import with_assumed_mechanism
from predprey.analysis.series.mechanism_rows import mechanism_rows
from predprey.analysis.series.question import FILTER, SeriesQuestion
from predprey.analysis.series.ruled_out import rule_out, special_cases
from predprey.analysis.series.run_differences import run_differences
from predprey.analysis.series.simulations import confidence_from, simulate_contests
from predprey.analysis.series.small_counts import Confirmation, confirm
from predprey.analysis.series.structures import Structures, try_mechanisms
from predprey.analysis.series.tables.fits import fit_table
from predprey.analysis.series.weighed_tests import WeighedTests, weigh_tests
from predprey.analysis.series.wider import (
    needed_wider_models,
    run_wider_tests,
    with_rejections_confirmed,
)
from predprey.inference import Mapper
from predprey.models.failures import TooFewCounts


def judge_series(question: SeriesQuestion, each: Mapper) -> SeriesJudgement:
    """All the evidence on one series, and whether it hangs on a count that lies far out."""
    judgement = _with_all_counts(with_assumed_mechanism(question), each)
    if far := judgement.resemblance.far_counts:
        with contextlib.suppress(TooFewCounts):
            return replace(judgement, without_far_counts=_without(judgement, far, each))
    return judgement


class _Tested(NamedTuple):
    tests: WeighedTests
    checks: list[CheckRow]
    confirmation: Confirmation
    ruled_out: dict[Link, bool]


def _test(contest: Contest, each: Mapper) -> _Tested:
    # Is either model right?
    contest, plain_tests = run_wider_tests(contest, each)
    plain_tests = with_rejections_confirmed(contest, plain_tests, each)
    confirmation = confirm(contest, plain_tests, each)
    # What may the models lack?
    tests = weigh_tests(try_mechanisms(contest, plain_tests, each), each)
    checks = check_predictions(tests.structures)
    return _Tested(tests, checks, confirmation, rule_out(tests, checks, confirmation))


def _featured(structures: Structures, ruled_out: dict[Link, bool]) -> str:
    """The model whose estimates are reported. A wider one that rules out its cases comes first,
    unless the user asked for one model alone."""
    contest = structures.plain.contest
    if len(contest.question.listed) == 1:
        return contest.best_listed(FILTER)
    best = structures.ranking.winner if structures.tried else contest.best_listed(FILTER)
    return min(needed_wider_models(contest, ruled_out, best), default=structures.weighed_model)


def _with_all_counts(question: SeriesQuestion, each: Mapper) -> SeriesJudgement:
    # Which fits best?
    contest = fit_models(question, each)

    # These steps can still better a fit, so the others wait for them.
    tests, checks, confirmation, ruled_out = _test(contest, each)
    structures, featured = tests.structures, _featured(tests.structures, ruled_out)
    contest = structures.plain.contest
    wider = [] if featured in question.listed else [featured]
    if not structures.tried:  # or else the posteriors wait until the estimates are asked for
        unsampled = [*wider, *(question.listed if question.mechanisms else ())]
        contest = with_posteriors(contest, unsampled, each)
    contest = showing(contest, wider)
    structures = structures.with_plain(contest)
    tests = replace(tests, structures=structures)
    interference = tests.interference(ruled_out)

    # Does any model describe the data?
    resemblance = check_resemblance(structures, featured, each)
    fits = fit_table(contest, each)

    # How surely?
    simulations = simulate_contests(contest, each)
    return SeriesJudgement(
        tests=tests,
        featured=featured,
        interference=interference,
        mechanisms=[*mechanism_rows(tests, ruled_out, interference, each)],
        fits=fits,
        special_cases=[*special_cases(tests, ruled_out)],
        simulations=simulations,
        confidence=confidence_from(simulations, contest, confirmation.lead),
        checks=checks,
        resemblance=resemblance,
        confirmation=confirmation,
        run_differences=run_differences(contest, each),
        # Bounds
        without_bounds=ranking_without_bounds(contest, each),
        # The criteria of Jost (1998)
        criteria=apply_criteria(fits[fits["is_listed"]], bootstrap(contest, each)),
    )


def _without(judgement: SeriesJudgement, far: list[FarCount], each: Mapper) -> WithoutFarOutRow:
    """By a quick analysis. Its answer can differ from a full one's for that reason alone, so it
    must also differ from a quick one with all counts."""

    def quoted_without(counts: list[FarCount]) -> Quoted:
        question = question_without(judgement.contest, counts)
        if judgement.quoted.misfit:  # which those counts may have caused, so it is checked again
            return _with_all_counts(question, each).quoted
        tested = _test(fit_models(question, each, needs_intervals=False), each)
        rejected = frozenset(narrow for (_, narrow), is_out in tested.ruled_out.items() if is_out)
        interference = tested.tests.interference(tested.ruled_out)
        return Quoted(tested.tests.structures.ranking, rejected, interference)

    quoted = quoted_without(far)
    differs = quoted.differs_from(judgement.quoted)
    if differs and judgement.question.options.simulations:
        differs = quoted.differs_from(quoted_without([]))
    return without_far_out(quoted, differs)
