"""Lognormal errors with a size for each species."""

from predprey.fitting.errors.filter_law import FilterLaw
from predprey.fitting.errors.shared import weigh_lognormal

LAW = FilterLaw(weigh_lognormal, True, "lognormal, with a size for each species")
