"""The small pieces of which the sentences of a verdict are made."""

import math
from collections.abc import Callable, Sequence

from predprey.analysis.result.verdicts import Exponent
from predprey.report.page import listed, number
from predprey.report.style import Titles

WITHOUT_QUICK = "run again without --quick."
PROVISIONAL = f"This verdict is provisional, since few or no data were simulated: {WITHOUT_QUICK}"
NOT_DETERMINED = "not determined"


def plural(noun: str, count: float) -> str:
    return noun if count == 1 else f"{noun}s"


def named(names: Sequence[str], titles: Titles, noun: str = "model") -> str:
    """Such as "the Prey-dependent and Ratio-dependent models"."""
    return f"the {listed(titles[name] for name in names)} {plural(noun, len(names))}"


def quoted(labels: Sequence[str]) -> str:
    """The user's own labels, each in quotation marks."""
    return listed(f"“{label}”" for label in labels)


def rough(value: float) -> str:
    """With two significant digits."""
    return number(float(f"{value:.2g}"))


def p_in_words(p_value: float) -> str:
    return "p under 0.001" if p_value < 0.001 else f"p = {p_value:.2g}"


def limits_in_words(low: float, high: float, shown: Callable[[float], str] = number) -> str:
    """Such as "0.2 to 0.7" or "at least 0.2". A limit is NaN where the data set none."""
    if math.isnan(low) and math.isnan(high):
        return NOT_DETERMINED
    if math.isnan(low):
        return f"at most {shown(high)}"
    if math.isnan(high):
        return f"at least {shown(low)}"
    return f"{shown(low)} to {shown(high)}"


def exponent_in_words(exponent: Exponent) -> str:
    """Such as "m is 0.5 (0.35 to 0.65)". With an open limit the estimate is left out, since it may
    be the edge of the search."""
    name, estimate, low, high = exponent
    scale = max((abs(x) for x in (estimate, low, high) if not math.isnan(x)), default=1)
    digits = 2 - math.floor(math.log10(scale or 1)) - (scale < 1)

    def shown(limit: float) -> str:
        """Never as a whole number that it is not, since the rivals lie at those."""
        needed = digits
        while round(limit, needed) % 1 == 0 != round(limit, needed + 2) % 1:
            needed += 1
        return f"{round(limit, needed):g}".replace("-", "\N{MINUS SIGN}")

    if math.isnan(high) and low == 0:  # "at least 0" would say nothing
        return f"{name} is {NOT_DETERMINED}"
    limits = limits_in_words(low, high, shown)
    if math.isnan(low + high):
        return f"{name} is {limits}"
    return f"{name} is {number(round(estimate, digits))} ({limits})"
