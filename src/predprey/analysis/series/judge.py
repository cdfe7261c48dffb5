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
    with_deciding_fits,
    with_posteriors,
)
from predprey.analysis.series.far_counts import FarCount, question_without
from predprey.analysis.series.judgement import SeriesJudgement
from predprey.analysis.series.question import FILTER, SeriesQuestion
from predprey.analysis.series.reported import choose_reported
from predprey.analysis.series.robust import across_structures
from predprey.analysis.series.ruled_out import clearly_worse, rule_out, special_cases
from predprey.analysis.series.run_differences import run_differences
from predprey.analysis.series.simulations import confidence_from, simulate_contests
from predprey.analysis.series.small_counts import Confirmation, confirm
from predprey.analysis.series.structures import Structures, try_mechanisms
from predprey.analysis.series.tables.fits import fit_table
from predprey.analysis.series.wider import (
    needed_wider_models,
    run_wider_tests,
    with_rejections_confirmed,
)
from predprey.inference import Mapper
from predprey.models.failures import TooFewCounts


def judge_series(question: SeriesQuestion, each: Mapper) -> SeriesJudgement:
    """All the evidence on one series, and whether it hangs on a count that lies far out."""
    judgement = _with_all_counts(question, each)
    if far := judgement.resemblance.far_counts:
        with contextlib.suppress(TooFewCounts):
            return replace(judgement, without_far_counts=_without(judgement, far, each))
    return judgement


class _Tested(NamedTuple):
    structures: Structures
    checks: list[CheckRow]
    confirmation: Confirmation
    ruled_out: dict[Link, bool]


def _test(contest: Contest, each: Mapper) -> _Tested:
    # Is either model right?
    contest, tests = run_wider_tests(contest, each)
    tests = with_rejections_confirmed(contest, tests, each)
    confirmation = confirm(contest, tests, each)
    # What may the models lack?
    structures = try_mechanisms(contest, tests, each)
    checks = check_predictions(structures)
    return _Tested(structures, checks, confirmation, rule_out(structures, checks, confirmation))


def _with_all_counts(question: SeriesQuestion, each: Mapper) -> SeriesJudgement:
    # Which fits best?
    contest = fit_models(question, each)

    # These steps can still better a fit, so the others wait for them.
    structures, checks, confirmation, ruled_out = _test(contest, each)
    contest, tests = structures.plain.contest, structures.plain.tests
    wider = needed_wider_models(contest, clearly_worse(structures, checks, confirmation))
    contest = with_deciding_fits(with_posteriors(contest, wider, each), wider)
    structures = structures.with_plain(contest)
    robust = across_structures(structures, ruled_out, each)

    # Does any model describe the data?
    quoted = [contest.ranking.winner or contest.best_listed(FILTER), *sorted(wider)]
    resemblance = check_resemblance(structures, quoted, each)
    fits = fit_table(contest, each)

    # How surely?
    simulations = simulate_contests(contest, each)
    return SeriesJudgement(
        structures=structures,
        robust=robust,
        reported=choose_reported(structures, robust, resemblance),
        fits=fits,
        special_cases=[*special_cases(question, tests, ruled_out)],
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
        interference = across_structures(tested.structures, tested.ruled_out, each).interference
        return Quoted(tested.structures.plain.contest.ranking, rejected, interference)

    quoted = quoted_without(far)
    differs = quoted.differs_from(judgement.quoted)
    if differs and judgement.question.options.simulations:
        differs = quoted.differs_from(quoted_without([]))
    return without_far_out(quoted, differs)
