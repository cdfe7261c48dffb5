"""From a question to its result. The command, Python, the workflow and the studies all call this.

`each` shares out the work between cores. However it does, a question always gets the same result.
"""

from predprey.analysis.question import Question
from predprey.analysis.result import Result, SeriesResult, TrialResult
from predprey.analysis.series import tabulate as series_tables
from predprey.analysis.series.judge import judge_series
from predprey.analysis.series.question import SeriesQuestion
from predprey.analysis.trials import tabulate as trial_tables
from predprey.analysis.trials.judge import judge_trials
from predprey.analysis.trials.question import TrialQuestion
from predprey.inference import Mapper


def _result(question: Question, each: Mapper, is_whole: bool) -> Result:
    if isinstance(question, SeriesQuestion):
        series = judge_series(question, each)
        tables = series_tables.of_verdict(series)
        if is_whole:
            tables |= series_tables.of_reported_fits(series, each)
        return SeriesResult.of(question.label, **tables)
    assert isinstance(question, TrialQuestion)
    trials = judge_trials(question, each)
    tables = trial_tables.of_verdict(trials)
    if is_whole:
        tables |= trial_tables.of_reported_fits(trials, each)
    return TrialResult.of(question.label, **tables)


def analyse(question: Question, each: Mapper) -> Result:
    """The whole result: the verdict, the estimates, and the tables behind every figure."""
    return _result(question, each, is_whole=True)


def judge(question: Question, each: Mapper) -> Result:
    """The same verdict as `analyse` gives, with only the tables of its evidence. Those of the
    estimates and the figures stay empty, which saves time in a study of many data sets."""
    return _result(question, each, is_whole=False)
