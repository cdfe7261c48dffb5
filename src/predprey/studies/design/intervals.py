"""The stage that finds the interval of m in each simulated experiment, and what those show."""

import contextlib
import math
from collections.abc import Mapping

import numpy as np
import pandas as pd

from predprey.analysis.options import Options
from predprey.analysis.series.foresight import Foreseen, foresee
from predprey.analysis.series.question import SeriesQuestion
from predprey.fitting.errors.registry import find_law
from predprey.fitting.options import FitOptions
from predprey.inference.error_choice import Laws
from predprey.models.by_run import shared_name
from predprey.models.failures import NoResult
from predprey.models.mechanism import Mechanism
from predprey.series.series import Case
from predprey.studies.engine.by_value import Equations
from predprey.studies.engine.progress import progress
from predprey.studies.engine.stage import Stage, Work
from predprey.studies.engine.tables import read_parquet
from predprey.studies.simulated.fits import Rows, series_of, split_series
from predprey.studies.simulated.protocol import Protocol

KEY = ["true_model", "parameter_set", "design", "replicate"]


class ForeseeIntervals(Stage, FitOptions):
    IS_WORTH_KEEPING = True

    wider: Equations
    rivals: list[Equations]
    parameter: str
    place: float | None  # of the true model, if that is a rival
    tried: list[Mechanism]
    species: list[str]
    plan: Protocol
    noises: dict[str, dict[str, float]]  # by design

    def question(self, rows: Rows) -> SeriesQuestion:
        series = series_of(rows, self.species, self.plan, self.wider)
        case = Case("", series, ["time", *self.species], [*map(str, series.starts)])
        return SeriesQuestion(case, self.rivals, Options.of(self), 0, self.wider, (), self.tried)

    def row(self, rows: Rows, sets: Mapping[int, Mapping[str, float]]) -> dict[str, object]:
        key, found = {name: rows[name][0] for name in KEY}, Foreseen(math.nan, math.nan, False)
        laws, noises = Laws(self.errors, self.process_errors), self.noises[key["design"]]
        truth = {self.parameter: self.place or 0.0, **sets[key["parameter_set"]], **noises}
        for name in find_law(*laws).noises(self.wider).names:
            truth.setdefault(name, noises[shared_name(name)])
        with contextlib.suppress(NoResult, ArithmeticError):
            found = foresee(self.question(rows), laws, truth)
        return key | {"truth": truth[self.parameter]} | found._asdict()

    def run(self, work: Work) -> None:
        sets, series = map(read_parquet, work.inputs)
        values, parts = sets.set_index("parameter_set").to_dict("index"), split_series(series)
        rows = [self.row(own, values) for own in progress(parts, len(parts), "experiments")]
        work.write_tables({"intervals": pd.DataFrame(rows)})


def judged(intervals: pd.DataFrame, places: list[float]) -> pd.DataFrame:
    """An interval is `confident` if it rules out every rival, or holds one and nothing that is
    nearer to another. It is right if the truth lies between the same rivals, or nearest that one.
    A failed fit is not confident, and its interval is endless."""
    truth, low, high = (intervals[name].to_numpy(float) for name in ("truth", "low", "high"))
    rivals = np.sort(places)
    halfway = (rivals[1:] + rivals[:-1]) / 2
    holds_one = ((low[:, None] <= rivals) & (rivals <= high[:, None])).any(axis=1)

    def stretch(values: np.ndarray) -> np.ndarray:
        """Between two halfway points, or between two rivals, where a rival's own place is apart."""
        between = np.searchsorted(rivals, values, "left") + np.searchsorted(rivals, values, "right")
        return np.where(holds_one, np.searchsorted(halfway, values), between)

    is_confident = (stretch(low) == stretch(high)) & np.isfinite(low)
    return intervals.assign(
        width=np.nan_to_num(high - low, nan=math.inf),
        covered=(low <= truth) & (truth <= high),
        confident_right=is_confident & (stretch(truth) == stretch(low)),
        confident_wrong=is_confident & (stretch(truth) != stretch(low)),
    )
