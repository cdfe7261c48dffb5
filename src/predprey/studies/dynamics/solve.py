"""The stage that works through the lists that need nothing but the equations."""

from collections.abc import Callable

from predprey.studies.dynamics import curves, deterministic, structure
from predprey.studies.dynamics.cases import DynamicsCase, Tables, tabulate
from predprey.studies.dynamics.entries import FeedingTrial
from predprey.studies.engine.stage import Stage, Work

# Each config key, its function, and the tables that it fills.
TOPICS: dict[str, tuple[Callable[[DynamicsCase], Tables], tuple[str, ...]]] = {
    "portraits": (deterministic.portrait, ("portraits",)),
    "phase_planes": (deterministic.phase_plane, ("phase_planes", "equilibria")),
    "sweeps": (deterministic.sweep, ("sweeps", "trends")),
    "trajectories": (deterministic.trajectory, ("trajectories", "successions")),
    "food_chains": (curves.food_chain, ("food_chains", "chain_trends")),
    "growth_curves": (curves.growth_curve, ("growth_curves", "lone_equilibria")),
    "isoclines": (curves.isoclines, ("isoclines",)),
    "transitions": (structure.transitions, ("transitions",)),
    "examinations": (structure.examination, ("examinations", "counter_examples")),
    "rivals": (structure.rivals, ("rivals",)),
}


class SolveEquations(Stage):
    cases: dict[str, list[DynamicsCase]]  # by topic
    depletion: FeedingTrial | None

    def run(self, work: Work) -> None:
        tables = {}
        if self.depletion:
            tables["depletion"] = deterministic.depletion(self.depletion)
        for key, cases in self.cases.items():
            tables |= tabulate(key, cases, *TOPICS[key])
        work.write_tables(tables)
