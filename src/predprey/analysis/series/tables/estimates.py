"""A reported fit's parameters, and its table for a manuscript: what was fitted, what was fixed and
what follows."""

import math

import pandas as pd

from predprey.analysis.estimates import for_manuscript, with_tested_interval
from predprey.analysis.quantities import fixed_combinations
from predprey.analysis.result.rows import BY_TEST, Origin, Quote
from predprey.analysis.series.derived import derived_rows
from predprey.analysis.series.reported import ReportedFit
from predprey.fitting.errors.noises import OBSERVATION_CV, PROCESS_NOISE, column_cvs
from predprey.inference.limits import DEFAULT_LEVEL
from predprey.inference.prior_conflict import with_priors
from predprey.models.by_run import shared_name

_NOISES = {
    PROCESS_NOISE: "random variation in growth",
    OBSERVATION_CV: "relative error of a count",
}


def parameter_table(fit: ReportedFit) -> pd.DataFrame:
    """A row for each free unknown. Intervals come from the posterior, but m has the verdict's."""
    level = fit.question.options.level
    table = fit.posterior.table(level)
    if fit.interference:
        # The verdict's estimate may be that of a fit with a mechanism, which the other parameters
        # do not suit.
        quoted = fit.across_mechanisms or fit.interference
        table = with_tested_interval(
            table, quoted._replace(estimate=fit.interference.estimate), level
        )
    table = with_priors(table, fit.fitted, fit.question.rng("priors", fit.name))
    table = table.assign(
        model=fit.name,
        meaning=[fit.model.meaning.get(shared_name(name), "") for name in table.index],
        unit=[fit.units.of(name, fit.fixed) for name in table.index],
    )
    return (table.assign(quote=Quote.NOTHING) if fit.fails_checks else table).reset_index()


def _meaning(name: str, fit: ReportedFit) -> str:
    kind, _, species = name.removesuffix("]").partition("[")
    if kind in _NOISES:
        meaning = f"{_NOISES[kind]} of {species}" if species else _NOISES[kind]
        is_extra = kind == OBSERVATION_CV and fit.fitted.task.law.adds_scatter
        return f"{meaning}, beyond Poisson's" if is_extra else meaning
    if kind in fit.model.initial_names:
        return f"abundance of {kind[:-1]} at the start"
    return fit.model.meaning.get(shared_name(name), "")


def _meaningless(fit: ReportedFit) -> set[str]:
    """The counting error of a species that was never counted, and noises that only pool others."""
    task = fit.fitted.task
    cvs = zip(column_cvs(task.model), task.series.is_never_counted, strict=True)
    return {cv for cv, is_uncounted in cvs if is_uncounted} | task.noises.pooled.keys()


def _fitted_rows(fit: ReportedFit, parameters: pd.DataFrame) -> pd.DataFrame:
    """The verdict's m may be that of a fit with a mechanism. The other estimates only go with this
    fit's own m, so each of the two has a row."""
    rows = parameters[~parameters["parameter"].isin(_meaningless(fit))].assign(kind=Origin.FITTED)
    if not (alone := fit.interference):
        return rows
    is_tested = rows["method"] == BY_TEST
    widened = rows[is_tested].assign(kind=Origin.WITH_MECHANISMS, median=math.nan)
    rows.loc[is_tested, ["estimate", "low", "high"]] = [alone.estimate, alone.low, alone.high]
    if not math.isnan(alone.low + alone.high):
        rows.loc[is_tested, "quote"] = Quote.ESTIMATE
    if not fit.across_mechanisms:
        return rows
    widened["estimate"] = fit.across_mechanisms.estimate
    return pd.concat([rows, widened]).sort_index(kind="stable")


def _fixed_rows(fit: ReportedFit) -> pd.DataFrame:
    return pd.DataFrame(
        {
            "kind": Origin.FIXED,
            "parameter": name,
            "unit": fit.units.of(name, fit.fixed),
            "estimate": value,
        }
        for name, value in fit.fixed.items()
        if name not in _meaningless(fit)
    )


def _following_rows(fit: ReportedFit) -> pd.DataFrame:
    combined = fixed_combinations(fit.drawn, fit.posterior, fit.units, fit.fixed)
    rows = [row | {"kind": Origin.COMBINED} for row in combined]
    central = fit.posterior.central(DEFAULT_LEVEL)
    for treatment in fit.treatments:
        derived = derived_rows(treatment, fit.units, central)
        rows += [row | {"kind": Origin.DERIVED} for row in derived]
    return pd.DataFrame(rows)


def estimate_table(fit: ReportedFit, parameters: pd.DataFrame) -> pd.DataFrame:
    """The fit's `parameters`, then its fixed values, and then what follows from them."""
    table = pd.concat([_fitted_rows(fit, parameters), _fixed_rows(fit)])
    table["meaning"] = [_meaning(name, fit) for name in table["parameter"]]
    table = for_manuscript(pd.concat([table, _following_rows(fit)]).assign(model=fit.name))
    return table.assign(quote=Quote.NOTHING) if fit.fails_checks else table
