"""The table of estimates for a manuscript: what was fitted, what was fixed and what follows."""

import math
from collections.abc import Iterator, Mapping, Sequence

import pandas as pd

from predprey.analysis.derived import derived_rows
from predprey.analysis.parameters import fixed_values
from predprey.analysis.quantities import fixed_combinations
from predprey.analysis.treatments import Treatment
from predprey.analysis.units import Units
from predprey.analysis.verdict import Verdict
from predprey.fitting.errors.noises import OBSERVATION_CV, PROCESS_NOISE, column_cvs
from predprey.inference.drawn import Drawn
from predprey.inference.limits import DEFAULT_LEVEL
from predprey.inference.posterior import Posterior
from predprey.models.by_run import shared_name
from predprey.models.model import Model

FITTED, FIXED, DERIVED, WITH_MECHANISMS = "fitted", "fixed", "derived", "with mechanisms"
COMBINED = "combined"  # of parameters that the data do not fix one by one
COLUMNS = [
    *("model", "kind", "parameter", "meaning", "unit", "estimate", "low", "high", "median"),
    *("level", "method", "quote", "prior_low", "prior_high", "share", "unstable"),
]
_NOISES = {
    PROCESS_NOISE: "random variation in growth",
    OBSERVATION_CV: "relative error of a count",
}


def _meaning(name: str, model: Model, verdict: Verdict) -> str:
    kind, _, species = name.removesuffix("]").partition("[")
    if kind in _NOISES:
        is_extra = kind == OBSERVATION_CV and verdict.contest.law.adds_scatter
        own = f" of {species}" if species else ""
        return _NOISES[kind] + own + (", beyond Poisson's" if is_extra else "")
    if kind in model.initial_names:
        return f"abundance of {kind[:-1]} at the start"
    return model.meaning.get(shared_name(name), "")


def _meaningless(verdict: Verdict, name: str) -> set[str]:
    """The counting error of a species that was never counted, and noises that only pool others."""
    task = verdict.contest.filtered[name].task
    cvs = zip(column_cvs(task.model), task.series.is_never_counted, strict=True)
    return {cv for cv, is_uncounted in cvs if is_uncounted} | task.noises.pooled.keys()


def _fitted_rows(verdict: Verdict, name: str) -> Iterator[pd.DataFrame]:
    """The verdict's m may be that of a fit with a mechanism. The other estimates only go with the
    plain fit's own, so each has a row."""
    rows = verdict.parameters[verdict.parameters["model"] == name].assign(kind=FITTED)
    rows = rows[~rows["parameter"].isin(_meaningless(verdict, name))]
    is_tested, structures = rows["method"] == "test", verdict.mechanisms.dropna(subset="aicc")
    widened, values = rows[is_tested].assign(kind=WITH_MECHANISMS), ["estimate", "low", "high"]
    widened["estimate"] = verdict.interference.estimate if verdict.interference else math.nan
    rows.loc[is_tested, values] = structures.iloc[0][values].to_numpy(float)
    rows.loc[is_tested & rows["low"].notna() & rows["high"].notna(), "quote"] = "estimate"
    yield rows
    if len(structures) > 1:
        yield widened.assign(median=math.nan)


def without_loose_estimates(table: pd.DataFrame) -> pd.DataFrame:
    """Where the data do not fix a value, its best fit is an accident and its median the prior's."""
    is_loose = table["quote"].eq("limit")
    return table.assign(**{x: table[x].mask(is_loose) for x in ("estimate", "median")})


def following(
    posterior: Posterior, drawn: Drawn, treatments: Sequence[Treatment], units: Units
) -> pd.DataFrame:
    """The rows of what follows from the parameters."""
    fixed, central = fixed_values(posterior.chains.fitted), posterior.central(DEFAULT_LEVEL)
    rows = [row | {"kind": COMBINED} for row in fixed_combinations(drawn, posterior, units, fixed)]
    for treatment in treatments:
        rows += [row | {"kind": DERIVED} for row in derived_rows(treatment, units, central)]
    return pd.DataFrame(rows, columns=COLUMNS)


def _of_model(
    verdict: Verdict, name: str, drawn: Drawn, treatments: Sequence[Treatment]
) -> pd.DataFrame:
    question, fixed = verdict.contest.question, fixed_values(verdict.contest.filtered[name])
    model = question.all_models[name]
    units, given = Units.of_case(model, question.case), [*_fitted_rows(verdict, name)]
    held = [
        {"kind": FIXED, "parameter": x, "unit": units.of(x, fixed), "estimate": value}
        for x, value in fixed.items()
        if x not in _meaningless(verdict, name)
    ]
    table = pd.concat([pd.concat(given).sort_index(kind="stable"), pd.DataFrame(held)])
    table["meaning"] = [_meaning(x, model, verdict) for x in table["parameter"]]
    posterior = verdict.contest.posteriors[name]
    table = pd.concat([table, following(posterior, drawn, treatments, units)])
    table = without_loose_estimates(table.assign(model=name).reset_index(drop=True))
    return table.assign(quote="nothing") if verdict.resemblance.fails(name) else table


def estimate_table(
    verdict: Verdict, drawn: Mapping[str, Drawn], treatments: Mapping[str, Sequence[Treatment]]
) -> pd.DataFrame:
    """The featured model comes first."""
    names = sorted(verdict.contest.posteriors, key=lambda name: name != verdict.featured)
    parts = [_of_model(verdict, name, drawn[name], treatments[name]) for name in names]
    return pd.concat(parts or [pd.DataFrame()]).reindex(columns=COLUMNS)
