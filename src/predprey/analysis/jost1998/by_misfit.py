"""The criteria X² and XL alone, which need no bootstrap, filter or simulation."""

import contextlib
import itertools

import pandas as pd

from predprey.analysis.jost1998.criteria import apply_criteria, is_judged
from predprey.analysis.series.contest import Contest, Key
from predprey.analysis.series.question import SeriesQuestion
from predprey.analysis.series.search import best_fit
from predprey.analysis.series.tables.fits import fit_table
from predprey.fitting.errors.names import DEFAULT
from predprey.inference import Mapper
from predprey.inference.error_choice import Laws
from predprey.inference.fitted import Fitted
from predprey.models.failures import TooFewCounts

_UNUSED_LAWS = Laws(DEFAULT, DEFAULT)  # only the filter has a choice of laws


def criteria_by_misfit(question: SeriesQuestion, each: Mapper) -> pd.DataFrame:
    """The searches are those of a whole analysis, but for the start that it takes from the filter.
    A loss for which the series is too short has no row."""
    keys = [*map(Key._make, itertools.product(question.listed, question.fitted_losses))]
    tasks = {}
    for key in keys:
        with contextlib.suppress(TooFewCounts):
            if is_judged(key.loss):
                tasks[key] = question.task(*key, _UNUSED_LAWS)

    def search(key: Key) -> Fitted:
        return best_fit(question, *key, tasks[key])

    found = dict(zip(tasks, each(search, list(tasks), "Fitting"), strict=True))
    fits = {
        key: fitted.improved([found[x].parameters for x in found if x.model == key.model])
        for key, fitted in found.items()
    }
    left_out = {key: "not fitted" for key in keys if key not in fits}
    table = fit_table(Contest(question, _UNUSED_LAWS, fits, left_out), each)
    return apply_criteria(table, pd.DataFrame(columns=["model", "loss", "real_ssq"], dtype=float))
