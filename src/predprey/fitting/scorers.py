"""Every way to score a run, by number, so that one compiled search serves all losses."""

from collections.abc import Sequence

from predprey.fitting.losses.registry import LOSSES
from predprey.fitting.problem import Problem, Scoring
from predprey.fitting.processes.process import Scorer
from predprey.fitting.processes.slopes import score_slopes
from predprey.kernels.cache import compiled
from predprey.kernels.lanes import Row

_OF_LOSSES = (x for loss in LOSSES.values() for x in (loss.scorer, loss.process.squares))
SCORERS: list[Scorer] = [score_slopes, *dict.fromkeys(_OF_LOSSES)]
SLOPES = SCORERS.index(score_slopes)


def _by_number(scorers: Sequence[Scorer], first_number: int) -> Scorer:
    """Nested choices, since numba cannot cache code that is handed a function to call."""
    if len(scorers) == 1:
        return scorers[0]
    first, others = scorers[0], _by_number(scorers[1:], first_number + 1)

    @compiled
    def choose(
        problem: Problem,
        scoring: Scoring,
        run: int,
        parameters: Row,
        initial: Row,
        control: Row,
        sums: Row,
    ) -> None:
        if scoring.kind == first_number:
            first(problem, scoring, run, parameters, initial, control, sums)
        else:
            others(problem, scoring, run, parameters, initial, control, sums)

    return choose


score_run = _by_number(SCORERS, 0)
