"""How often `predprey compare` rules out a true model, and how often its rival."""

import itertools
from collections.abc import Iterator
from functools import partial
from typing import Any

import pandas as pd

from predprey.analysis.rehearsal import Rehearsal, rehearse
from predprey.analysis.result import Result
from validation.experiments import DAMPINGS, MODELS, draw_damped
from validation.verdicts import SIMULATIONS, question_on, rate

FIRST_SERIES = 2000  # the earlier ones were seen while the test was designed
SAMPLES_AND_CYCLES = (12, 1), (12, 2), (40, 1), (40, 4), (100, 3)
CELLS = list(itertools.product(MODELS, DAMPINGS, SAMPLES_AND_CYCLES))
CELL = ["truth", "damping", "samples", "cycles"]
Row = dict[str, Any]


def _rival(truth: str, result: Result) -> Row:
    return {"rival_ruled_out": any(name != truth for name in result.rejected)}


def _rehearsals(number: int) -> Iterator[Rehearsal]:
    truth, damping, layout = CELLS[number % len(CELLS)]
    question = question_on(draw_damped(truth, damping, *layout, number), SIMULATIONS)
    labels = dict(zip(CELL, (truth, damping, *layout), strict=True))
    yield Rehearsal(labels, question, truth, further=partial(_rival, truth))


def trial(number: int) -> Row:
    return rehearse(_rehearsals, [FIRST_SERIES + number]).iloc[0].to_dict()


def rates(trials: pd.DataFrame) -> pd.DataFrame:
    """A row for each cell, and one for all."""
    cells = [*trials.groupby(CELL, sort=False), (("Both", "both", "all", "all"), trials)]
    rows = [
        [*cell, rate(of_cell["truth_ruled_out"]), f"{of_cell['rival_ruled_out'].mean():.0%}"]
        for cell, of_cell in cells
    ]
    outcomes = ["The truth is ruled out", "The rival is ruled out"]
    return pd.DataFrame(rows, columns=[*map(str.capitalize, CELL), *outcomes])


def summary(trials: pd.DataFrame) -> str:
    return rates(trials).to_string(index=False)
