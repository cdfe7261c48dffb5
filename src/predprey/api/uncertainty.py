"""The intervals, draws and figures of a `Fit`, by the same steps as the command `fit` takes."""

import logging
from dataclasses import replace
from functools import cached_property, partial

import numpy as np
import pandas as pd
from matplotlib.figure import Figure

from predprey.analysis.options import Options
from predprey.analysis.result.rows import EstimateRow, ParameterRow, SpecialCaseRow
from predprey.analysis.result.series_rows import PhaseRow, ResponseRow
from predprey.analysis.result.table import TypedTable
from predprey.analysis.series.contest import Contest, Key, sample_posterior
from predprey.analysis.series.question import SeriesQuestion
from predprey.analysis.series.reported import ReportedFit, weighted_fit
from predprey.analysis.series.structures import try_mechanisms
from predprey.analysis.series.tables.estimates import estimate_table, parameter_table
from predprey.analysis.series.tables.profile import profile_table
from predprey.analysis.series.tables.responses import phase_table, response_table
from predprey.analysis.series.weighed_tests import WeighedTests, weigh_tests
from predprey.analysis.series.wider import run_wider_tests, with_rejections_confirmed
from predprey.api.arguments import checked_options
from predprey.inference.error_choice import Laws
from predprey.inference.fitted import Fitted
from predprey.inference.sampling.convergence import Convergence
from predprey.inference.weighted_posterior import Component, mixed
from predprey.models.yaml_file import suggest
from predprey.report.analysed.estimate_words import cautions, conflicts, has_own_advice
from predprey.report.data import response_figures
from predprey.report.style import shown_figure
from predprey.studies.engine.progress import in_threads, usable_cores

LEAST_EFFORT = 4.0  # however short the search was, the chains run until they converge
PLAIN_COLUMNS = ["estimate", "low", "high"]


class Uncertainty:
    """The posterior of a fit, which is sampled when it is first needed."""

    def __init__(self, question: SeriesQuestion, fitted: Fitted) -> None:
        effort = max(question.options.effort_level, LEAST_EFFORT)
        options = question.options.model_copy(update={"effort": effort})
        self._question, self._fitted = replace(question, options=options), fitted
        self._name = question.models[0].name

    @cached_property
    def _tests(self) -> WeighedTests:
        """The fits with each mechanism, and the tests of a parameter such as m. Only the filter's
        fit has either."""
        question, fit = self._question, self._fitted.fit
        fits = {Key(self._name, question.interval_loss): self._fitted}
        contest = Contest(question, Laws(fit.errors, fit.process_errors), fits, {})
        with in_threads(usable_cores()) as each:
            contest, tests = run_wider_tests(contest, each)
            tests = with_rejections_confirmed(contest, tests, each)
            return weigh_tests(try_mechanisms(contest, tests, each), each)

    @cached_property
    def _fit(self) -> ReportedFit:
        if self._question.mechanisms and self._tests.structures.tried:
            with in_threads(usable_cores()) as each:
                fit = weighted_fit(self._tests.structures, self._name, each)
        else:
            posterior = sample_posterior(self._question, self._fitted)[1]
            fit = ReportedFit.alone(self._question, self._name, self._fitted, posterior)
        table = parameter_table(fit)
        parameters = [*TypedTable.of(ParameterRow, table)]
        # What the data do fix is only named beside parameters that they do not.
        estimates = estimate_table(fit, table) if has_own_advice(parameters) else pd.DataFrame()
        # Not as warnings, which would stop a program that treats those as errors.
        for sentence in (
            *conflicts(parameters),
            *cautions(parameters, [*TypedTable.of(EstimateRow, estimates)], is_full=True),
        ):
            logging.getLogger("predprey").warning("%s", sentence)
        return fit

    @property
    def loose(self) -> frozenset[str]:
        """The unknowns that the data do not fix."""
        limits = self._fit.posterior.limits(None)
        return frozenset(name for name in limits if not limits[name].are_close)

    def _tests_at(self, question: SeriesQuestion) -> WeighedTests:
        """The same tests, for a question that differs in its level."""
        structures = self._tests.structures
        contest = replace(structures.plain.contest, question=question)
        return replace(self._tests, structures=structures.with_plain(contest))

    def intervals(self, level: float | None) -> pd.DataFrame:
        """Each unknown with its limits, at this level or else at the fit's own. A fixed one has its
        value for both limits."""
        level = checked_options(Options, {"level": level}).level or self._question.options.level
        options = self._question.options.model_copy(update={"level": level})
        question = replace(self._question, options=options)
        interference = self._tests_at(question).interference({})
        fit = replace(self._fit, question=question, interference=interference)
        table = parameter_table(fit).set_index("parameter")
        best = pd.Series(self._fitted.parameters).rename_axis("parameter")
        table = table.reindex(best.index.union(table.index, sort=False))
        is_fixed = table["estimate"].isna()
        for column in *PLAIN_COLUMNS, "median":
            table[column] = table[column].mask(is_fixed, best).astype(float)
        return table[[*PLAIN_COLUMNS, "median", *Convergence._fields] if level else PLAIN_COLUMNS]

    def _profile(self) -> Figure:
        if not (interference := self._tests.interference({})):
            raise ValueError(
                "A profile needs a free exponent such as m of hassell_varley2, and "
                'loss="state_space". Fit that, or use predprey.compare.'
            )
        table = profile_table(self._tests, interference)
        untested = TypedTable.of(SpecialCaseRow, []).frame
        return shown_figure(lambda: response_figures.profile(table, untested, {}))

    def plot(self, name: str) -> Figure:
        """The figure of the report that has this name."""
        if name == "profile":
            return self._profile()
        if name not in ("response", "phase_plane"):
            advice = suggest(name, ["fits", "response", "phase_plane", "profile"])
            raise ValueError(f"A fit has no figure {name!r}. {advice}")
        case, titles = self._question.case, {self._name: self._name}
        treatments = self._fit.treatments
        if name == "response":
            curves = TypedTable.of(ResponseRow, response_table(treatments, case)).frame
            return shown_figure(lambda: response_figures.response(curves, titles))
        lines = TypedTable.of(PhaseRow, phase_table(treatments, case)).frame
        return shown_figure(lambda: response_figures.phase_plane(lines, titles))

    def draws(self) -> pd.DataFrame:
        """Every draw of every chain, with a column for each unknown. A mechanism's parameter is 0
        in the draws that lack the mechanism."""
        components = [part.component for part in self._fit.parts]
        free = (
            name
            for x in components
            for name in x.chains.values
            if name in x.chains.fitted.task.names
        )

        def draws_of(name: str, component: Component) -> np.ndarray:
            return component.chains.values.get(name, np.zeros(component.chains.points.shape[:2]))

        names = sorted(dict.fromkeys(free), key=lambda name: name not in self._fitted.parameters)
        values = {name: mixed(components, partial(draws_of, name)) for name in names}
        shape = next(iter(values.values())).shape if values else (0, 0)
        chain, draw = np.indices(shape).reshape(2, -1)
        columns = {name: draws.ravel() for name, draws in values.items()}
        return pd.DataFrame({"chain": chain, "draw": draw, **columns})
