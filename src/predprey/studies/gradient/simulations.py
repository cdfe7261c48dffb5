"""One series' part in the simulated test: its own gains, and the series simulated like it."""

import math
from functools import cached_property

import numpy as np
import pandas as pd

from predprey.fitting.gradient.spline import EXPONENTS, GENERAL
from predprey.fitting.gradient.target import Target
from predprey.inference.gradient.simulated_test import Fits, Procedure
from predprey.inference.gradient.simulator import Simulator
from predprey.simulation.seeds import generator_for
from predprey.studies.gradient.responses import Row, Slopes


class Simulations:
    def __init__(self, slopes: Slopes, target: Target) -> None:
        delays = target.prey_delay, target.longest_delay
        self.slopes = slopes
        self.fits = Fits(target.series, Procedure(slopes.smoothing, slopes.count_errors, delays))

    def _rng(self, *purpose: str | int) -> np.random.Generator:
        return generator_for(self.slopes.seed, "simulated", self.slopes.label, *purpose)

    @cached_property
    def simulators(self) -> dict[str, Simulator]:
        return {form: self.fits.simulator(form, self._rng(form, "twin")) for form in EXPONENTS}

    def observed(self) -> pd.DataFrame:
        """For each form: the series' own gain over it, and what is simulated for it."""
        rows = []
        for form, simulator in self.simulators.items():
            counting, process = np.sqrt(simulator.noises)
            rows.append(
                {
                    "form": form,
                    "gain": math.nan if form == GENERAL else self.fits.gain(form),
                    "m_tested": simulator.model.m,
                    "treatment": simulator.treatment,
                    "pull": simulator.pull,
                    **dict(zip(["prey_counting", "predator_counting"], counting, strict=True)),
                    **dict(zip(["prey_process", "predator_process"], process, strict=True)),
                }
            )
        return pd.DataFrame(rows)

    def simulated(self, form: str, number: int) -> Row:
        gain = m = math.nan
        if series := self.simulators[form].draw(self._rng(form, number)):
            fits = Fits(series, self.fits.procedure)
            gain, m = math.nan if form == GENERAL else fits.gain(form), fits.general.shape.m
        return {"simulated_gain": gain, "simulated_m": m}
