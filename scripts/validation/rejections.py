"""How often `predprey compare` rules out a true model, and how often its rival."""

import itertools
from typing import Any

import numpy as np
import pandas as pd

from predprey.fitting.options import FitOptions
from predprey.fitting.task import build_task
from predprey.inference import ALPHA, in_turn
from predprey.inference.adequacy import unlinked_aicc
from predprey.inference.calibration import LEAST_LEAD
from predprey.inference.fitted import Fitted
from predprey.inference.tested_interval import tested_interval
from predprey.models.model_file import load_model
from predprey.series.series import one_run
from validation.experiments import DAMPINGS, MODELS, draw_damped
from validation.verdicts import rate

SIMULATIONS = 39  # the test's level is the same as with more, and its power a little lower
UNDECIDED_GAINS = 0.2, 300.0  # outside them the answer is plain, and simulations are saved
FIRST_SERIES = 2000  # the earlier ones were seen while the test was designed
SAMPLES_AND_CYCLES = (12, 1), (12, 2), (40, 1), (40, 4), (100, 3)
CELLS = list(itertools.product(MODELS, DAMPINGS, SAMPLES_AND_CYCLES))
CELL = ["truth", "damping", "samples", "cycles"]
Row = dict[str, Any]


def trial(number: int) -> Row:
    """The steps of the analysis that decide `rejected`, with the searches of --quick."""
    number += FIRST_SERIES
    truth, damping, layout = CELLS[number % len(CELLS)]
    drawn, rng = draw_damped(truth, damping, *layout, number), np.random.default_rng([number, 1])
    series = one_run(drawn.times, drawn.counts)
    *rivals, wide = (
        Fitted.search(build_task(load_model(name), series, "state_space", FitOptions()), rng)
        for name in (*MODELS, "hassell_varley2")
    )
    wide = wide.improved([x.parameters | {"m": max(m, 1e-30)} for m, x in enumerate(rivals)])
    lead = unlinked_aicc(series, wide.task.law) - min(x.aicc for x in (*rivals, wide))
    found: Row = dict(zip(CELL, (truth, damping, *layout), strict=True)) | {"lead": lead}
    interval = tested_interval(wide, "m", [0, 1], 0, number, in_turn)
    assert interval, "a fit failed"
    for place, model in enumerate(MODELS):
        test, role = interval.tests[place], "true" if model == truth else "rival"
        found[f"{role} by F"] = test.p_value <= ALPHA and lead >= LEAST_LEAD
        if UNDECIDED_GAINS[0] < test.gain < UNDECIDED_GAINS[1] and lead >= LEAST_LEAD:
            test = interval.alternative.simulated(test, SIMULATIONS, rng)
        found[role] = test.p_value <= ALPHA and lead >= LEAST_LEAD
        found[f"{role} gain"] = test.gain
    return found


def rates(trials: pd.DataFrame) -> pd.DataFrame:
    """A row for each cell, and one for all."""
    cells = [*trials.groupby(CELL, sort=False), (("Both", "both", "all", "all"), trials)]
    rows = [
        [*cell, rate(own["true"]), *(f"{own[x].mean():.0%}" for x in ("true by F", "rival"))]
        for cell, own in cells
    ]
    outcomes = ["The truth is ruled out", "By the F distribution alone", "The rival is ruled out"]
    return pd.DataFrame(rows, columns=[*map(str.capitalize, CELL), *outcomes])


def summary(trials: pd.DataFrame) -> str:
    return rates(trials).to_string(index=False)
