"""The first steps of every analysis of a series: the law of its errors, and a model's best fit.

`predprey.fit` takes just these, so they load nothing that a single fit does not need.
"""

from collections.abc import Iterable

from predprey.analysis.series.question import FILTER, SeriesQuestion
from predprey.fitting.fit import run_fit
from predprey.fitting.task import Task
from predprey.inference import Mapper
from predprey.inference.error_choice import CHOICE_EFFORT, Laws, choose_laws
from predprey.inference.fitted import Fitted


def laws_of_error(question: SeriesQuestion, each: Mapper) -> Laws:
    """The laws that the options name. Under `auto`, those that suit the best listed model best.
    Where a wider model has an m, it chooses them, so that m does not hang on which are listed."""
    names = [question.bridge.model.name] if question.bridge else [*question.listed]

    def rough_fit(task: Task) -> Fitted:
        effort = min(CHOICE_EFFORT, question.options.effort_level)
        return Fitted.search(task, question.rng("errors", task.model.name), effort)

    def fits_under(laws: Laws) -> Iterable[Fitted]:
        tasks = [question.task(name, FILTER, laws) for name in names]
        return each(rough_fit, tasks, "Weighing the errors")

    asked = Laws(question.options.errors, question.options.process_errors)
    return choose_laws(question.case.series, asked, fits_under)


def best_fit(
    question: SeriesQuestion, model: str, loss: str, task: Task, optimiser: str = "default"
) -> Fitted:
    """The global search for one model by one loss, with the effort of the options."""
    rng = question.rng("fit", model, loss)
    return Fitted(task, run_fit(task, rng, question.options.effort_level, optimiser))
