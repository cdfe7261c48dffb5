"""The whole result of one analysis."""

from collections.abc import Sequence
from dataclasses import dataclass, fields
from typing import Any, ClassVar, Self

import pandas as pd

from predprey.analysis.result import rows, series_rows, trial_rows
from predprey.analysis.result.table import Given, Row, TypedTable, stacked, table_of
from predprey.analysis.result.verdicts import SeriesVerdict, TrialVerdict, Verdict
from predprey.models.mechanism import NONE

ONLY_LABEL = "all"  # of a series that has none of its own


@dataclass(frozen=True, kw_only=True)
class Result:
    """The verdict on one series or set of trials, with all of its tables.

    Every output is made from this alone: the files, the sentences, the figures and a plan.
    """

    KIND: ClassVar[str]  # of study

    label: str = ONLY_LABEL
    verdicts: TypedTable[Verdict] = table_of(Verdict)  # it has one row
    fits: TypedTable[rows.FitRow] = table_of(rows.FitRow)
    parameters: TypedTable[rows.ParameterRow] = table_of(rows.ParameterRow)
    estimates: TypedTable[rows.EstimateRow] = table_of(rows.EstimateRow)
    draws: TypedTable[rows.DrawRow] = table_of(rows.DrawRow)
    special_cases: TypedTable[rows.SpecialCaseRow] = table_of(rows.SpecialCaseRow)
    profile: TypedTable[rows.ProfileRow] = table_of(rows.ProfileRow)
    run_differences: TypedTable[rows.RunDifferenceRow] = table_of(rows.RunDifferenceRow)
    simulations: TypedTable[rows.SimulationRow] = table_of(rows.SimulationRow)
    calibration: TypedTable[rows.CalibrationRow] = table_of(rows.CalibrationRow)
    far_out: TypedTable[Row] = table_of(series_rows.FarCountRow)
    without_far_out: TypedTable[rows.WithoutFarOutRow] = table_of(rows.WithoutFarOutRow)

    @classmethod
    def row_types(cls) -> dict[str, type[Row]]:
        """The class of each table's rows, by the table's name."""
        return {table.name: table.metadata["rows"] for table in fields(cls) if table.metadata}

    @classmethod
    def of(cls, label: str = ONLY_LABEL, **tables: Given) -> Self:
        """The result with these tables, each given as a frame or as rows. The others are empty."""
        types = cls.row_types()
        typed: dict[str, Any] = {name: TypedTable.of(types[name], x) for name, x in tables.items()}
        return cls(label=label, **typed)

    @property
    def tables(self) -> dict[str, TypedTable[Row]]:
        """All tables by their names, the empty ones too."""
        return {name: getattr(self, name) for name in self.row_types()}

    @property
    def verdict(self) -> Verdict:
        """What the data show, and how surely."""
        return self.verdicts[0]

    @property
    def rejected(self) -> list[str]:
        """The models that are ruled out."""
        return [*dict.fromkeys(case.model for case in self.special_cases if case.rejected)]

    @property
    def featured_parameters(self) -> list[rows.ParameterRow]:
        """The parameters of the fit that is reported."""
        return [row for row in self.parameters if row.model == self.verdict.featured]

    @property
    def featured_estimates(self) -> list[rows.EstimateRow]:
        """The fitted, fixed and derived values of the fit that is reported."""
        return [row for row in self.estimates if row.model == self.verdict.featured]

    def cases_inside(self, wider_model: str) -> list[rows.SpecialCaseRow]:
        """The tests of the models that this one contains."""
        return [case for case in self.special_cases if case.wider_model == wider_model]

    def estimate_of(self, fit: int, parameter: str) -> float:
        """A parameter's value in the row of `fits` that has this number."""
        return self.fits.columns[parameter][fit]


