"""A study of the functional response, with jobs for each series and each batch of resamples."""

from pathlib import Path

from predprey.fitting.gradient.parametric import check_model
from predprey.models.model_file import load_model
from predprey.series.slopes import check_for_slopes
from predprey.studies.batches import batch_ends, folder_name, plan_batches
from predprey.studies.gradient.data import VEILLEUX, is_veilleux, read_own
from predprey.studies.gradient.responses import as_series
from predprey.studies.job import Settings
from predprey.studies.study import Study

BATCH_RESAMPLES, MOST_BATCHES = 250, 200
_SOURCES = ("series/slopes.py", "fitting/gradient/*.py", "studies/gradient/responses.py")
_SLOPE_KEYS = ("seed", "smoothing", "prey_delay", "longest_delay", "count_errors")
_FILE_KEYS = ("time", "prey", "predator", "group", "value", "sheet", "decimal", "dates")
_RESERVED = {"series", "model", "dependence", "unknowns", "points", "wssr", "tau", "smoothing"}


class GradientStudy(Study):
    def __init__(self, settings: Settings) -> None:
        super().__init__(settings)
        self.models = [load_model(source) for source in settings["models"]]
        for model in self.models:
            check_model(model)
            for name in _RESERVED.intersection(model.parameters):
                raise ValueError(f"{name!r} is a column of the results. Rename it in {model.name}.")
        if not any("e" in model.parameters for model in self.models):
            raise ValueError("The splines start from a fitted e. Add a model that has one.")
        if not (settings["data"] or settings["url"]):
            raise ValueError("This study needs a file. Name it in the config: `data: counts.csv`.")
        self.file = settings["data"] or f"{self.folder}/download.dat"
        self.is_veilleux = not settings["data"] or is_veilleux(self.file)
        self.partners, self.remarks = VEILLEUX, list[str]()
        if not self.is_veilleux:
            tables, self.partners, self.remarks = read_own(settings)
            for name in self.partners:
                check_for_slopes(as_series(tables[name]), name)
        self.series = {folder_name(name): name for name in self.partners}
        size = max(BATCH_RESAMPLES, settings["resamples"] * len(self.series) // MOST_BATCHES)
        self.batches = [
            f"{name}/{batch}"
            for name in self.series
            for batch in plan_batches(
                Path(self.folder, "batches", name), settings["resamples"], size
            )
        ]
        self.size = (
            f"Study {settings['name']!r}: {len(self.series)} series, {len(self.models)} models and "
            f"{settings['resamples']:,} resamples of each series."
        )

    def data_files(self, series: str | None = None) -> list[str]:
        """Of one series and its prey alone, or of all."""
        names = [self.series[series]] if series else list(self.partners)
        names += [self.partners[name] for name in names]
        return [
            f"{self.folder}/data/{folder_name(name)}.csv" for name in dict.fromkeys(names) if name
        ]

    def download_job(self) -> str:
        return self.describe((), ["url", "sha256"])

    def split_job(self) -> str:
        keys = (*_FILE_KEYS, "detection_limit", "prey_alone", "sha256")
        return self.describe(("series/*.py", "studies/gradient/data.py"), keys, data=self.file)

    def fit_job(self, series: str) -> str:
        label = self.series[series]
        return self.describe(
            (*_SOURCES, "studies/gradient/views.py", "studies/gradient/analysis.py"),
            (*_SLOPE_KEYS, "models", "other_smoothings"),
            label=label,
            alone=self.partners[label],
            fingerprints=[model.fingerprint for model in self.models],
        )

    def bootstrap_job(self, series: str, batch: str) -> str:
        sources = (*_SOURCES, "inference/response_test.py")
        return self.describe(
            sources, _SLOPE_KEYS, label=self.series[series], ends=batch_ends(batch)
        )

    def summary_job(self) -> str:
        sources = ("studies/gradient/published.*", "studies/gradient/analysis.py")
        return self.describe(sources, ["resamples"], is_veilleux=self.is_veilleux)

    def page_job(self, **more: object) -> str:
        return super().page_job(remarks=self.remarks)
