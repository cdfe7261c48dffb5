"""What `predprey.fit` returns."""

import html
import math
from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property
from typing import TYPE_CHECKING, Any, NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from predprey.fitting import fit as fitting
from predprey.fitting.task import Task
from predprey.inference.fitted import Fitted
from predprey.models.yaml_file import suggest
from predprey.series.checks import check_times
from predprey.series.remarks import Remark
from predprey.series.series import Case

if TYPE_CHECKING:
    import pandas as pd
    from matplotlib.figure import Figure

    from predprey.api.uncertainty import Uncertainty

CURVE_POINTS = 300
_NOT_STORED = ("_fitted", "_uncertainty")


class Origin(NamedTuple):
    """What a fit was made from, in a form that can be pickled."""

    build_task: Callable[[], Task]
    case: Case
    seed: int
    level: float | None = None
    remarks: tuple[Remark, ...] = ()


@dataclass(frozen=True)
class Fit(fitting.Fit):
    """If `status` is "failed", `reason` says why and the numbers are NaN. See docs/python.md."""

    model: str = ""
    loss: str = ""

    @classmethod
    def of(cls, found: fitting.Fit, model: str, loss: str, origin: Origin) -> "Fit":
        fit = cls(**vars(found), model=model, loss=loss)
        # It is no field, so that fits compare by their numbers.
        object.__setattr__(fit, "_origin", origin)
        return fit

    def __getstate__(self) -> dict[str, Any]:
        return {name: x for name, x in vars(self).items() if name not in _NOT_STORED}

    @cached_property
    def _fitted(self) -> Fitted:
        if self.status != "ok":
            raise ValueError(f"This fit failed: {self.reason}.")
        return Fitted(self._source.build_task(), self)

    @property
    def _source(self) -> Origin:
        if "_origin" not in vars(self):
            raise ValueError("This Fit has no data. Get one from predprey.fit.")
        return vars(self)["_origin"]

    @property
    def remarks(self) -> list[str]:
        """On how the table was read, and on the options."""
        return [str(remark) for remark in self._remarks]

    @property
    def _remarks(self) -> tuple[Remark, ...]:
        return self._source.remarks if "_origin" in vars(self) else ()

    @cached_property
    def aicc(self) -> float:
        """Lower is better. Compare it only between fits to the same data by the same loss."""
        return self._fitted.aicc if self.status == "ok" else math.nan

    def predict(self, times: ArrayLike, run: object = None) -> np.ndarray:
        """One row per time: the fitted trajectory, or under state_space the smoothed and forecast
        median. `run` is a label of `runs`, and the first by default. An absent species is 0."""
        fitted, labels = self._fitted, self._source.case.runs
        wanted = check_times(times, may_repeat=True)
        if run is not None and str(run) not in labels:
            raise ValueError(f"There is no run {run!r}. {suggest(run, labels)}")
        index = 0 if run is None else labels.index(str(run))
        own = fitted.task.series.runs[index]
        if wanted[0] < own.times[0]:
            raise ValueError(f"times must not begin before the first count, at {own.times[0]:g}.")
        is_absent = own.experiment.absent[np.searchsorted(own.times, wanted, "right") - 1]
        return np.where(is_absent, 0.0, np.exp(fitted.curve(index, wanted).logs))

    def intervals(self, level: float | None = None) -> "pd.DataFrame":
        """Each estimate with its limits, which are NaN where the data set none.

        They hold the central 95% of the posterior, and every value that the likelihood does not
        reject at 5%. With a `level` they are plain quantiles, wherever the data fix a parameter,
        and `median`, `r_hat`, `ess` and `ess_tail` stand beside them.
        """
        return self._uncertainty.intervals(self._source.level if level is None else level)

    def draws(self) -> "pd.DataFrame":
        """From the posterior: `chain`, `draw` and a column for each unknown."""
        return self._uncertainty.draws()

    @cached_property
    def _uncertainty(self) -> "Uncertainty":
        from predprey.api.uncertainty import Uncertainty

        if self._fitted.task.law.is_weighted:
            raise ValueError(f'The loss {self.loss} has no intervals. Fit by loss="state_space".')
        return Uncertainty(self._fitted, self._source.case, self._source.seed)

    def plot(self, name: str = "fits") -> "Figure":
        """The counts with the curve of `predict`, in a panel for each run. Or else the "response",
        the "phase_plane" or the "profile" of m, as in a report."""
        if name != "fits":
            return self._uncertainty.plot(name, self._source.level)
        import pandas as pd

        from predprey.report.data.figures import fitted_curves
        from predprey.report.style import shown_figure
        from predprey.studies.data.curves import counts_table, long_table

        series, case, parts = self._fitted.task.series, self._source.case, []
        for index, run in enumerate(series.runs):
            times = np.union1d(run.times, np.linspace(run.times[0], run.times[-1], CURVE_POINTS))
            curve = self.predict(times, case.runs[index])
            parts.append(long_table(case, index, times, abundance=np.where(curve, curve, np.nan)))
        counts, curves = counts_table(case, series), pd.concat(parts).assign(model=self.model)
        return shown_figure(lambda: fitted_curves(counts, curves, {self.model: self.model}))

    @cached_property
    def _loose(self) -> frozenset[str]:
        """The unknowns that the data do not fix, as far as that shows without sampling."""
        if "_origin" not in vars(self) or self._fitted.task.law.is_weighted:
            return frozenset()
        from predprey.inference.posterior import loose_by_likelihood

        return loose_by_likelihood(self._fitted, np.random.default_rng(self._source.seed))

    def _in_words(self, name: str) -> str:
        if name in self._loose:
            return "not fixed by the data: see intervals()"
        value = f"{self.parameters[name]:.4g}"
        return f"{value:10}at the edge of the search" if name in self.on_bound else value

    def __repr__(self) -> str:
        if self.status != "ok":
            return f"The fit of {self.model} by the {self.loss} loss failed: {self.reason}."
        width = max(map(len, self.parameters))
        lines = (f"  {name:{width}}  {self._in_words(name)}" for name in self.parameters)
        scores = f"  objective {self.objective:.4g}, ssq {self.ssq:.4g}"
        alias = ["Warning: this solution cycles between the samples."] if self.aliased else []
        title = f"Fit of {self.model} by the {self.loss} loss"
        warned = (str(remark) for remark in self._remarks if remark.is_warning)
        return "\n".join([title, *lines, scores, *alias, *warned])

    def _repr_html_(self) -> str:
        return f"<pre>{html.escape(repr(self))}</pre>"
