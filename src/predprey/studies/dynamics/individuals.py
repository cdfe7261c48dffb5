"""Outcome maps and enrichment curves of populations of whole individuals."""

import numpy as np
import pandas as pd

from predprey.kernels.lane_random import new_streams
from predprey.simulation.events import Endings, run_events
from predprey.simulation.seeds import generator_for
from predprey.studies.dynamics.cases import DynamicsCase, grid, labelled
from predprey.studies.engine.progress import progress
from predprey.studies.engine.stage import Stage, Work
from predprey.studies.engine.tables import write_csv

CURVES = 6  # levels of the second parameter in the enrichment curves
RUNS_AT_ONCE = 2000
OUTCOMES = ["coexistence", "predator_extinction", "dual_extinction"]


class SimulateEvents(Stage):
    IS_WORTH_KEEPING = True

    table: str  # outcomes or enrichment
    number: int  # of the case
    case: DynamicsCase
    start: tuple[int, int]
    removal: float
    replicates: int
    seed: int
    cells: tuple[int, int]
    duration: float
    max_events: int
    waiting: str

    def run(self, work: Work) -> None:
        write_csv(work.outputs[0], simulate_cells(self))


def _run_cells(case: DynamicsCase, x: np.ndarray, y: np.ndarray, stage: SimulateEvents) -> Endings:
    """Arrays by cell and replicate. A cell's draws follow from its place alone."""
    start, count = stage.start, stage.replicates
    identity = stage.table, case.identity, *start, stage.removal
    streams = np.vstack(
        [
            new_streams(generator_for(stage.seed, *identity, *cell), count)
            for cell in zip(x, y, strict=True)
        ]
    )
    values, firsts = case.rows(x=x, y=y).repeat(count, axis=0), range(0, len(streams), RUNS_AT_ONCE)
    parts = [
        run_events(
            case.model,
            values[first : first + RUNS_AT_ONCE],
            start,
            streams[first : first + RUNS_AT_ONCE],
            duration=stage.duration,
            removal=stage.removal,
            most_events=stage.max_events,
            is_exponential=stage.waiting == "exponential",
        )
        for first in progress(firsts, len(firsts), "groups of runs")
    ]
    return Endings(*(np.concatenate(own).reshape(-1, count) for own in zip(*parts, strict=True)))


def simulate_cells(stage: SimulateEvents) -> pd.DataFrame:
    """A run that hit the cap has no outcome. It is counted, and left out of the rest."""
    case, is_map = stage.case, stage.table == "outcomes"
    columns, rows = stage.cells
    x, y = grid(case.axis("x", columns), case.axis("y", rows if is_map else CURVES))
    ends = _run_cells(case, x, y, stage)

    def finished(values: np.ndarray) -> pd.DataFrame:
        return pd.DataFrame(np.where(ends.is_capped, np.nan, values))

    table = {case.axes["y"].parameter: y, case.axes["x"].parameter: x, "x": x, "y": y}
    more: dict[str, object] = dict(zip(["N0", "P0"], stage.start, strict=True))
    more |= {"removal": stage.removal, "replicates": stage.replicates}
    more |= {
        "coexistence": finished((ends.prey > 0) & (ends.predators > 0)).mean(axis=1),
        "predator_extinction": finished(ends.predators == 0).mean(axis=1),
        "dual_extinction": finished((ends.prey == 0) & (ends.predators > 0)).mean(axis=1),
        "capped": ends.is_capped.sum(axis=1),
        "mean_events": ends.events.mean(axis=1),
    }
    for name, numbers in (
        {} if is_map else {"prey": ends.prey, "predators": ends.predators}
    ).items():
        more |= {name: finished(numbers).mean(axis=1), f"{name}_sd": finished(numbers).std(axis=1)}
    return labelled(pd.DataFrame(table | more), case.labels(stage.number))
