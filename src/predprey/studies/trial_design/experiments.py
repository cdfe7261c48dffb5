"""One job: experiments from one truth under one design, and what the analysis makes of each."""

import contextlib
import itertools
import math
from dataclasses import replace

import numpy as np
import pandas as pd

from predprey.analysis.trials.question import QUICK, TrialOptions, TrialQuestion
from predprey.analysis.trials.verdict import judge_trials
from predprey.fitting.trials.task import TrialTask
from predprey.inference import in_turn
from predprey.models.arena import in_arena
from predprey.series.trials import Conditions, Trials
from predprey.simulation.seeds import generator_for
from predprey.studies.engine.by_value import Equations
from predprey.studies.engine.progress import progress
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

    def _row(self, trials: Trials, depletion: str) -> dict[str, object]:
        models = self.rivals if depletion == SOLVED else [self.wider]
        options, analysed = (
            TrialOptions.model_validate(QUICK),
            replace(trials, is_replaced=depletion == IGNORED),
        )
        row: dict[str, object] = {"depletion": depletion, "winner": "", "truth_ruled_out": False}
        row |= dict.fromkeys(["estimate", "low", "high"], math.nan)
        with contextlib.suppress(ValueError):  # as where nothing was eaten
            verdict = judge_trials(
                TrialQuestion(analysed, models, options, self.seed, self.wider), in_turn
            )
            row |= {
                "winner": verdict.ranking.winner,
                "truth_ruled_out": self.model.name in verdict.rejected,
            }
            row |= {
                x: getattr(verdict.interference, x, math.nan) for x in ("estimate", "low", "high")
            }
        return row

    def run(self, work: Work) -> None:
        numbers, rows = range(self.ends[0], self.ends[1] + 1), []
        for number in progress(numbers, len(numbers), "experiments"):
            trials = self.simulated(number)
            each = (
                pd.Series(np.divide(trials.eaten, trials.predators))
                .groupby(trials.predators)
                .mean()
            )
            labels = {"truth": self.truth, "true_model": self.model.name, "true_m": self.true_m}
            labels |= {
                "design": self.design.name,
                "trials": self.design.trials,
                "experiment": number,
            }
            decline = {"decline": each.iloc[-1] / each.iloc[0] if each.iloc[0] else math.nan}
            rows += [labels | decline | self._row(trials, x) for x in (SOLVED, IGNORED)]
        work.write_tables({"experiments": pd.DataFrame(rows)})
