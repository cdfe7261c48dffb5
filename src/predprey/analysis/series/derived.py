"""What ecologists derive from the parameters: the equilibrium, its cycles and the most eaten."""

import math
from collections.abc import Iterator, Mapping
from dataclasses import replace

import numpy as np
import sympy

from predprey.analysis.quantities import Cells, Quantity, quantity_row
from predprey.analysis.series.treatments import Treatment, Variant
from predprey.analysis.units import NO_UNIT, Units, unit_text
from predprey.dynamics.equilibrium import Equilibria, find_equilibria
from predprey.inference.limits import Limits

PERIOD, DAMPING, GREATEST_FEEDING = "period", "damping", "greatest_feeding"
ATTACK_RATE = "attack_rate"
PREY_FACTORS = np.geomspace(1e-3, 1e15, 181)  # times the most seen, where the most eaten is sought
LEVELLED_OFF = 1.001  # the greatest rise over the last tenfold of those


def equilibria_of(treatment: Treatment) -> Equilibria | None:
    """The equilibrium of each draw. There is none where the equations depend on the time, or where
    animals were taken out or put in."""
    model, runs = treatment.model, treatment.fitted.task.series.runs
    if not model.is_autonomous or any(runs[i].experiment.has_transfers for i in treatment.runs):
        return None

    def of(variant: Variant) -> Equilibria:
        near = variant.abundances[[*variant.model.species]].median().fillna(1.0).to_numpy()
        found = find_equilibria(variant.model, variant.drawn.values.to_numpy(), near)
        abundances = found.abundances[:, : len(model.species)]
        abundances[:, model.columns[0].species] += variant.offsets
        return found._replace(abundances=abundances)

    return Equilibria(*map(np.concatenate, zip(*map(of, treatment.variants), strict=True)))


def _of_equilibrium(treatment: Treatment, units: Units) -> Iterator[Quantity]:
    if not (found := equilibria_of(treatment)):
        return
    is_uncounted = treatment.fitted.task.by_species.is_never_counted[: len(treatment.model.species)]
    for i in np.flatnonzero(~is_uncounted):
        name, unit = treatment.model.species[i], str(units.species[i])
        yield Quantity(f"{name}*", f"equilibrium of {name}", unit, found.abundances[:, i])
    with np.errstate(divide="ignore", invalid="ignore"):
        period = 2 * np.pi / found.eigenvalue.imag
        damping = 0.0 - found.eigenvalue.real / found.eigenvalue.imag
    if np.isfinite(treatment.drawn.estimate(period)):
        yield Quantity(
            PERIOD, "period of small cycles about the equilibrium", str(units.time), period
        )
        yield Quantity(DAMPING, "damping of small cycles (negative if they grow)", NO_UNIT, damping)


def _of_response(treatment: Treatment, units: Units) -> Iterator[Quantity]:
    if not (response := treatment.response):
        return
    prey = treatment.model.species[response.prey]
    plenty = treatment.abundances[prey].max() * PREY_FACTORS
    eaten = np.nan_to_num(treatment.eaten({prey: plenty}))
    most = np.where(eaten[:, -1] > LEVELLED_OFF * eaten[:, -11], math.inf, eaten.max(axis=1))
    if np.isfinite(treatment.drawn.estimate(most)):
        unit = units.of_intake(response.prey, response.predator)
        yield Quantity(GREATEST_FEEDING, "greatest feeding rate of one predator", unit, most)


def _usual_attack_rate(treatment: Treatment, units: Units) -> Iterator[Quantity]:
    """Where an exponent such as m sets the attack rate's unit, the data fix that rate poorly, and
    nobody can compare it. The slope of the response at the usual number of predators has the
    familiar unit. A variant whose response starts flat has none, and is left out."""
    response, model = treatment.response, treatment.model
    if not (response and units.exponents & {*model.parameters}):
        return
    prey, predator = model.species[response.prey], model.species[response.predator]
    few = treatment.abundances[prey].min() * np.array([1e-9, 1e-8])
    usual = treatment.abundances.median().to_dict() | {prey: few}

    def slopes_of(variant: Variant) -> np.ndarray:
        of_edible_prey = replace(variant, further_prey=sympy.S.Zero)
        slope, further_on = (of_edible_prey.eaten(usual) / few).T
        return np.where(np.isclose(slope, further_on, rtol=0.01, atol=0), slope, np.nan)

    slope = treatment.pooled(slopes_of)
    if np.isfinite(slope[treatment.drawn.optima == 0]).mean() > 0.5:
        meaning = f"attack rate at the median abundance of {predator}, {usual[predator]:.3g}"
        unit = unit_text([(units.species[response.predator], -1), (units.time, -1)])
        yield Quantity(ATTACK_RATE, meaning, unit, slope, may_not_exist=False)


def derived_rows(
    treatment: Treatment, units: Units, of_parameters: Mapping[str, Limits]
) -> Iterator[Cells]:
    """The equilibrium, its period and damping, and the greatest feeding rate, each with its
    interval. For the damping, `unstable` is the share of the posterior in which it is under 0."""
    label, drawn = treatment.label, treatment.drawn
    limits = {name.removesuffix(f"[{label}]"): ends for name, ends in of_parameters.items()}
    kinds = _of_equilibrium, _of_response, _usual_attack_rate
    for quantity in (x for of_kind in kinds for x in of_kind(treatment, units)):
        draws = quantity.values[drawn.optima == 0]
        if np.isnan(drawn.estimate(quantity.values)) or np.isnan(draws).all():
            continue
        yield quantity_row(drawn, quantity, limits) | {
            "parameter": f"{quantity.name}[{label}]" if label else quantity.name,
            "unstable": (draws < 0).mean() if quantity.name == DAMPING else math.nan,
        }
