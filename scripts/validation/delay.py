"""Series with a known delay and exponent, by a method that shares no code with predprey."""

import numpy as np

from predprey.series.series import Series

STEPS_PER_DAY = 200
COUNT_ERRORS = [0.417, 0.165]
PREY_DELAY = 0.5


def delayed_series(
    p: dict[str, float], start: tuple[float, float], rng: np.random.Generator, days: int = 35
) -> Series:
    """Hassell-Varley II with both delays, by Heun's method from a constant past. It is counted
    twice a day, with Veilleux's errors."""
    lag, prey_lag = (round(STEPS_PER_DAY * x) for x in (p["tau"], PREY_DELAY))
    past = max(lag, prey_lag)
    path = np.tile(np.array(start, dtype=float), (past + days * STEPS_PER_DAY + 1, 1))

    def eaten(prey: float, predator: float) -> float:
        return p["a"] * prey / (predator ** p["m"] + p["a"] * p["h"] * prey)

    def rates(i: int) -> np.ndarray:
        prey, predator = path[i]
        growth = p["r"] * (1 - path[i - prey_lag, 0] / p["K"])
        births = p["e"] * eaten(*path[i - lag])
        return np.array([growth - eaten(prey, predator) * predator / prey, births - p["mu"]])

    for i in range(past, len(path) - 1):
        first = rates(i)
        path[i + 1] = path[i] * np.exp(first / STEPS_PER_DAY)
        path[i + 1] = path[i] * np.exp((first + rates(i + 1)) / (2 * STEPS_PER_DAY))
    true = path[past :: STEPS_PER_DAY // 2]
    counts = true * np.exp(COUNT_ERRORS / np.sqrt(true) * rng.standard_normal(true.shape))
    return Series(np.arange(len(true)) / 2, counts)
