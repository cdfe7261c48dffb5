"""A reported fit's parameters, and its table for a manuscript: what was fitted, what was fixed and
what follows."""

import pandas as pd

from predprey.analysis.estimates import for_manuscript, with_tested_interval
from predprey.analysis.quantities import fixed_combinations
from predprey.analysis.result.rows import Origin, Quote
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


def _meaning_in_model(name: str, fit: ReportedFit) -> str:
    """It names a mechanism that changes the meaning, and that has most of the weight."""
    meaning, (part, *others) = fit.model.meaning.get(shared_name(name), ""), fit.parts_of(name)
    if part.mechanism and not others and name in part.component.redefined:
        return f"{meaning or 'its value'}, in the model with {part.mechanism.title}"
    return meaning


def parameter_table(fit: ReportedFit) -> pd.DataFrame:
    """A row for each free unknown. Intervals come from the posterior, but m has the verdict's."""
    level = fit.question.options.level
    table = fit.posterior.table(level)
    if fit.interference:
        table = with_tested_interval(table, fit.interference, level)
    table = with_priors(table, fit.fitted, fit.question.rng("priors", fit.name))
    table = table.assign(
        model=fit.name,
        meaning=[_meaning_in_model(name, fit) for name in table.index],
        unit=[fit.units.of(name, fit.fixed) for name in table.index],
    )
    return (table if fit.is_quotable else table.assign(quote=Quote.NOTHING)).reset_index()


def _meaning(name: str, fit: ReportedFit) -> str:
    kind, _, species = name.removesuffix("]").partition("[")
    if kind in _NOISES:
        meaning = f"{_NOISES[kind]} of {species}" if species else _NOISES[kind]
        is_extra = kind == OBSERVATION_CV and fit.fitted.task.law.adds_scatter
        return f"{meaning}, beyond Poisson's" if is_extra else meaning
    if kind in fit.model.initial_names:
        return f"abundance of {kind[:-1]} at the start"
    return _meaning_in_model(name, fit)


def _meaningless(fit: ReportedFit) -> set[str]:
    """The counting error of a species that was never counted, and noises that only pool others."""
    task = fit.fitted.task
    cvs = zip(column_cvs(task.model), task.series.is_never_counted, strict=True)
    return {cv for cv, is_uncounted in cvs if is_uncounted} | task.noises.pooled.keys()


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
    fitted = parameters[~parameters["parameter"].isin(_meaningless(fit))].assign(kind=Origin.FITTED)
    table = pd.concat([fitted, _fixed_rows(fit)])
    table["meaning"] = [_meaning(name, fit) for name in table["parameter"]]
    table = for_manuscript(pd.concat([table, _following_rows(fit)]).assign(model=fit.name))
    return table if fit.is_quotable else table.assign(quote=Quote.NOTHING)
