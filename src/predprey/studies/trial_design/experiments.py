"""One job: experiments from one truth under one design, and what the analysis makes of each."""

import itertools
import math
from collections.abc import Iterator
from dataclasses import replace

import numpy as np
import pandas as pd

from predprey.analysis.rehearsal import Rehearsal, rehearse
from predprey.analysis.trials.question import QUICK, TrialOptions, TrialQuestion
from predprey.fitting.trials.task import TrialTask
from predprey.models.arena import in_arena
from predprey.series.trials import Conditions, Trials
from predprey.simulation.seeds import generator_for
from predprey.studies.engine.by_value import Equations
from predprey.studies.engine.stage import Stage, Work
from predprey.studies.trial_design.settings import TrialDesign

SOLVED, IGNORED = "solved", "ignored"  # the depletion


class RunExperiments(Stage):
    IS_WORTH_KEEPING = True

    seed: int
    truth: str  # its label
    model: Equations
    parameters: dict[str, float]
    true_m: float | None
    design: TrialDesign
    rate_cv: float
    ends: tuple[int, int]  # the numbers of the first and the last experiment
    rivals: list[Equations]
    wider: Equations

    def simulated(self, number: int) -> Trials:
        """Predators that feed faster throughout a trial eat as much as others would in a longer
        one."""
        design, rng = (
            self.design,
            generator_for(self.seed, "trials", self.truth, self.design.name, number),
        )
        cells = [*itertools.product(design.offered, design.predators)] * design.replicates
        (offered, predators), count = np.transpose(cells).astype(float), len(cells)
        trials = Trials(
            offered.tolist(), predators.tolist(), [design.duration] * count, [], [""] * count
        )
        deviation, arena = math.sqrt(math.log1p(self.rate_cv**2)), in_arena(self.model)
        durations = design.duration * rng.lognormal(-(deviation**2) / 2, deviation, count)
        values = np.array([[self.parameters[name] for name in arena.parameters]])
        levels = TrialTask(arena, trials).levels(
            values, Conditions(offered, predators, durations, np.zeros(count, int))
        )
        eaten = rng.binomial(offered.astype(int), -np.expm1(-np.exp(levels[0])))
        return replace(trials, eaten=eaten.astype(float).tolist())

    def _rehearsals(self, number: int) -> Iterator[Rehearsal]:
        """One experiment, analysed with its depletion solved and with it ignored."""
        trials = self.simulated(number)
        per_predator = pd.Series(np.divide(trials.eaten, trials.predators))
        fewest, most = per_predator.groupby(trials.predators).mean().iloc[[0, -1]]
        labels = {
            "truth": self.truth,
            "true_model": self.model.name,
            "true_m": self.true_m,
            "design": self.design.name,
            "trials": self.design.trials,
            "experiment": number,
            "decline": most / fewest if fewest else math.nan,
        }
        options = TrialOptions.model_validate(QUICK)
        true_m = math.nan if self.true_m is None else self.true_m
        for depletion, models in (SOLVED, self.rivals), (IGNORED, [self.wider]):
            analysed = replace(trials, is_replaced=depletion == IGNORED)
            question = TrialQuestion(analysed, models, options, self.seed, self.wider)
            yield Rehearsal(labels | {"depletion": depletion}, question, self.model.name, true_m)

    def run(self, work: Work) -> None:
        table = rehearse(self._rehearsals, range(self.ends[0], self.ends[1] + 1), work.each)
        table["truth_ruled_out"] = table["truth_ruled_out"].eq(1)
        work.write_tables({"experiments": table})
