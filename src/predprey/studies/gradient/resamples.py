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
from predprey.studies.engine.tables import read_csv
from predprey.studies.gradient.further_tests import FormContest, contests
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
    setups: tuple[str, ...] = ()  # of the further tests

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

    def further_gains(self, contest: FormContest) -> Iterator[Row]:
        for number in range(self.ends[0], self.ends[1] + 1):
            rng = generator_for(self.seed, "slopes", self.label, *contest.name.values(), number)
            labels = {"series": self.label, **contest.name, "resample": number}
            yield labels | {"gain": contest.resampled_gain(rng)}

    def run(self, work: Work) -> None:
        splines, parametric, *counts = work.inputs
        target = self.target(*read_pair(counts))
        rows = self.refit(target, read_csv(splines), Simulations(self, target))
        further = contests(target, read_csv(parametric), self.setups)
        gains = pd.DataFrame(row for contest in further for row in self.further_gains(contest))
        work.write_tables({"resamples": pd.DataFrame(rows), "further_resamples": gains})
