"""Series of the paper's study, from a seed that the search was not tuned on."""

from collections.abc import Iterator
from pathlib import Path
from typing import NamedTuple

import numpy as np

from predprey.studies.engine.config import complete_settings
from predprey.studies.engine.study import plan_study
from predprey.studies.simulated.series import SimulateSeries
from predprey.studies.simulated.sets import DrawParameterSets

SEED, SETS = 77, 15  # for each model, with one series at each of the two noise levels


class Fresh(NamedTuple):
    times: np.ndarray
    abundances: np.ndarray
    noise: float


def fresh_series() -> Iterator[Fresh]:
    settings = complete_settings({"seed": SEED, "parameter_sets": SETS, "replicates": 1})
    stages = [job.stage for job in plan_study(settings, Path("nowhere")).jobs]
    draws = (stage for stage in stages if isinstance(stage, DrawParameterSets))
    simulations = (stage for stage in stages if isinstance(stage, SimulateSeries))
    for draw, simulation in zip(draws, simulations, strict=True):
        for _, rows in simulation.simulate(draw.draw()).groupby("series", sort=False):
            counts = rows[["prey", "predator"]].to_numpy()
            yield Fresh(rows["time"].to_numpy(), counts, rows["noise"].iloc[0])
