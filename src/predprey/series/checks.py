"""A series from arrays, which are checked before any compiled code sees them."""

import numpy as np
from numpy.typing import ArrayLike

from predprey.series.detection import Limit
from predprey.series.experiment import Handling
from predprey.series.series import MOST_RUNS, Series, join_runs, one_run


def as_numbers(values: ArrayLike, name: str) -> np.ndarray:
    """A fresh array of floats, with masked entries as NaN."""
    if type(values) is np.ndarray and values.dtype == float:
        return values.copy()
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


def check_times(times: ArrayLike, may_repeat: bool = False) -> np.ndarray:
    checked = as_numbers(times, "The times")
    if checked.ndim != 1 or checked.size == 0:
        raise ValueError(f"The times must be one list of numbers, not of shape {checked.shape}.")
    if not np.isfinite(checked).all():
        row = int(np.argmin(np.isfinite(checked))) + 1
        raise ValueError(f"The time in row {row} is missing or infinite. Remove that row.")
    steps = checked[1:] - checked[:-1]
    if (is_early := steps < 0 if may_repeat else steps <= 0).any():
        row = int(np.argmax(is_early)) + 1
        cure = "or label separate runs with `runs`" if may_repeat else "and give each time once"
        raise ValueError(
            f"The times must increase, but row {row + 1} has {checked[row]:g} after "
            f"{checked[row - 1]:g}. Sort the rows, {cure}."
        )
    return checked


def rows_by_run(runs: ArrayLike | None, count: int) -> dict[str, np.ndarray]:
    if runs is None:
        return {"": np.arange(count)}
    labels = np.asarray(runs, dtype=object)
    if labels.shape != (count,):
        raise ValueError(f"runs needs one label for each of the {count} rows.")
    rows: dict[str, list[int]] = {}
    for row, label in enumerate(labels):
        rows.setdefault(str(label), []).append(row)
    if len(rows) > MOST_RUNS:
        raise ValueError(f"At most {MOST_RUNS} runs can be fitted jointly, not {len(rows)}.")
    return {label: np.array(own) for label, own in rows.items()}


def check_series(
    times: ArrayLike,
    abundances: ArrayLike,
    species: tuple[str, ...],
    runs: ArrayLike | None = None,
    limit: Limit = 0,
    leading_zeros: str = "counted",
    handling: Handling | None = None,
) -> Series:
    """A species may be missing throughout. Rows with the same label in `runs` form one run."""
    if runs is None:
        times = check_times(times, may_repeat=True)
    checked_times = as_numbers(times, "The times").ravel()
    values = as_numbers(abundances, "The abundances")
    if values.ndim == 1 and len(species) == 1:
        values = values[:, None]
    shape = (len(checked_times), len(species))
    if values.shape != shape:
        cure = " Transpose them." if values.shape == shape[::-1] else ""
        if values.ndim == 2 and len(values) == shape[0]:
            cure = " If the columns measure something else, say what under the model's `observe`."
        raise ValueError(
            f"The abundances need one row per time and one column per species "
            f"({', '.join(species)}), so shape {shape}, not {values.shape}.{cure}"
        )
    if (is_wrong := (values < 0) | np.isinf(values)).any():
        row, column = np.argwhere(is_wrong)[0]
        raise ValueError(
            f"{species[column]} is {values[row, column]:g} in row {row + 1}, but abundances must "
            "be positive and finite. Correct it, or mark it as missing (NaN)."
        )
    groups = rows_by_run(runs, len(values)).values()
    if runs is None:
        parts = [one_run(checked_times, values, limit, leading_zeros, handling)]
    else:
        parts = [
            one_run(
                *(check_times(checked_times[rows], may_repeat=True), values[rows], limit),
                leading_zeros,
                handling.part(rows) if handling else None,
            )
            for rows in groups
        ]
    for rows, part in zip(groups, parts, strict=True):
        is_plain = part.is_complete and len(part.times) > 1
        if not is_plain and np.isfinite(part.as_recorded).any(axis=2).sum(axis=0).max() < 2:
            raise ValueError(
                f"The series that starts in row {rows[0] + 1} has fewer than two values of every "
                "species. Give at least two of one, at different times."
            )
    return join_runs(parts)
