"""What `predprey.fit` returns."""

import html
import math
from dataclasses import dataclass
from functools import cached_property
from typing import TYPE_CHECKING, Any, NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from predprey.analysis.series.question import SeriesQuestion
from predprey.fitting import fit as fitting
from predprey.inference.error_choice import Laws
from predprey.inference.fitted import Fitted
from predprey.models.yaml_file import suggest
from predprey.series.checks import check_times
from predprey.series.remarks import Remark

if TYPE_CHECKING:
    import pandas as pd
    from matplotlib.figure import Figure

    from predprey.api.uncertainty import Uncertainty

CURVE_POINTS = 300
_NOT_STORED = ("_fitted", "_uncertainty")


class _Source(NamedTuple):
    """What a fit was made from, in a form that can be pickled."""

    question: SeriesQuestion
    remarks: tuple[Remark, ...]


@dataclass(frozen=True)
class Fit(fitting.Fit):
    """The best fit of one model to one series, with its intervals, predictions and figures.

    If `status` is "failed", `reason` says why and the numbers are NaN. docs/python.md lists the
    attributes.
    """

    model: str = ""
    loss: str = ""

    @classmethod
    def of(cls, best: fitting.Fit, question: SeriesQuestion, remarks: tuple[Remark, ...]) -> "Fit":
        """The best fit of a question's one model by its one loss."""
        fit = cls(**vars(best), model=question.models[0].name, loss=question.interval_loss)
        # It is no field, so that fits compare by their numbers.
        object.__setattr__(fit, "_origin", _Source(question, remarks))
        return fit

    def __getstate__(self) -> dict[str, Any]:
        return {name: x for name, x in vars(self).items() if name not in _NOT_STORED}

    @cached_property
    def _fitted(self) -> Fitted:
        if self.status != "ok":
            raise ValueError(f"This fit failed: {self.reason}.")
        laws = Laws(self.errors, self.process_errors)
        return Fitted(self._source.question.task(self.model, self.loss, laws), self)

    @property
    def _source(self) -> _Source:
        if "_origin" not in vars(self):
            raise ValueError("This Fit has no data. Get one from predprey.fit.")
        return vars(self)["_origin"]

    @property
    def remarks(self) -> list[str]:
        """What was assumed in reading the table, and which options had no use."""
        return [str(remark) for remark in self._remarks]

    @property
    def _remarks(self) -> tuple[Remark, ...]:
        return self._source.remarks if "_origin" in vars(self) else ()

    @cached_property
    def aicc(self) -> float:
        """Akaike's criterion for small samples, of which lower is better. Compare it only between
        fits to the same data by the same loss."""
        return self._fitted.aicc if self.status == "ok" else math.nan

    def predict(self, times: ArrayLike, run: object = None) -> np.ndarray:
        """One row per time: the fitted trajectory, or under state_space the smoothed and forecast
        median. `run` is a label of `runs`, and the first by default. An absent species is 0."""
        fitted, labels = self._fitted, self._source.question.case.runs
        wanted = check_times(times, may_repeat=True)
        if run is not None and str(run) not in labels:
            raise ValueError(f"There is no run {run!r}. {suggest(run, labels)}")
        index = 0 if run is None else labels.index(str(run))
        experiment = fitted.task.series.runs[index].experiment
        if wanted[0] < (first := experiment.times[0]):
            raise ValueError(f"times must not begin before the first count, at {first:g}.")
        is_absent = experiment.absent[np.searchsorted(experiment.times, wanted, "right") - 1]
        return np.where(is_absent, 0.0, np.exp(fitted.curve(index, wanted).logs))

    def intervals(self, level: float | None = None) -> "pd.DataFrame":
        """Each estimate with its limits, which are NaN where the data set none.

        They hold the central 95% of the posterior, and every value that the likelihood does not
        reject at 5%. Like the estimates here, they allow for the fit's `mechanisms`. With a
        `level` they are plain quantiles, wherever the data fix a parameter, and `median`, `r_hat`,
        `ess` and `ess_tail` stand beside them.
        """
        return self._uncertainty.intervals(level)

    def draws(self) -> "pd.DataFrame":
        """Draws from the posterior, with the columns `chain`, `draw` and one for each unknown."""
        return self._uncertainty.draws()

    @cached_property
    def _uncertainty(self) -> "Uncertainty":
        from predprey.api.uncertainty import Uncertainty

        if self._fitted.task.law.is_weighted:
            raise ValueError(f'The loss {self.loss} has no intervals. Fit by loss="state_space".')
        return Uncertainty(self._source.question, self._fitted)

    def plot(self, name: str = "fits") -> "Figure":
        """The counts with the curve of `predict`, in a panel for each run. Or else the "response",
        the "phase_plane" or the "profile" of m, as in a report."""
        if name != "fits":
            return self._uncertainty.plot(name)
        import pandas as pd

        from predprey.analysis.series.tables.curves import counts_table, long_table
        from predprey.report.data.figures import fitted_curves
        from predprey.report.style import shown_figure

        series, case, parts = self._fitted.task.series, self._source.question.case, []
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

        return loose_by_likelihood(self._fitted, self._source.question.rng("loose"))

    def _in_words(self, name: str) -> str:
        # Sampling takes seconds, so its finer answer is used only once the user has asked for it.
        sampled = self._uncertainty.loose if "_uncertainty" in vars(self) else frozenset()
        if name in self._loose | sampled:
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
        if "_origin" in vars(self) and self._source.question.mechanisms:
            scores += "\nThis is the model as written. intervals() allows for what it may lack."
        return "\n".join([title, *lines, scores, *alias, *warned])

    def _repr_html_(self) -> str:
        return f"<pre>{html.escape(repr(self))}</pre>"
