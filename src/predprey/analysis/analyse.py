"""The analysis of one series, from top to bottom. The comments name the parts of "The verdict" in
docs/your-data.md, and verdict.py weighs what they find."""

from predprey.analysis import Mapper
from predprey.analysis.bounds import ranking_without_bounds
from predprey.analysis.checks import check_predictions
from predprey.analysis.contest import fit_models, with_posteriors
from predprey.analysis.fit_table import fit_table
from predprey.analysis.jost1998.bootstrap import bootstrap
from predprey.analysis.jost1998.criteria import apply_criteria
from predprey.analysis.question import Question
from predprey.analysis.run_differences import run_differences
from predprey.analysis.simulations import confidence_from, simulate_contests
from predprey.analysis.verdict import Verdict
from predprey.analysis.wider import locate_truth, needed_wider_models, special_cases


def analyse(question: Question, each: Mapper) -> Verdict:
    """The same question always gets the same verdict, however `each` shares out the work."""
    # Which fits best?
    contest = fit_models(question, each)

    # Is either model right? These steps can still better a fit, so the others wait for them.
    contest = with_posteriors(contest, needed_wider_models(contest), each)
    contest, interference = locate_truth(contest)
    fits = fit_table(contest, each)

    # How surely?
    simulations = simulate_contests(contest, each)
    return Verdict(
        contest=contest,
        fits=fits,
        interference=interference,
        special_cases=special_cases(contest),
        simulations=simulations,
        confidence=confidence_from(simulations, contest),
        # Does any model describe the data?
        checks=check_predictions(contest),
        run_differences=run_differences(contest, each),
        # Bounds
        without_bounds=ranking_without_bounds(contest, each),
        # The criteria of Jost (1998)
        criteria=apply_criteria(fits, bootstrap(contest, each)),
    )
