"""A batch of the published bootstrap of one series' splines, and of the simulations like it."""

from collections.abc import Iterator

import pandas as pd

from predprey.fitting.gradient import spline
from predprey.fitting.gradient.spline import GENERAL
from predprey.fitting.gradient.target import Target
from predprey.inference.gradient.bootstrap import resample_slopes
from predprey.simulation.seeds import generator_for
from predprey.studies.engine.progress import progress
from predprey.studies.engine.stage import Work
from predprey.studies.engine.tables import read_csv, write_csv
from predprey.studies.gradient.responses import (
    Row,
    Slopes,
    read_pair,
    spline_estimates,
    spline_fits,
)
from predprey.studies.gradient.simulations import Simulations


class ResampleResponses(Slopes):
    IS_WORTH_KEEPING = True

    ends: tuple[int, int]  # the numbers of the first and the last resample

    def refit(
        self, target: Target, splines: pd.DataFrame, simulations: Simulations
    ) -> Iterator[Row]:
        """Each form refitted to its own resamples, and the general form's gain over it on them."""
        choices = {row.form: (row.alpha, row.start_e) for row in splines.itertuples()}
        baselines, numbers = spline_fits(target, splines), range(self.ends[0], self.ends[1] + 1)
        for number in progress(numbers, len(numbers), "resamples"):
            for form in spline.EXPONENTS:
                rng = generator_for(self.seed, "slopes", self.label, form, number)
                drawn = resample_slopes(target, baselines[form], rng)
                fits = {x: spline.fit_spline(drawn, x, *choices[x]) for x in {form, GENERAL}}
                labels = {"series": self.label, "form": form, "resample": number}
                gain = fits[form].wssr - fits[GENERAL].wssr
                resampled = spline_estimates(fits[form]) | {"gain": gain}
                yield labels | resampled | simulations.simulated(form, number)

    def run(self, work: Work) -> None:
        splines, *counts = work.inputs
        target = self.target(*read_pair(counts))
        rows = self.refit(target, read_csv(splines), Simulations(self, target))
        write_csv(work.outputs[0], pd.DataFrame(rows))
