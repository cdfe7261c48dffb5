"""How the analysis fares on simulated data: the one loop that simulates, judges and tallies.

The simulation studies and the validation scripts each bring their own simulator. What they judge
is `analyse.judge`, so their rates are those of the verdict that users get.
"""

import contextlib
import math
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import asdict, dataclass
from typing import Any, NamedTuple, TypeVar

import pandas as pd

from predprey.analysis.analyse import judge
from predprey.analysis.question import Question
from predprey.analysis.result import Result
from predprey.analysis.result.outcomes import Standing
from predprey.analysis.result.verdicts import Verdict
from predprey.inference import Mapper, in_turn
from predprey.inference.monte_carlo import NO_INTERVAL, Interval, binomial_interval
from predprey.models.failures import NoResult

Identity = TypeVar("Identity")


class Rehearsal(NamedTuple):
    """One simulated data set, as a question, with the truth behind it."""

    labels: Mapping[str, Any]  # the first columns of its row
    question: Question
    true_model: str = ""  # none, where the truth is not among the models
    true_m: float = math.nan
    further: Callable[[Result], Mapping[str, Any]] | None = None  # gives more columns


@dataclass(frozen=True)
class Score:
    """A verdict beside the truth. A comparison is 0 or 1, or NaN where there is no such truth."""

    winner: str
    standing: Standing
    claimed: bool  # with confidence, or in a quick run with no doubt against it
    rejected: str  # the models that are ruled out, separated by spaces
    misfit: bool
    estimate: float  # of m
    low: float
    high: float
    wrong_winner: float
    truth_ruled_out: float
    covered: float  # by the interval of m; where there is none, it is not


def score(result: Result, true_model: str, true_m: float) -> Score:
    """How a result compares with the model and the m that its data were simulated from."""
    verdict, interference = result.verdict, result.verdict.interference
    is_covered = interference is not None and interference.covers(true_m)
    return Score(
        winner=verdict.winner,
        standing=verdict.standing,
        claimed=verdict.standing in (Standing.CONFIDENT, Standing.BEST_FIT),
        rejected=" ".join(result.rejected),
        misfit=bool(verdict.misfit),
        estimate=verdict.interference_estimate,
        low=verdict.interference_low,
        high=verdict.interference_high,
        wrong_winner=float(verdict.winner != true_model) if true_model else math.nan,
        truth_ruled_out=float(true_model in result.rejected) if true_model else math.nan,
        covered=math.nan if math.isnan(true_m) else float(is_covered),
    )


def _row(rehearsal: Rehearsal) -> dict[str, Any]:
    with contextlib.suppress(NoResult):  # as where nothing was eaten
        result = judge(rehearsal.question, in_turn)
        further = rehearsal.further(result) if rehearsal.further else {}
        scored = score(result, rehearsal.true_model, rehearsal.true_m)
        return {**rehearsal.labels, **asdict(scored), **further}
    nothing = Result.of(verdicts=[Verdict()])
    return {**rehearsal.labels, **asdict(score(nothing, rehearsal.true_model, rehearsal.true_m))}


def rehearse(
    simulate: Callable[[Identity], Iterable[Rehearsal]],
    identities: Sequence[Identity],
    each: Mapper = in_turn,
) -> pd.DataFrame:
    """A row for each rehearsal, with its labels and its `Score`.

    `simulate` makes the data of one identity, such as a number, and may ask several questions of
    them.
    """
    rows = each(lambda identity: [*map(_row, simulate(identity))], identities, "Rehearsing")
    return pd.DataFrame([row for of_identity in rows for row in of_identity])


def tally(events: pd.Series) -> Interval:
    """The share of the events that are true, with Clopper and Pearson's interval. A missing one
    does not count."""
    known = events.dropna().astype(float)
    return binomial_interval(float(known.mean()), len(known)) if len(known) else NO_INTERVAL
