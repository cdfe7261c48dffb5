"""What ecologists derive from the parameters: the equilibrium, its cycles and the most eaten."""

import math
from collections.abc import Iterator, Mapping

import numpy as np

from predprey.analysis.quantities import Cells, Quantity, quantity_row
from predprey.analysis.series.treatments import Treatment
from predprey.analysis.units import NO_UNIT, Units
from predprey.dynamics.equilibrium import Equilibria, find_equilibria
from predprey.inference.limits import Limits

PERIOD, DAMPING, GREATEST_FEEDING = "period", "damping", "greatest_feeding"
PREY_FACTORS = np.geomspace(1e-3, 1e15, 181)  # times the most seen, where the most eaten is sought
LEVELLED_OFF = 1.001  # the greatest rise over the last tenfold of those


def equilibria_of(treatment: Treatment) -> Equilibria | None:
    """The equilibrium of each draw. There is none where the equations depend on the time, or where
    animals were taken out or put in."""
    model, near = treatment.model, treatment.abundances.median().fillna(1.0).to_numpy()
    runs = treatment.fitted.task.series.runs
    if not model.is_autonomous or any(runs[i].experiment.has_transfers for i in treatment.runs):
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


def derived_rows(
    treatment: Treatment, units: Units, of_parameters: Mapping[str, Limits]
) -> Iterator[Cells]:
    """The equilibrium, its period and damping, and the greatest feeding rate, each with its
    interval. For the damping, `unstable` is the share of the posterior in which it is under 0."""
    label, drawn = treatment.label, treatment.drawn
    limits = {name.removesuffix(f"[{label}]"): ends for name, ends in of_parameters.items()}
    for quantity in (*_of_equilibrium(treatment, units), *_of_response(treatment, units)):
        draws = quantity.values[drawn.optima == 0]
        if math.isnan(quantity.values[0]) or np.isnan(draws).all():
            continue
        yield quantity_row(drawn, quantity, limits) | {
            "parameter": f"{quantity.name}[{label}]" if label else quantity.name,
            "unstable": (draws < 0).mean() if quantity.name == DAMPING else math.nan,
        }
