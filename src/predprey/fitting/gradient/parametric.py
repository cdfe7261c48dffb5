"""Any two-species model with logistic prey, matched to slopes.

The delay tau is that of the model's own `lag`. In a model without one, the predator's whole
per-capita rate follows both abundances tau ago. The prey's crowding follows its own abundance one
prey delay ago.
"""

from collections.abc import Callable
from functools import cache
from typing import Any, NamedTuple

import numpy as np
import sympy
from scipy.optimize import least_squares

from predprey.fitting.bounds import build_space, to_values
from predprey.fitting.errors.noises import Noises
from predprey.fitting.gradient.target import Target
from predprey.models.model import LAG, Model, parameter_symbol, species_symbol, without_delays

SCREENED, STARTS = 200, 6
DELAY_STARTS = (0.02, 0.3, 0.6, 0.9)  # as shares of the longest delay
_STEP = 1e-6


class GradientFit(NamedTuple):
    wssr: float
    tau: float
    parameters: dict[str, float]


def check_model(model: Model) -> None:
    delays = {str(lag.args[1]) for lag in model.lags}
    others = (without_delays(rate).free_symbols for rate in model.per_capita_rates)
    is_one_tau = delays <= {"tau"} and not any(parameter_symbol("tau") in x for x in others)
    if model.observe or (model.lags and not is_one_tau):
        raise ValueError(
            f"Gradient matching needs each species counted as it is, and at most one delay, which "
            f"is called tau and stands only in lag(). {model.name} differs: rewrite it so, or "
            "remove it from models."
        )
    if len(model.species) == 2 and model.is_autonomous and {"r", "K"} <= set(model.parameters):
        r, capacity = map(parameter_symbol, "rK")
        rest = model.per_capita_rates[0] - r * (1 - model.species_symbols[0] / capacity)
        if not sympy.expand_mul(rest).has(r, capacity):
            return
    raise ValueError(
        f"Gradient matching needs two species, no t, and prey growth r * N * (1 - N / K) with r "
        f"and K free. {model.name} differs: rewrite it so, or remove it from models."
    )


@cache
def rate_functions(model: Model) -> list[Callable[..., Any]]:
    """Each species' per-capita rate, from both abundances now, both a delay ago, and then the
    parameters."""
    earlier = {x: species_symbol(f"{x} earlier") for x in model.species_symbols}
    prey, predator = (
        x.replace(LAG, lambda y, _: y.xreplace(earlier)) for x in model.per_capita_rates
    )
    delayed = prey, predator if model.lags else predator.xreplace(earlier)
    symbols = [*earlier, *earlier.values(), *model.parameter_symbols]
    # sympy's own stand-ins are numbered by the process's history, which would reorder the terms.
    plain = {x: sympy.Symbol(f"x{i:03}", **x.assumptions0) for i, x in enumerate(symbols)}
    rates = (rate.xreplace(plain) for rate in delayed)
    return [sympy.lambdify(list(plain.values()), rate, "numpy") for rate in rates]


def consumption(model: Model, parameters: dict[str, float], *levels: np.ndarray) -> np.ndarray:
    """The functional response: prey eaten by one predator in a unit of time."""
    rate = rate_functions(model)[0](
        *levels, *levels, *(parameters[name] for name in model.parameters)
    )
    return (parameters["r"] * (1 - levels[0] / parameters["K"]) - rate) * levels[0] / levels[1]


class _Search:
    """Its coordinates are those of the free parameters, then tau over the longest delay."""

    def __init__(self, model: Model, target: Target, has_delay: bool) -> None:
        known = target.growth._asdict() if target.growth else {}
        given = {name: (value, value) for name, value in known.items()}
        given |= dict.fromkeys(model.delay_parameters, (1.0, 1.0))  # it is the last coordinate
        self.model, self.target, self.longest = model, target, target.longest_delay * has_delay
        self.space = build_space(model, target.series, given, Noises(), np.zeros(0), {})
        self.free = self.space.high > self.space.low
        self.low = np.append(self.space.low[self.free], 0.0)
        self.high = np.append(self.space.high[self.free], 1.0)

    def values(self, point: np.ndarray) -> np.ndarray:
        x = self.space.low.copy()
        x[self.free] = point[:-1]
        return to_values(self.space, x)

    def residuals(self, points: np.ndarray) -> np.ndarray:
        target, (prey, predator) = self.target, rate_functions(self.model)
        with np.errstate(all="ignore"):
            values = np.array([self.values(point) for point in points]).T[:, :, None]
            r, capacity = (values[self.model.parameters.index(name)] for name in "rK")
            crowding = r * (target.levels[0] - target.earlier_prey) / capacity
            arguments = (*target.levels, *target.delayed(self.longest * points[:, -1:]), *values)
            rates = [prey(*arguments) + crowding, predator(*arguments)]
            errors = [(rates[i] - target.rates[i]) * target.weights[i] for i in range(2)]
        return np.nan_to_num(np.hstack(errors), nan=1e20).clip(-1e20, 1e20)

    def descend(self, start: np.ndarray, tolerance: float) -> tuple[float, np.ndarray]:
        def jacobian(point: np.ndarray) -> np.ndarray:
            rows = self.residuals(np.vstack([point, point + _STEP * np.eye(len(point))]))
            return (rows[1:] - rows[0]).T / _STEP

        found = least_squares(
            lambda point: self.residuals(point[None])[0],
            start.clip(self.low, self.high),
            jacobian,
            (self.low, self.high),
            ftol=tolerance,
            max_nfev=150,
        )
        return 2 * float(found.cost), found.x


def fit_parametric(
    model: Model, target: Target, rng: np.random.Generator, has_delay: bool = True
) -> GradientFit:
    search = _Search(model, target, has_delay)
    points = rng.uniform(search.low, search.high, (SCREENED, len(search.low)))
    ranked = points[np.argsort((search.residuals(points) ** 2).sum(axis=1))]
    # The best points of a screen lie in one dull basin, so some starts come from further down.
    starts = ranked[np.linspace(0, (SCREENED / 2) ** 0.5, STARTS).astype(int) ** 2]
    ends = [search.descend(start, 1e-4) for start in starts]
    best = min(ends, key=lambda end: end[0])[1]
    for share in DELAY_STARTS if search.longest else DELAY_STARTS[:1]:
        ends.append(search.descend(np.append(best[:-1], share), 1e-4))
    wssr, point = search.descend(min(ends, key=lambda end: end[0])[1], 1e-9)
    parameters = dict(zip(model.parameters, search.values(point).tolist(), strict=True))
    tau = round(float(point[-1]), 6) * search.longest
    return GradientFit(wssr, tau, parameters | dict.fromkeys(model.delay_parameters, tau))
