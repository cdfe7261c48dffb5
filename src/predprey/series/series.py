"""Times and abundances, checked before any compiled code sees them."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

AUTOCORRELATION_LIMIT = 0.5


@dataclass(frozen=True)
class Series:
    times: np.ndarray
    abundances: np.ndarray  # one row per time; NaN where a value is missing

    @property
    def logs(self) -> np.ndarray:
        return np.log(self.abundances)


def as_numbers(values: ArrayLike, name: str) -> np.ndarray:
    """A fresh array of floats, with masked entries as NaN."""
    try:
        kind = np.asarray(values).dtype.kind
        if kind not in "mMc":
            return np.array(np.ma.filled(np.ma.asarray(values, dtype=float), np.nan), order="C")
    except (TypeError, ValueError):
        pass
    raise ValueError(
        f"{name} must hold plain numbers, in rows of equal length. "
        "Write missing values as NaN, and dates as days since the start."
    )


def check_times(times: ArrayLike) -> np.ndarray:
    checked = as_numbers(times, "The times")
    if checked.ndim != 1 or checked.size == 0:
        raise ValueError(f"The times must be one list of numbers, not of shape {checked.shape}.")
    if not np.isfinite(checked).all():
        row = int(np.argmin(np.isfinite(checked))) + 1
        raise ValueError(f"The time in row {row} is missing or infinite. Remove that row.")
    if (np.diff(checked) <= 0).any():
        row = int(np.argmax(np.diff(checked) <= 0)) + 1
        raise ValueError(
            f"The times must increase, but row {row + 1} has {checked[row]:g} after "
            f"{checked[row - 1]:g}. Sort the rows, and give each time once."
        )
    return checked


def check_series(times: ArrayLike, abundances: ArrayLike, species: tuple[str, ...]) -> Series:
    checked_times = check_times(times)
    values = as_numbers(abundances, "The abundances")
    if values.ndim == 1 and len(species) == 1:
        values = values[:, None]
    shape = (len(checked_times), len(species))
    if values.shape != shape:
        cure = " Transpose them." if values.shape == shape[::-1] else ""
        raise ValueError(
            f"The abundances need one row per time and one column per species "
            f"({', '.join(species)}), so shape {shape}, not {values.shape}.{cure}"
        )
    for row, column in np.argwhere((values <= 0) | np.isinf(values))[:1]:
        raise ValueError(
            f"{species[column]} is {values[row, column]:g} in row {row + 1}, but fits use "
            "logarithms, so abundances must be positive and finite. Mark it as missing (NaN), "
            "or replace a zero by your detection limit."
        )
    for name, column in zip(species, values.T, strict=True):
        if np.isfinite(column).sum() < 2:
            raise ValueError(f"{name} has fewer than two values. Give at least two per species.")
    return Series(checked_times, values)


def autocorrelation_horizon(series: Series) -> int:
    """The smallest lag, in rows, at which every species' autocorrelation is under 0.5."""
    centred = np.nan_to_num(series.abundances - np.nanmean(series.abundances, axis=0))
    variation = (centred**2).sum(axis=0)
    longest = max(1, len(centred) // 2)
    for lag in range(1, longest):
        covariation = (centred[lag:] * centred[:-lag]).sum(axis=0)
        if ((covariation < AUTOCORRELATION_LIMIT * variation) | (variation == 0)).all():
            return lag
    return longest
