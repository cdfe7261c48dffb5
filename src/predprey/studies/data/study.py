"""A study of a user's series, with a job for each."""

import hashlib
import math

from predprey.studies.batches import folder_name
from predprey.studies.data.cases import load_models, read_cases
from predprey.studies.data.published import read_published
from predprey.studies.job import Settings
from predprey.studies.study import Study

TABLES = (
    *("verdicts", "fits", "criteria", "parameters"),
    *("simulations", "calibration", "curves", "residuals"),
)
_SOURCES = ("kernels/*.py", "fitting/**/*.py", "inference/*.py", "simulation/noise.py")
_SECONDS_PER_FIT_AND_TIME = 0.0007


class DataStudy(Study):
    def __init__(self, settings: Settings) -> None:
        super().__init__(settings)
        self.models = load_models(settings)
        cases, self.remarks = read_cases(settings)
        read_published(settings["published"])
        self.cases = {folder_name(case.label): case for case in cases}
        minutes = math.ceil(sum(map(self.minutes, self.cases)))
        self.size = (
            f"Study {settings['name']!r}: {len(cases)} series, roughly {minutes} min of CPU time."
        )

    def minutes(self, name: str) -> float:
        count, settings = len(self.models), self.settings
        fits = count * (100 + 2 * settings["resamples"] + count * settings["simulations"])
        return fits * len(self.cases[name].series.times) * _SECONDS_PER_FIT_AND_TIME / 60

    def series_job(self, name: str) -> str:
        label, series = self.cases[name][:2]
        return self.describe(
            (*_SOURCES, "dynamics/classes.py", "studies/data/[ac]*.py"),
            [key for key in self.settings if key not in ("name", "published")],
            label=label,
            counts=hashlib.sha256(series.times.tobytes() + series.abundances.tobytes()).hexdigest(),
            fingerprints=[model.fingerprint for model in self.models],
        )

    def summary_job(self) -> str:
        sources = ("studies/data/published.py", "inference/criteria.py")
        return self.describe(sources, ["published"])

    def page_job(self, **more: object) -> str:
        return super().page_job(remarks=self.remarks)
