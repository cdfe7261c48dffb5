"""Fit predator-prey models to short, noisy time series. docs/python.md lists what is public."""

import importlib
from typing import TYPE_CHECKING, Any

from predprey.version import VERSION

if TYPE_CHECKING:
    from predprey.api.compare import compare
    from predprey.api.comparison import Comparison
    from predprey.api.fit import fit
    from predprey.api.fit_result import Fit
    from predprey.api.load import load
    from predprey.api.read_series import read_series
    from predprey.api.simulate import simulate
    from predprey.api.smooth import Smoothed, smooth
    from predprey.api.snakefile import snakefile
    from predprey.api.trials import trials

__all__ = [
    "Comparison",
    "Fit",
    "Smoothed",
    "compare",
    "fit",
    "load",
    "read_series",
    "simulate",
    "smooth",
    "snakefile",
    "trials",
]
__version__ = VERSION
_MODULES = {"Comparison": "comparison", "Fit": "fit_result", "Smoothed": "smooth"}


def __getattr__(name: str) -> Any:
    # Loaded on first use: importing numba takes a second that the workflow's planning need not pay.
    if name not in __all__:
        raise AttributeError(f"module 'predprey' has no attribute {name!r}")
    module = _MODULES.get(name, name)
    return getattr(importlib.import_module(f"predprey.api.{module}"), name)


def __dir__() -> list[str]:
    return __all__
