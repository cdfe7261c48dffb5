"""A value that follows from a fit's parameters, with its interval. And the combinations that the
data fix, where they do not fix the parameters themselves."""

import itertools
import math
from collections.abc import Iterator, Mapping
from dataclasses import replace
from typing import NamedTuple

import numpy as np
import pandas as pd

from predprey.analysis.units import Units
from predprey.inference.drawn import AT_EDGE, Drawn
from predprey.inference.intervals import POSTERIOR, WITH_PROFILE, Intervals, what_to_quote
from predprey.inference.limits import DEFAULT_LEVEL, Limits
from predprey.models.by_run import shared_name

# A quantity whose ranks follow a parameter's this closely is as undetermined as that parameter.
CLOSE_CORRELATION = 0.9
MOST_COMBINATIONS = 3
Cells = dict[str, object]  # of one row of the table of estimates


class Quantity(NamedTuple):
    """Something that follows from a fit's parameters, such as the period of its cycles."""

    name: str
    meaning: str
    unit: str
    values: np.ndarray  # for each row of a `Drawn`; NaN where there is none
    may_not_exist: bool = True  # or else NaN only marks a fit in which it has another meaning


def _limits(drawn: Drawn, values: np.ndarray, of_parameters: Mapping[str, Limits]) -> Limits:
    """A limit is open if it is infinite, follows from one that is open in a parameter's posterior,
    or lies at the edge of the search and far from the posterior."""
    ends = np.array(drawn.band(values)[1:])
    central = replace(drawn, is_widened=False).band(values)[1:]
    for side, (end, typical) in enumerate(zip(ends, central, strict=True)):
        if end in values[drawn.optima == AT_EDGE] and not Limits(end, float(typical)).are_close:
            ends[side] = math.nan
    is_draw = drawn.optima >= 0
    ranks = pd.Series(values[is_draw]).rank()
    for name, limits in of_parameters.items() if ranks.nunique() > 1 else ():
        if math.isnan(limits.low + limits.high) and name in drawn.values:
            correlation = ranks.corr(pd.Series(drawn.values[name].to_numpy()[is_draw]).rank())
            if abs(correlation) > CLOSE_CORRELATION:
                ends[np.isnan(limits)[:: 1 if correlation > 0 else -1]] = math.nan
    return Limits(*np.where(np.isfinite(ends), ends, math.nan).tolist())


def _by_default(drawn: Drawn) -> Drawn:
    return replace(drawn, level=DEFAULT_LEVEL, is_widened=True)


def quantity_row(drawn: Drawn, quantity: Quantity, of_parameters: Mapping[str, Limits]) -> Cells:
    """A quantity's estimate and interval, by the parameters' rules (inference/intervals.py).

    `of_parameters` are the limits of the parameters' posterior. The row's `share` is that of the
    posterior in which the quantity exists and is finite.
    """
    values, draws = quantity.values, quantity.values[drawn.optima == 0]
    estimate = float(drawn.estimate(values))
    limits = usual = _limits(_by_default(drawn), values, of_parameters)
    drawn = drawn if usual.are_close else replace(drawn, is_widened=True)
    if (drawn.level, drawn.is_widened) != (DEFAULT_LEVEL, True):
        limits = _limits(drawn, values, of_parameters)
    return {
        "parameter": quantity.name,
        "meaning": quantity.meaning,
        "unit": quantity.unit,
        "estimate": estimate,
        **limits._asdict(),
        "median": np.nanquantile(draws, 0.5, method="inverted_cdf"),
        "level": drawn.level,
        "method": WITH_PROFILE if drawn.is_widened else POSTERIOR,
        "quote": what_to_quote(estimate, draws[~np.isnan(draws)], usual),
        "share": np.isfinite(draws).mean() if quantity.may_not_exist else 1.0,
    }


def _are_of_one_run(first: str, second: str) -> bool:
    labels = {name.partition("[")[2] for name in (first, second)}
    return len(labels - {""}) <= 1


def _forms(first: str, second: str, drawn: Drawn) -> Iterator[tuple[str, int, np.ndarray]]:
    """Each one's name, the power of the second in its unit, and its values."""
    x, y = drawn.values[first].to_numpy(), drawn.values[second].to_numpy()
    with np.errstate(divide="ignore", invalid="ignore"):
        forms = [(f"{first} × {second}", 1, x * y), (f"{first} / {second}", -1, x / y)]
    yield from forms
    yield f"{first} + {second}", 0, x + y
    if np.nanmedian(x - y) < 0:
        first, second, x, y = second, first, y, x
    yield f"{first} − {second}", 0, x - y


def fixed_combinations(
    drawn: Drawn, intervals: Intervals, units: Units, fixed: Mapping[str, float]
) -> list[Cells]:
    """The products, ratios, sums and differences of two parameters that the data fix, though they
    fix neither of the two. Each pair gives its narrowest, and the narrowest pairs are returned."""
    usual, of_parameters = _by_default(drawn), intervals.central(DEFAULT_LEVEL)
    loose = [name for name, limits in intervals.limits(None).items() if not limits.are_close]
    loose = [name for name in loose if shared_name(name) in units.model.parameters]
    loose = [name for name in loose if shared_name(name) not in units.exponents]
    found: list[tuple[float, Quantity]] = []
    for first, second in (x for x in itertools.combinations(loose, 2) if _are_of_one_run(*x)):
        meaning, spans = f"fixed by the data, though {first} and {second} are not", []
        for name, power, values in _forms(first, second, drawn):
            _, low, high = usual.band(values)
            if not (low > 0 and Limits(float(low), float(high)).are_close):
                continue
            can_be_added = units.of(first, fixed) == units.of(second, fixed)
            if (power or can_be_added) and _limits(usual, values, of_parameters).are_close:
                unit = units.of_product({first: 1, second: power}, fixed)
                spans.append((float(high / low), Quantity(name, meaning, unit, values, False)))
        found += sorted(spans, key=lambda pair: pair[0])[:1]
    narrowest = sorted(found, key=lambda pair: pair[0])[:MOST_COMBINATIONS]
    return [quantity_row(drawn, quantity, of_parameters) for _, quantity in narrowest]
