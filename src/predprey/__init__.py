"""Fit predator-prey models to short, noisy time series. docs/python.md lists what is public."""

from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from predprey.cli.api import Fit, Smoothed, fit, read_series, simulate, smooth

__all__ = ["Fit", "Smoothed", "fit", "read_series", "simulate", "smooth"]
__version__ = "0.1.0"


def __getattr__(name: str) -> Any:
    # Loaded on first use: importing numba takes a second that the workflow's planning need not pay.
    if name not in __all__:
        raise AttributeError(f"module 'predprey' has no attribute {name!r}")
    from predprey.cli import api

    return getattr(api, name)


def __dir__() -> list[str]:
    return __all__
