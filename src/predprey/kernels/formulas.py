"""The formulas of a model's generated functions, in the symbols of their arguments.

A delay is stood in for by two stages, a Pade approximation of order (1, 2). With s = T d/dt, they
are v and s v in (1 + 2 s / 3 + s^2 / 6) v = x. The lagged x is then (1 + b1 s + b2 s^2) v, whose
terms match those of exp(-s tau / T) to the second order. T is tau, where b2 vanishes and the match
is to the third order. For a shorter tau it is a least time, so that the stages never get stiff. A
positive x is lagged by its logarithm, which is smoother and keeps it positive.
"""

import functools
from collections.abc import Sequence

import sympy

from predprey.kernels.layout import Layout
from predprey.models.model import TIME, Model, parameter_symbol

Symbols = Sequence[sympy.Symbol]


@functools.lru_cache(maxsize=4096)
def derivative(formula: sympy.Expr, symbol: sympy.Symbol) -> sympy.Expr:
    """A model's layouts share most of their derivatives."""
    return sympy.diff(formula, symbol)


class Formulas:
    """`x` are the abundances, `z` the variables and `p` the arguments."""

    def __init__(self, model: Model, layout: Layout, x: Symbols, z: Symbols, p: Symbols) -> None:
        self.model, self.layout, self.x, self.z, self.p = model, layout, x, z, p
        self.means, count = layout.means(model), layout.parameters(model)
        time, conditions = p[count], p[count + 1 :]
        theirs = [*model.species_symbols, *model.parameter_symbols, TIME]
        self.renaming = dict(zip(theirs, [*x, *p[: len(model.parameters)], time], strict=True))
        self.presences: Sequence[sympy.Expr] = [sympy.S.One] * len(x)
        if layout.driven:
            since, self.presences = conditions[0], conditions[1 : 1 + len(x)]
            *lines, self.shortest = conditions[1 + len(x) : -len(x)]
            self.added = conditions[-len(x) :]
            for name, value, slope in zip(model.inputs, lines[::2], lines[1::2], strict=True):
                self.renaming[parameter_symbol(name)] = value + slope * (time - since)

    def _own(self, formula: sympy.Expr) -> sympy.Expr:
        return formula.xreplace(self.renaming)

    def slope(self, formula: sympy.Expr, k: int) -> sympy.Expr:
        """By variable k."""
        if k < len(self.x):
            return self.x[k] * derivative(formula, self.x[k])
        return derivative(formula, self.z[k])

    def _jacobian(self, formulas: list[sympy.Expr]) -> sympy.Matrix:
        return sympy.Matrix(len(formulas), self.means, lambda i, k: self.slope(formulas[i], k))

    def _covariance(self) -> sympy.Matrix:
        n = self.means
        return sympy.Matrix(
            n, n, lambda i, k: self.z[n + max(i, k) * (max(i, k) + 1) // 2 + min(i, k)]
        )

    def _lower_triangle(self, matrix: sympy.Matrix) -> list[sympy.Expr]:
        return [matrix[i, k] for i in range(self.means) for k in range(i + 1)]

    def _propagated(self, jacobian: sympy.Matrix) -> list[sympy.Expr]:
        """The Jacobian times the propagator, column by column."""
        return [*(sympy.Matrix(self.means, self.means, self.z[self.means :]) * jacobian.T)]

    def _stage_input(self, lag: sympy.Expr) -> sympy.Expr:
        formula = self._own(lag.args[0])
        return sympy.log(formula) if self.model.is_surely_positive(lag.args[0]) else formula

    def _species_rates(self, earlier: dict[sympy.Expr, sympy.Expr]) -> list[sympy.Expr]:
        rates = zip(self.presences, self.model.per_capita_rates, strict=True)
        return [there * rate.xreplace(self.renaming | earlier) for there, rate in rates]

    def _mean_rates(self) -> list[sympy.Expr]:
        earlier, stage_rates = {}, []
        stages = iter(self.z[len(self.x) :])
        for lag in self.model.lags:
            level, slope, delay = next(stages), next(stages), self._own(lag.args[1])
            time = sympy.Max(delay, self.shortest)
            bend, share = 6 * (self._stage_input(lag) - level) - 4 * slope, delay / time
            value = level + (2 - 3 * share) / 3 * slope + (1 - share) * (1 - 3 * share) / 6 * bend
            is_log = self.model.is_surely_positive(lag.args[0])
            earlier[lag] = sympy.exp(value) if is_log else value
            stage_rates += [slope / time, bend / time]
        return self._species_rates(earlier) + stage_rates

    def rates(self) -> list[sympy.Expr]:
        """With a covariance, they are the extended filter's, with Ito's term in the logs' mean."""
        rates = self._mean_rates()
        if self.layout.propagator:
            return rates + self._propagated(self._jacobian(rates))
        if not self.layout.covariance:
            return rates
        jacobian, covariance = self._jacobian(rates), self._covariance()
        variances = [self.p[place] ** 2 for place in self.layout.process_noises]
        variances += [sympy.S.Zero] * (self.means - len(variances))
        spreading = jacobian * covariance + covariance * jacobian.T + sympy.diag(*variances)
        drifts = [rate - variance / 2 for rate, variance in zip(rates, variances, strict=True)]
        return drifts + self._lower_triangle(spreading)

    def history(self) -> list[sympy.Expr]:
        lags = self.model.lags
        rates = self._species_rates(dict(zip(lags, self.z[len(self.x) :], strict=True)))
        return rates + [self._own(lag.args[part]) for part in (0, 1) for lag in lags]

    def _after_jump(self, means: list[sympy.Expr]) -> list[sympy.Expr]:
        jacobian = self._jacobian(means)
        if self.layout.propagator:
            return means + self._propagated(jacobian)
        if self.layout.covariance:
            return means + self._lower_triangle(jacobian * self._covariance() * jacobian.T)
        return means

    def settled(self) -> list[sympy.Expr]:
        """The variables, with the stages as if nothing had ever changed."""
        stages = (x for lag in self.model.lags for x in (self._stage_input(lag), sympy.S.Zero))
        return self._after_jump([*map(sympy.log, self.x), *stages])

    def after_addition(self) -> list[sympy.Expr]:
        logs = [sympy.log(x + amount) for x, amount in zip(self.x, self.added, strict=True)]
        return self._after_jump([*logs, *self.z[len(logs) : self.means]])

    def view(self) -> list[sympy.Expr]:
        """For each column: the log that it measures. With a covariance, also that log's variance,
        and its covariance with each mean."""
        logs = [sympy.log(self._own(column.formula)) for column in self.model.columns]
        if not self.layout.covariance:
            return logs
        jacobian, found = self._jacobian(logs), []
        for c, log in enumerate(logs):
            links = jacobian[c, :] * self._covariance()
            found += [log, links.dot(jacobian[c, :]), *links]
        return found
