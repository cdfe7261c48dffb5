"""What ecologists derive from the parameters: the equilibrium, its cycles and the most eaten."""

import math
from collections.abc import Iterator, Mapping
from typing import NamedTuple

import numpy as np
import pandas as pd

from predprey.analysis.treatments import Treatment
from predprey.analysis.units import NO_UNIT, Units
from predprey.dynamics.equilibrium import Equilibria, find_equilibria
from predprey.inference.limits import Limits
from predprey.inference.posterior import what_to_quote

PERIOD, DAMPING, GREATEST_FEEDING = "period", "damping", "greatest_feeding"
# A quantity whose ranks follow a parameter's this closely is as undetermined as that parameter.
CLOSE_CORRELATION = 0.9
PREY_FACTORS = np.geomspace(1e-3, 1e15, 181)  # times the most seen, where the most eaten is sought
LEVELLED_OFF = 1.001  # the greatest rise over the last tenfold of those


class Quantity(NamedTuple):
    name: str
    meaning: str
    unit: str
    values: np.ndarray  # for the best fit and each draw; NaN where there is none


def equilibria_of(treatment: Treatment) -> Equilibria | None:
    model, near = treatment.model, treatment.abundances.median().fillna(1.0).to_numpy()
    if not model.is_autonomous:
        return None
    return find_equilibria(model, treatment.drawn.values.to_numpy(), near)


def _of_equilibrium(treatment: Treatment, units: Units) -> Iterator[Quantity]:
    if not (found := equilibria_of(treatment)):
        return
    is_uncounted = treatment.fitted.task.by_species.is_never_counted
    for i in np.flatnonzero(~is_uncounted):
        name, unit = treatment.model.species[i], str(units.species[i])
        yield Quantity(f"{name}*", f"equilibrium of {name}", unit, found.abundances[:, i])
    with np.errstate(divide="ignore", invalid="ignore"):
        period = 2 * np.pi / found.eigenvalue.imag
        damping = 0.0 - found.eigenvalue.real / found.eigenvalue.imag
    if np.isfinite(period[0]):
        yield Quantity(
            PERIOD, "period of small cycles about the equilibrium", str(units.time), period
        )
        yield Quantity(DAMPING, "damping of small cycles (negative if they grow)", NO_UNIT, damping)


def _of_response(treatment: Treatment, units: Units) -> Iterator[Quantity]:
    if not (response := treatment.response):
        return
    prey = treatment.model.species[response.prey]
    plenty = treatment.abundances[prey].max() * PREY_FACTORS
    eaten = np.nan_to_num(treatment.evaluated(response.formula, {prey: plenty}))
    most = np.where(eaten[:, -1] > LEVELLED_OFF * eaten[:, -11], math.inf, eaten.max(axis=1))
    if np.isfinite(most[0]):
        unit = units.of_intake(response.prey, response.predator)
        yield Quantity(GREATEST_FEEDING, "greatest feeding rate of one predator", unit, most)


def _limits(
    treatment: Treatment, values: np.ndarray, of_parameters: Mapping[str, Limits]
) -> Limits:
    """A limit is open if it is infinite, or follows from a parameter's that is."""
    ends = np.array(treatment.drawn.band(values)[1:])
    ranks, own = treatment.drawn.values.rank(), pd.Series(values).rank()
    for name in ranks.columns[ranks.nunique() > 1] if own.nunique() > 1 else ():
        limits = of_parameters.get(f"{name}[{treatment.label}]") or of_parameters.get(name)
        if limits and abs(correlation := own.corr(ranks[name])) > CLOSE_CORRELATION:
            ends[np.isnan(limits)[:: 1 if correlation > 0 else -1]] = math.nan
    return Limits(*np.where(np.isfinite(ends), ends, math.nan).tolist())


def derived_rows(
    treatment: Treatment, units: Units, of_parameters: Mapping[str, Limits]
) -> Iterator[dict[str, object]]:
    """`share` is that of the posterior in which the quantity exists and is finite. For the
    damping, `unstable` is the share in which it is under 0."""
    for name, meaning, unit, values in (
        *_of_equilibrium(treatment, units),
        *_of_response(treatment, units),
    ):
        draws = values[treatment.drawn.optima == 0]
        if math.isnan(values[0]) or np.isnan(draws).all():
            continue
        limits = _limits(treatment, values, of_parameters)
        yield {
            "parameter": f"{name}[{treatment.label}]" if treatment.label else name,
            **{"meaning": meaning, "unit": unit, "estimate": values[0], **limits._asdict()},
            "median": np.nanquantile(draws, 0.5, method="inverted_cdf"),
            "level": treatment.drawn.level,
            "method": "posterior",
            "quote": what_to_quote(values[0], draws[~np.isnan(draws)], limits),
            "share": np.isfinite(draws).mean(),
            "unstable": (draws < 0).mean() if name == DAMPING else math.nan,
        }
