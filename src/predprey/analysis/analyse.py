"""The analysis of one series, from top to bottom. The comments name the parts of "The verdict" in
docs/your-data.md, and verdict.py weighs what they find."""

import contextlib
from dataclasses import replace
from typing import NamedTuple

import pandas as pd

from predprey.analysis.bounds import ranking_without_bounds
from predprey.analysis.checks import check_predictions, check_resemblance
from predprey.analysis.contest import Contest, fit_models, with_deciding_fits, with_posteriors
from predprey.analysis.far_counts import FarCount, question_without
from predprey.analysis.far_out import Answer, Without
from predprey.analysis.fit_table import fit_table
from predprey.analysis.jost1998.bootstrap import bootstrap
from predprey.analysis.jost1998.criteria import apply_criteria
from predprey.analysis.parameters import parameter_table
from predprey.analysis.question import FILTER, Question
from predprey.analysis.robust import across_structures
from predprey.analysis.ruled_out import clearly_worse, rule_out, special_cases
from predprey.analysis.run_differences import run_differences
from predprey.analysis.simulations import confidence_from, simulate_contests
from predprey.analysis.small_counts import Confirmation, confirm
from predprey.analysis.structures import Structures, try_mechanisms
from predprey.analysis.verdict import Verdict
from predprey.analysis.wider import (
    Link,
    needed_wider_models,
    run_wider_tests,
    with_rejections_confirmed,
)
from predprey.inference import Mapper
from predprey.models.failures import TooFewCounts


def analyse(question: Question, each: Mapper) -> Verdict:
    """The same question always gets the same verdict, however `each` shares out the work."""
    verdict = _judge(question, each)

    # Does it hang on a count that lies far out?
    if far := verdict.resemblance.far_counts:
        with contextlib.suppress(TooFewCounts):
            return replace(verdict, without_far_counts=_without(verdict, far, each))
    return verdict


class _Tested(NamedTuple):
    structures: Structures
    checks: pd.DataFrame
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


def _judge(question: Question, each: Mapper) -> Verdict:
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
    return Verdict(
        structures=structures,
        fits=fits,
        parameters=parameter_table(structures.plain, robust.interference, resemblance),
        interference=robust.interference,
        mechanisms=robust.table,
        special_cases=special_cases(question, tests, ruled_out),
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


def _without(verdict: Verdict, far: list[FarCount], each: Mapper) -> Without:
    """By a quick analysis. Its answer can differ from a full one's for that reason alone, so it
    must also differ from a quick one with all counts."""

    def answer_without(counts: list[FarCount]) -> Answer:
        question = question_without(verdict.contest, counts)
        if verdict.misfit:  # which those counts may have caused, so the fits are checked again
            return _judge(question, each).answer
        tested = _test(fit_models(question, each, needs_intervals=False), each)
        rejected = frozenset(narrow for (_, narrow), is_out in tested.ruled_out.items() if is_out)
        found = across_structures(tested.structures, tested.ruled_out, each).interference
        return Answer(tested.structures.plain.contest.ranking, rejected, found)

    answer = answer_without(far)
    differs = answer.differs_from(verdict.answer)
    if differs and verdict.contest.question.options.simulations:
        differs = answer.differs_from(answer_without([]))
    return Without(answer, differs)
