"""The analysis of one series, from top to bottom. The comments name the parts of "The verdict" in
docs/your-data.md, and verdict.py weighs what they find."""

from predprey.analysis.bounds import ranking_without_bounds
from predprey.analysis.checks import check_predictions
from predprey.analysis.contest import fit_models, with_posteriors
from predprey.analysis.fit_table import fit_table
from predprey.analysis.jost1998.bootstrap import bootstrap
from predprey.analysis.jost1998.criteria import apply_criteria
from predprey.analysis.parameters import parameter_table
from predprey.analysis.question import Question
from predprey.analysis.ruled_out import rule_out, special_cases
from predprey.analysis.run_differences import run_differences
from predprey.analysis.simulations import confidence_from, simulate_contests
from predprey.analysis.small_counts import confirm
from predprey.analysis.verdict import Verdict
from predprey.analysis.wider import locate_truth, needed_wider_models, run_wider_tests
from predprey.inference import Mapper


def analyse(question: Question, each: Mapper) -> Verdict:
    """The same question always gets the same verdict, however `each` shares out the work."""
    # Which fits best?
    contest = fit_models(question, each)

    # Is either model right? These steps can still better a fit, so the others wait for them.
    contest, tests = run_wider_tests(contest, each)
    confirmation = confirm(contest, tests, each)
    ruled_out = rule_out(tests, check_predictions(contest), confirmation)
    contest = with_posteriors(contest, needed_wider_models(contest, ruled_out), each)
    interference = locate_truth(contest, tests, ruled_out)
    fits = fit_table(contest, each)

    # How surely?
    simulations = simulate_contests(contest, each)
    return Verdict(
        contest=contest,
        fits=fits,
        parameters=parameter_table(contest, interference),
        interference=interference,
        special_cases=special_cases(question, tests, ruled_out),
        simulations=simulations,
        confidence=confidence_from(simulations, contest, confirmation.lead),
        # Does any model describe the data?
        checks=check_predictions(contest),
        confirmation=confirmation,
        run_differences=run_differences(contest, each),
        # Bounds
        without_bounds=ranking_without_bounds(contest, each),
        # The criteria of Jost (1998)
        criteria=apply_criteria(fits, bootstrap(contest, each)),
    )
