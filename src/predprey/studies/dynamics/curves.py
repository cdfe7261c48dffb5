"""Curves that the equations define: equilibria under enrichment, growth alone, and isoclines."""

import itertools

import numpy as np
import pandas as pd
from scipy.optimize import brentq

from predprey.dynamics.equilibrium import find_equilibria
from predprey.kernels.solve import rates_and_jacobians
from predprey.studies.dynamics.cases import DynamicsCase, Tables, grid

CHAIN_POINTS, GROWTH_POINTS, ISOCLINE_POINTS = 80, 240, 60
UNMOVED = 1e-7  # in logs; Newton's method is accurate to less
ABSENT = -200.0  # the log abundance of a species that is left out
_SEARCHED = np.linspace(-15, 15, 601)  # logs, around the start, in which equilibria are sought


def _trend(abundances: np.ndarray) -> str:
    """Such as "rises, then falls", over the points that have an equilibrium."""
    steps = np.diff(np.log(abundances[np.isfinite(abundances)]))
    moves = ("rises" if step > 0 else "falls" for step in steps if abs(step) > UNMOVED)
    words = ", then ".join(word for word, _ in itertools.groupby(moves))
    return words or ("stays" if len(steps) else "has no equilibrium")


def food_chain(case: DynamicsCase) -> Tables:
    x, names = case.axis("x", CHAIN_POINTS), case.model.species
    abundances, eigenvalue = find_equilibria(case.model, case.rows(x=x), case.start)
    curves = pd.concat(
        pd.DataFrame({"x": x, "species": name, "equilibrium": own, "eigenvalue": eigenvalue.real})
        for name, own in zip(names, abundances.T, strict=True)
    )
    trends = "; ".join(f"{x} {_trend(own)}" for x, own in zip(names, abundances.T, strict=True))
    return {"food_chains": curves, "chain_trends": pd.DataFrame({"trends": [trends]})}


def _growth_alone(case: DynamicsCase, abundances: np.ndarray) -> np.ndarray:
    logs = np.full((len(abundances), len(case.start)), ABSENT)
    logs[:, 0] = np.log(abundances)
    return rates_and_jacobians(case.model, np.tile(case.values, (len(logs), 1)), logs)[0][:, 0]


def growth_curve(case: DynamicsCase) -> Tables:
    """Up to a fifth beyond the highest equilibrium, or beyond the start if there is none."""
    searched = case.start[0] * np.exp(_SEARCHED)
    rates = _growth_alone(case, searched)
    before = np.flatnonzero(np.isfinite(np.diff(rates)) & ((rates[:-1] > 0) != (rates[1:] > 0)))
    roots = [
        brentq(lambda x: _growth_alone(case, np.array([x]))[0], *searched[i : i + 2])
        for i in before
    ]
    x = np.linspace(0, 1.2 * max(roots, default=case.start[0]), GROWTH_POINTS + 1)[1:]
    equilibria = [*zip(roots, rates[before] > 0, strict=True)]
    # With an inflow, growth per capita has no limit toward zero, which is then no equilibrium.
    if abs(_growth_alone(case, np.exp([ABSENT / 2]))[0]) < np.exp(-ABSENT / 4):
        equilibria.insert(0, (0.0, rates[0] < 0))
    curve = pd.DataFrame({"x": x, "rate": _growth_alone(case, x), "x_name": case.model.species[0]})
    return {
        "growth_curves": curve,
        "lone_equilibria": pd.DataFrame(equilibria, columns=["x", "is_stable"]),
    }


def isoclines(case: DynamicsCase) -> Tables:
    """The predator's per-capita rate on a grid, which is zero along its isocline."""
    assert case.levels is not None
    rows = case.rows(x=np.array(case.levels))
    equilibria = find_equilibria(case.model, rows, case.start).abundances
    window = case.window or 2 * np.nanmax([case.start, *equilibria], axis=0)
    shares = np.linspace(1e-3, 1, ISOCLINE_POINTS) ** 2  # closer near the origin, where they bend
    x, y = grid(*(shares * end for end in window))
    logs, parts = np.log(np.column_stack([x, y])), []
    for level, values in zip(case.levels, rows, strict=True):
        rates = rates_and_jacobians(case.model, np.tile(values, (len(x), 1)), logs)[0]
        parts.append(pd.DataFrame({"level": level, "x": x, "y": y, "predator_rate": rates[:, 1]}))
    names = dict(zip(["prey_name", "predator_name"], case.model.species, strict=True))
    return {"isoclines": pd.concat(parts).assign(**names)}
