"""Each parameter's dimensions, inferred from the equations.

Terms that are added share their dimensions, and the argument of a function has none. In
logarithms these are linear equations, solved here for the parameters one at a time.
"""

from dataclasses import dataclass
from functools import cached_property, lru_cache

import numpy as np
import sympy

from predprey.models.by_run import shared_name
from predprey.models.model import LAG, TIME, Model, Split, parameter_symbol


@dataclass(frozen=True)
class Dimensions:
    """Parameter j has unit u to the power `powers[j, u] + coupling[j, :, u] @ parameters`.

    The units are time, then each species. The coupling serves terms like P**m, where the
    dimensions of one parameter depend on the value of another.
    """

    powers: np.ndarray
    coupling: np.ndarray
    exponents: frozenset[str]  # parameters that stand in the exponent of a power
    # Projects a change of the log units onto one that the free parameters can absorb. Adding two
    # species, say, ties their units together.
    freedom: np.ndarray
    input_powers: np.ndarray  # by parameter and input; the inputs keep their units

    @cached_property
    def typical_powers(self) -> np.ndarray:
        """With every exponent at 1."""
        return self.powers + self.coupling.sum(axis=1)

    @cached_property
    def is_coupled(self) -> bool:
        return bool(self.coupling.any())


def _dimension(
    node: sympy.Expr, units: dict[sympy.Symbol, sympy.Expr], zeros: list[sympy.Expr]
) -> sympy.Expr:
    """The log-dimension of `node`; what must vanish for it to make sense goes into `zeros`."""
    if node.is_number or node.is_Symbol:
        return units.get(node, sympy.S.Zero)
    # Zero has every dimension, as in max(N - R, 0).
    parts = [_dimension(argument, units, zeros) for argument in node.args if argument != 0]
    if node.func == LAG:
        zeros.append(parts[1] - units[TIME])
        return parts[0]
    if node.is_Mul:
        return sympy.Add(*parts)
    if node.is_Pow:
        zeros.append(parts[1])
        return parts[0] * sympy.nsimplify(node.exp, rational=True)
    if isinstance(node, sympy.Add | sympy.Min | sympy.Max | sympy.Abs):
        zeros.extend(part - parts[0] for part in parts[1:])
        return parts[0]
    zeros.extend(parts)
    return sympy.S.Zero


def _solve(
    zeros: list[sympy.Expr], unknowns: list[sympy.Symbol]
) -> tuple[dict[sympy.Symbol, sympy.Expr], list[sympy.Expr]]:
    """The unknowns in terms of the units, and what must then vanish among the units alone."""
    solution = {unknown: unknown for unknown in unknowns}
    ties = []
    for zero in zeros:
        rest = sympy.expand(zero.xreplace(solution))
        present = [unknown for unknown in unknowns if rest.has(unknown)]
        if not present:
            ties.append(sympy.cancel(rest))
            continue
        pivot = min(present, key=lambda unknown: not rest.diff(unknown).is_number)
        value = sympy.cancel(-rest.xreplace({pivot: 0}) / rest.diff(pivot))
        solution = {key: known.xreplace({pivot: value}) for key, known in solution.items()}
    undetermined = dict.fromkeys(unknowns, sympy.S.Zero)
    return {key: known.xreplace(undetermined) for key, known in solution.items()}, ties


def _freedom(ties: list[sympy.Expr], units: list[sympy.Symbol]) -> np.ndarray:
    identity = np.eye(len(units))
    rows = []
    for tie in ties:
        row = [sympy.sympify(tie).diff(unit) for unit in units]
        if all(x.is_number for x in row):
            rows.append(np.array(row, dtype=float))
        else:
            rows.extend(identity[[x != 0 for x in row]])
    matrix = np.array(rows).reshape(-1, len(units))
    return identity - np.linalg.pinv(matrix) @ matrix if matrix.any() else identity


def _of_split(model: Model, split: Split) -> Dimensions:
    """A parameter that all runs share has no single unit if its exponent differs between them."""
    shared = infer_dimensions(split.shared)
    sources = [split.shared.parameters.index(shared_name(name)) for name in model.parameters]
    shares = [
        [
            1.0 if run is None else 1 / sources.count(source) if own is None else float(own == run)
            for run, source in zip(split.runs, sources, strict=True)
        ]
        for own in split.runs
    ]
    coupling = shared.coupling[np.ix_(sources, sources)] * np.array(shares)[:, :, None]
    is_shared = np.array([run is None for run in split.runs])
    marks = len(model.inputs) - len(split.shared.inputs)
    return Dimensions(
        shared.powers[sources],
        coupling,
        frozenset(x for x in model.parameters if shared_name(x) in shared.exponents),
        shared.freedom * (not coupling[np.ix_(is_shared, ~is_shared)].any()),
        np.pad(shared.input_powers[sources], ((0, 0), (0, marks))),
    )


@lru_cache(maxsize=128)
def infer_dimensions(model: Model) -> Dimensions:
    if model.split:
        return _of_split(model, model.split)
    parameters = model.parameter_symbols
    fixed = {parameter_symbol(name): value for name, value in model.fixed.items()}
    inputs, own = [*map(parameter_symbol, model.inputs)], 1 + len(model.species)
    bases = [TIME, *model.species_symbols, *inputs]
    units = {symbol: sympy.Dummy() for symbol in [*bases, *parameters, *fixed]}
    zeros: list[sympy.Expr] = []
    for species, equation in zip(model.species_symbols, model.equations, strict=True):
        if equation != 0:
            zeros.append(_dimension(equation, units, zeros) - units[species] + units[TIME])
    for formula, column in zip(model.observe.values(), model.columns, strict=False):
        own_unit = units[model.species_symbols[column.species]]
        zeros.append(_dimension(formula, units, zeros) - own_unit)
    solution, ties = _solve(zeros, [units[symbol] for symbol in [*parameters, *fixed]])

    # Powers are linearised around exponents of 1, which is exact for P**m and its like.
    ones = dict.fromkeys([*bases, *parameters], 1) | fixed
    powers = np.zeros((len(parameters), len(bases)))
    coupling = np.zeros((len(parameters), len(parameters), len(bases)))
    for j, u in np.ndindex(powers.shape):
        power = sympy.cancel(solution[units[parameters[j]]].diff(units[bases[u]]))
        values = [term.xreplace(ones) for term in (power, *map(power.diff, parameters))]
        if power.has(*bases) or not all(power.diff(x).is_number for x in parameters):
            ties.append(units[bases[u]])
        if all(sympy.sympify(value).is_finite for value in values):
            coupling[j, :, u] = values[1:]
            powers[j, u] = float(values[0]) - coupling[j, :, u].sum()
    ties += [solution[units[symbol]] for symbol in fixed]
    in_exponents = {
        symbol.name
        for equation in model.equations
        for power in equation.atoms(sympy.Pow)
        for symbol in power.exp.free_symbols
    }
    return Dimensions(
        powers[:, :own],
        coupling[:, :, :own],
        frozenset(in_exponents),
        _freedom([tie.xreplace(fixed) for tie in ties], [units[x] for x in bases[:own]]),
        powers[:, own:],
    )
