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
    """A row for each truth and damping, one for each way of sampling, and one for all."""
    by_truth, by_sampling = (trials.groupby(keys, sort=False) for keys in (CELL[:2], CELL[2:]))
    groups = {f"`{truth}`, {damping} damping": rows for (truth, damping), rows in by_truth}
    for (samples, cycles), rows in by_sampling:
        groups[f"{samples} samples of {cycles} {'cycle' if cycles == 1 else 'cycles'}"] = rows
    return pd.DataFrame(
        {
            "Series": name,
            "Number": len(rows),
            "The truth is ruled out": rate(rows["truth_ruled_out"]),
            "The rival is ruled out": rate(rows["rival_ruled_out"]),
        }
        for name, rows in (groups | {"All": trials}).items()
    )


def summary(trials: pd.DataFrame) -> str:
    return rates(trials).to_string(index=False)
