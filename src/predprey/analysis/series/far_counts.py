"""Single counts that lie far from what a fit expects, as after a slip of the pen.

Most are found by their prediction error. A species' first count has none, since it only starts the
filter. So it is multiplied and divided by 10 in turn, and is far out if the counts then run more
smoothly, and the later ones are far likelier.
"""

import contextlib
import math
from collections.abc import Iterator
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from predprey.analysis.options import QUICK
from predprey.analysis.result.series_rows import FarCountRow
from predprey.analysis.series.contest import Contest
from predprey.analysis.series.question import SeriesQuestion
from predprey.fitting.task import Task
from predprey.inference.fitted import Fitted
from predprey.models.failures import NoResult
from predprey.series.series import Series

SLIPS = 0.1, 10.0
MOST_REFITS = 4  # of the changes to a first count that make the counts smoothest
# In standard deviations, or the root of twice a gain in log-likelihood. Its p is 0.001.
FAR_ERROR = 3.3


class FarCount(NamedTuple):
    """A count that lies far out, by its place in the series."""

    row: int  # of the whole series
    column: int
    expected: float
    error: float  # in standard deviations


def _by_errors(fitted: Fitted, limit: float) -> list[FarCount]:
    errors = np.vstack([run.errors for run in fitted.states])
    predicted = np.vstack([run.predicted for run in fitted.states])
    return [
        FarCount(row, column, math.exp(predicted[row, column]), errors[row, column])
        for row, column in np.argwhere(np.abs(errors) > limit).tolist()
    ]


def _smoothing(times: np.ndarray, logs: np.ndarray, factor: float) -> float:
    """How much less a species' log counts bend at the second one, if the first is multiplied by
    this factor. The arrays begin with that count."""
    rows = np.flatnonzero(np.isfinite(logs))[:3]
    if len(rows) < 3:
        return 0.0
    first, second = np.diff(times[rows])
    bend = logs[rows[0]] - logs[rows[1]] + (logs[rows[2]] - logs[rows[1]]) * first / second
    return float(abs(bend) - abs(bend + math.log(factor)))


def _likely_slips(task: Task) -> Iterator[tuple[int, int, Task]]:
    """The row, the column, and the same fit with that first count a tenfold off. A model that is
    wrong may welcome any change of its start, so the counts themselves must become smoother."""
    series, slips = task.series, []
    is_counted = np.nan_to_num(series.counts[:, :, 0]) > 0
    for row, column in np.argwhere(series.experiment.is_first & is_counted).tolist():
        rest = slice(row, series.edges[np.searchsorted(series.edges, row, "right")])
        logs = series.count_logs[rest, column, 0]
        slips += [(_smoothing(series.times[rest], logs, x), row, column, x) for x in SLIPS]
    for smoothing, row, column, factor in sorted(slips, reverse=True)[:MOST_REFITS]:
        if smoothing > 0:
            counts, changed = series.counts.copy(), factor * series.counts[row, column, 0]
            counts[row, column, 0] = max(round(changed), 1) if task.law.adds_scatter else changed
            yield row, column, task.with_counts(counts)


def _first_count(fitted: Fitted, rng: np.random.Generator) -> tuple[FarCount, Fitted] | None:
    """The one that is furthest out, and the fit once it is mended."""
    changes = [*_likely_slips(fitted.task)]
    refits = [Fitted.search(task, rng).improved([fitted.parameters]) for *_, task in changes]
    gains = np.nan_to_num([fitted.objective - refit.objective for refit in refits])
    if not refits or 2 * gains.max() <= FAR_ERROR**2:
        return None
    (row, column, _), mended = changes[gains.argmax()], refits[gains.argmax()]
    # A slip in the second count can be met halfway by changing the first, but not made good.
    if any(row < x.row <= row + 2 and x.column == column for x in _by_errors(mended, FAR_ERROR)):
        return None
    counted, expected = (x.task.series.abundances[row, column] for x in (fitted, mended))
    error = math.copysign(math.sqrt(2 * gains.max()), counted - expected)
    return FarCount(row, column, expected, error), mended


def far_counts(plain: Contest, checked: Fitted, limit: float) -> list[FarCount]:
    """The counts that lie far out. `limit` is the error, in standard deviations, that is far out
    for the `checked` fit."""
    closest = min(plain.filtered.values(), key=lambda fitted: fitted.deviance)
    with contextlib.suppress(NoResult):  # a fit may be too stiff to smooth
        if first := _first_count(closest, plain.question.rng("first counts")):
            # The slip threw the next counts off too, so those are judged without it.
            return [first[0], *_by_errors(first[1], limit)]
    return _by_errors(checked, limit)


def far_count_rows(plain: Contest, far: list[FarCount]) -> Iterator[FarCountRow]:
    """Those counts, by the names that the user gave their run and their species."""
    case, series = plain.question.case, plain.series
    for count in far:
        yield FarCountRow(
            run=case.runs[np.searchsorted(series.edges, count.row, "right") - 1],
            time=series.times[count.row],
            species=case.names[1 + count.column],
            counted=series.abundances[count.row, count.column],
            expected=count.expected,
            error=count.error,
        )


def question_without(plain: Contest, far: list[FarCount]) -> SeriesQuestion:
    """The same question without those counts, and with no more work than its answer needs."""
    question, series = plain.question, plain.question.case.series
    counts = series.as_recorded.copy()
    for count in far:
        counts[count.row, count.column] = np.nan
    case = replace(question.case, series=Series.of_counts(series.experiment, counts, series.limit))
    changes = {**QUICK, **plain.laws._asdict(), "losses": [question.deciding_loss]}
    return replace(question, case=case, options=question.options.model_copy(update=changes))