@dataclass(frozen=True, kw_only=True)
class SeriesResult(Result):
    """The result for a time series, or for several runs that are fitted together."""

    KIND = "data"

    verdicts: TypedTable[SeriesVerdict] = table_of(SeriesVerdict)
    fits: TypedTable[series_rows.SeriesFitRow] = table_of(series_rows.SeriesFitRow)
    far_out: TypedTable[series_rows.FarCountRow] = table_of(series_rows.FarCountRow)
    draws: TypedTable[series_rows.SeriesDrawRow] = table_of(series_rows.SeriesDrawRow)
    mechanisms: TypedTable[series_rows.MechanismRow] = table_of(series_rows.MechanismRow)
    open_truths: TypedTable[series_rows.OpenTruthRow] = table_of(series_rows.OpenTruthRow)
    checks: TypedTable[series_rows.CheckRow] = table_of(series_rows.CheckRow)
    resemblance: TypedTable[series_rows.ResemblanceRow] = table_of(series_rows.ResemblanceRow)
    holdout: TypedTable[series_rows.HoldoutRow] = table_of(series_rows.HoldoutRow)
    beside_trials: TypedTable[series_rows.BesideTrialsRow] = table_of(series_rows.BesideTrialsRow)
    criteria: TypedTable[series_rows.CriterionRow] = table_of(series_rows.CriterionRow)
    experiment: TypedTable[series_rows.ExperimentRow] = table_of(series_rows.ExperimentRow)
    curves: TypedTable[series_rows.CurveRow] = table_of(series_rows.CurveRow)
    predictions: TypedTable[series_rows.PredictionRow] = table_of(series_rows.PredictionRow)
    simulated_runs: TypedTable[series_rows.SimulatedRunRow] = table_of(series_rows.SimulatedRunRow)
    forecast: TypedTable[series_rows.ForecastRow] = table_of(series_rows.ForecastRow)
    response: TypedTable[series_rows.ResponseRow] = table_of(series_rows.ResponseRow)
    phase_plane: TypedTable[series_rows.PhaseRow] = table_of(series_rows.PhaseRow)
    residuals: TypedTable[series_rows.ResidualRow] = table_of(series_rows.ResidualRow)
    autocorrelation: TypedTable[series_rows.AutocorrelationRow] = table_of(
        series_rows.AutocorrelationRow
    )
    quantiles: TypedTable[series_rows.QuantileRow] = table_of(series_rows.QuantileRow)

    @property
    def verdict(self) -> SeriesVerdict:
        """What the series shows, and how surely."""
        return self.verdicts[0]

    @property
    def tried_mechanisms(self) -> list[series_rows.MechanismRow]:
        """The mechanisms with which the models were fitted."""
        return [row for row in self.mechanisms if row.was_tried and row.mechanism != NONE]

    @property
    def without_mechanism(self) -> series_rows.MechanismRow:
        """The contest of the models as they are written."""
        found = (row for row in self.mechanisms if row.mechanism == NONE)
        return next(found, series_rows.MechanismRow())

    @property
    def best_mechanisms(self) -> list[series_rows.MechanismRow]:
        """Those that were measured, or tie for the best fit where the plain model does not."""
        rows = [row for row in self.tried_mechanisms if row.is_among_best]
        return sorted(rows, key=lambda row: row.aicc) if self.verdict.better_with_mechanism else []


@dataclass(frozen=True, kw_only=True)
class TrialResult(Result):
    """The result for a set of feeding trials."""

    KIND = "trials"

    verdicts: TypedTable[TrialVerdict] = table_of(TrialVerdict)
    fits: TypedTable[trial_rows.TrialFitRow] = table_of(trial_rows.TrialFitRow)
    profile: TypedTable[trial_rows.TrialProfileRow] = table_of(trial_rows.TrialProfileRow)
    far_out: TypedTable[trial_rows.FarTrialRow] = table_of(trial_rows.FarTrialRow)
    trials: TypedTable[trial_rows.TrialRow] = table_of(trial_rows.TrialRow)
    curves: TypedTable[trial_rows.TrialCurveRow] = table_of(trial_rows.TrialCurveRow)
    residuals: TypedTable[trial_rows.TrialResidualRow] = table_of(trial_rows.TrialResidualRow)

    @property
    def verdict(self) -> TrialVerdict:
        """What the trials show, and how surely."""
        return self.verdicts[0]


RESULT_TYPES: dict[str, type[Result]] = {kind.KIND: kind for kind in (SeriesResult, TrialResult)}


def joined(results: Sequence[Result], name: str) -> pd.DataFrame:
    """One table of all these results, with each one's label in a first column `series`."""
    with_rows = [result for result in results if len(result.tables[name])] or results[:1]
    table = stacked(result.tables[name].frame.assign(series=result.label) for result in with_rows)
    return table[["series", *table.columns.drop("series")]]
