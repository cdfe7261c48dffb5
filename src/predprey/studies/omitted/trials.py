"""One job: series from one truth, and what each method makes of them."""

import contextlib
import itertools
import math
from collections.abc import Iterator
from dataclasses import replace

import numpy as np
import pandas as pd

from predprey.analysis.options import QUICK, Options
from predprey.analysis.rehearsal import Rehearsal, rehearse
from predprey.analysis.result import Result
from predprey.analysis.series.mechanism_fits import with_elapsed
from predprey.analysis.series.question import FILTER, SeriesQuestion
from predprey.dynamics.probe import probe
from predprey.inference.cycle_shape import scales_of
from predprey.kernels.solve import log_trajectories
from predprey.models.failures import NoResult
from predprey.models.mechanism import NONE, Mechanism
from predprey.models.model import parameter_symbol
from predprey.models.with_mechanism import hidden_starts, with_mechanism
from predprey.series.series import Case, Series
from predprey.simulation.noise import Noise, simulate_run, with_errors
from predprey.simulation.seeds import generator_for
from predprey.studies.engine.by_value import Equations
from predprey.studies.engine.stage import Stage, Work
from predprey.studies.interference.sets import DrawAlikeSets
from predprey.studies.simulated.settings import PAPER_MODELS

STEPS = 8000  # of the simulation, over the whole series
MOST_FALL = 1000  # from its start: nobody would fit a culture that crashed
MOST_SETS = 50  # that are tried for one series
PLAIN, ROBUST = "plain verdict", "verdict with mechanisms"
_LABELS = ["truth", "is_tried", "strength", "samples", "true_m", "set"]


class RunTrials(Stage):
    IS_WORTH_KEEPING = True

    seed: int
    sets: DrawAlikeSets
    rivals: list[Equations]
    truth: Mechanism | None
    tried: list[Mechanism]
    ends: tuple[int, int]  # the numbers of the first and the last set
    strengths: list[float]
    samples: int
    cycles: float
    process_noise: float
    observation_cv: float
    losses: list[str]

    def _simulated(self, set_number: int, strength: float, rng: np.random.Generator) -> Series:
        model, drawn = self.sets.model, self.sets.draw_one(set_number)
        period, values, start = 2 * np.pi / drawn.eigenvalue.imag, drawn.values, drawn.initial
        times = np.linspace(0, self.cycles * period, self.samples)
        exact = log_trajectories(model, values, np.log(start), times)[0]
        plain = Series.undisturbed(times, np.exp(exact))
        if self.truth:
            scales = scales_of(plain)._replace(cycle=period)
            strengths = self.truth.typical(scales, strength)
            hidden = (
                x.subs({parameter_symbol(name): y for name, y in strengths.items()})
                for x in hidden_starts(model, self.truth)
            )
            start = np.append(start, [float(probe(model, x, values, start)) for x in hidden])
            model, values = (
                with_mechanism(model, self.truth),
                np.append(values, [*strengths.values()]),
            )
        run = (with_elapsed(plain) if model.inputs else plain).experiment
        noise = Noise(self.process_noise, self.observation_cv, STEPS)
        logs = simulate_run(model, values, run, np.log(start), noise, rng).logs
        if not (logs > logs[0] - math.log(MOST_FALL)).all():
            raise NoResult("the culture crashed")
        return Series.undisturbed(times, with_errors(logs, noise, rng))

    def series(self, number: int, place: int) -> Series:
        """At the exponent in this `place`. Each truth has sets of its own."""
        name, count = self.truth.name if self.truth else NONE, len(self.sets.exponents)
        rng = generator_for(self.seed, "omitted", name, self.samples, number, place)
        for _ in range(MOST_SETS):
            with contextlib.suppress(NoResult):
                set_number = count * int(rng.integers(10**6)) + place
                return self._simulated(
                    set_number, self.strengths[number % len(self.strengths)], rng
                )
        raise ValueError(f"With {name}, all of {MOST_SETS} cultures crashed. Lower the strengths.")

    def question(self, series: Series) -> SeriesQuestion:
        options = Options.model_validate(
            QUICK | {"losses": [*dict.fromkeys([FILTER, *self.losses])]}
        )
        case, names = Case("", series, ["time", "N", "P"], [""]), [x.name for x in self.rivals]
        return SeriesQuestion(
            case, self.rivals, options, self.seed, self.sets.model, names, self.tried
        )

    def _winners(self, result: Result) -> dict[str, str]:
        """The model that each of the paper's losses would name."""
        fits = sorted(result.fits, key=lambda fit: (math.isnan(fit.aicc), fit.aicc))
        listed = [fit for fit in fits if fit.is_listed]
        return {loss: next(fit.model for fit in listed if fit.loss == loss) for loss in self.losses}

    def _rehearsals(self, identity: tuple[int, int]) -> Iterator[Rehearsal]:
        """One series, for the verdict without mechanisms and with them."""
        number, place = identity
        question, true_m = self.question(self.series(number, place)), self.sets.exponents[place]
        labels = {
            "truth": self.truth.name if self.truth else NONE,
            "is_tried": self.truth in self.tried,
            "strength": self.strengths[number % len(self.strengths)] if self.truth else 0.0,
            "samples": self.samples,
            "true_m": true_m,
            "set": number,
        }
        true_model = PAPER_MODELS[int(true_m)] if true_m in (0, 1) else ""
        plain = replace(question, mechanisms=())
        yield Rehearsal(labels | {"method": PLAIN}, plain, true_model, true_m, self._winners)
        yield Rehearsal(labels | {"method": ROBUST}, question, true_model, true_m)

    def run(self, work: Work) -> None:
        numbers = range(self.ends[0], self.ends[1] + 1)
        identities = [*itertools.product(numbers, range(len(self.sets.exponents)))]
        verdicts = rehearse(self._rehearsals, identities, work.each)
        # A loss alone always names a winner, and knows no doubt.
        by_loss = [
            verdicts.dropna(subset=loss)[_LABELS].assign(
                method=loss, winner=verdicts[loss], claimed=True, misfit=False
            )
            for loss in self.losses
        ]
        table = pd.concat([verdicts.drop(columns=self.losses), *by_loss])
        work.write_tables({"trials": table})
