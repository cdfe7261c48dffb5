"""The volume, area or effort behind each count, and counts that were scaled to densities."""

import math

import numpy as np

ROUNDING = 0.01  # of one individual, by which a written density may miss a whole count
FEWEST_SCALED = 8  # values, for their common step to be no chance
SMALL_STEPS = 10  # in the least value, up to which Poisson's scatter is a CV of over 0.3
MOST_CHANCE = 1e-5  # that raw counts pass for densities
FEWEST_LEVELS = 3


def checked_volumes(sampled: np.ndarray, counts: np.ndarray, times: np.ndarray) -> np.ndarray:
    """By row and column, with 1 where nothing was counted."""
    is_sound = np.isfinite(sampled) & (sampled > 0)
    for row, column in np.argwhere(~is_sound & ~np.isnan(counts))[:1]:
        value = "missing" if math.isnan(sampled[row, column]) else f"{sampled[row, column]:g}"
        raise ValueError(
            f"sampled is {value} at time {times[row]:g}, but each count needs a volume, area or "
            "effort above 0. Fill it in, or leave that count empty."
        )
    return np.where(is_sound, sampled, 1.0)


def _are_whole(values: np.ndarray) -> bool:
    return bool((np.abs(values - values.round().clip(min=1)) <= ROUNDING).all())


def are_densities(values: np.ndarray, volumes: np.ndarray) -> bool:
    """Whether one column's values were already divided by their volumes: multiplying gives whole
    numbers, and not just because both are whole."""
    is_used = (values > 0) & (volumes > 0)
    values, volumes = values[is_used], volumes[is_used]
    is_telling = (values % 1 > 0) | (volumes % 1 > 0)
    # A raw count times 0.1 is whole one time in ten, and times another fraction at most every
    # other.
    chances = np.where(values % 1 > 0, 2 * ROUNDING, volumes.clip(max=0.5))[is_telling]
    return bool(chances.prod() < MOST_CHANCE) and _are_whole(values * volumes)


def common_step(values: np.ndarray) -> float:
    """The density of one individual, if the values are small counts that were scaled. Else 1.
    A step such as 0.1 is more likely the last digit that was written, and one that is no round
    number a pixel of a digitised figure."""
    positive = values[values > 0]
    if len(positive) < FEWEST_SCALED or len(np.unique(positive)) < FEWEST_LEVELS:
        return 1.0
    steps = (positive.min() / count for count in range(1, SMALL_STEPS + 1))
    step = next((x for x in steps if _are_whole(positive / x)), 1.0)
    is_round = any(math.isclose(x, float(f"{x:.2g}"), rel_tol=1e-3) for x in (step, 1 / step))
    is_last_digit = step < 1 and math.isclose(step, 10 ** round(math.log10(step)))
    return 1.0 if is_last_digit or not is_round or math.isclose(step, 1) else float(step)
