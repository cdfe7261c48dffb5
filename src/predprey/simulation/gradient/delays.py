"""A prey and a predator with delays, and a response of any shape.

    d log N / dt = r - crowding N(t - prey_delay) - g(N / P^m) P / N
    d log P / dt = e g(N / P^m)(t - tau) - mu

Heun's method takes even steps on the logs, and is linear between them where a delay looks back.
Process noise is a Brownian motion on each log.
"""

import math
from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from predprey.kernels.cache import compiled, entry_point

LARGEST_LOG = 200.0  # beyond it a population is held, so that a collapse gives no NaN

Logs = Callable[[np.ndarray], np.ndarray]  # from times, to a row for each species


class DelayModel(NamedTuple):
    r: float
    crowding: float  # r / K
    prey_delay: float
    e: float
    mu: float
    tau: float
    m: float
    typical: float  # a value of z = N / P^m
    response: np.ndarray  # g at even steps of z / (z + typical), from 0 to 1; linear between them

    def eaten(self, logs: np.ndarray) -> np.ndarray:
        place = 1 / (1 + self.typical * np.exp(self.m * logs[1] - logs[0]))
        return np.interp(place, np.linspace(0, 1, len(self.response)), self.response)

    def rates(self, logs_at: Logs, times: np.ndarray) -> np.ndarray:
        """Per capita, along a given path."""
        now, crowd = logs_at(times), np.exp(logs_at(times - self.prey_delay)[0])
        prey = self.r - self.crowding * crowd - self.eaten(now) * np.exp(now[1] - now[0])
        return np.array([prey, self.e * self.eaten(logs_at(times - self.tau)) - self.mu])


@compiled
def _between(values: np.ndarray, place: float) -> float:
    place = min(max(place, 0.0), len(values) - 1.0)
    i = min(int(place), len(values) - 2)
    return values[i] + (place - i) * (values[i + 1] - values[i])


@compiled
def _eaten(model: DelayModel, prey: float, predator: float) -> float:
    place = 1 / (1 + model.typical * math.exp(model.m * predator - prey))
    return _between(model.response, place * (len(model.response) - 1))


@compiled
def _rates(model: DelayModel, logs: np.ndarray, i: int, step: float) -> tuple[float, float]:
    prey, predator, then = logs[0], logs[1], i - model.tau / step
    crowd = math.exp(_between(prey, i - model.prey_delay / step))
    loss = _eaten(model, prey[i], predator[i]) * math.exp(predator[i] - prey[i])
    births = model.e * _eaten(model, _between(prey, then), _between(predator, then))
    return model.r - model.crowding * crowd - loss, births - model.mu


@entry_point
def _advance(
    model: DelayModel, logs: np.ndarray, first: int, step: float, kicks: np.ndarray, pull: float
) -> None:
    """Overwrites `logs` after the step `first`. What they held before is what `pull` draws to."""
    kept = math.exp(-pull * step)
    for i in range(first, logs.shape[1] - 1):
        guide = logs[0, i + 1], logs[1, i + 1]
        before = _rates(model, logs, i, step)
        for k in range(2):
            guess = logs[k, i] + step * before[k] + kicks[k, i]
            logs[k, i + 1] = min(max(guess, -LARGEST_LOG), LARGEST_LOG)
        after = _rates(model, logs, i + 1, step)
        for k in range(2):
            free = logs[k, i] + step * (before[k] + after[k]) / 2 + kicks[k, i]
            drawn = guide[k] + kept * (free - guide[k])
            logs[k, i + 1] = min(max(drawn, -LARGEST_LOG), LARGEST_LOG)


def simulate_delays(
    model: DelayModel,
    past: Logs,
    start: float,
    times: np.ndarray,
    step: float,
    process_noise: np.ndarray | float = 0.0,
    rng: np.random.Generator | None = None,
    pull: float = 0.0,
) -> np.ndarray:
    """The logs at `times`, with a row for each species. Up to `start` they are those of `past`.

    With a `pull`, `past` is needed at all times, and the logs are drawn to it at that rate.
    """
    back = math.ceil(max(model.tau, model.prey_delay, start - times[0]) / step)
    grid = start + step * np.arange(-back, math.ceil((times[-1] - start) / step) + 2)
    logs = np.zeros((2, len(grid)))
    known = len(grid) if pull else back + 1
    logs[:, :known] = past(grid[:known])
    kicks = rng.standard_normal(logs.shape) if rng else np.zeros(logs.shape)
    kicks *= np.reshape(process_noise, (-1, 1)) * math.sqrt(step)
    numbers = {name: float(x) for name, x in model._asdict().items() if name != "response"}
    model = DelayModel(**numbers, response=np.array(model.response, dtype=float))
    _advance(model, logs, back, float(step), kicks, float(pull))
    return np.array([np.interp(times, grid, own) for own in logs])
