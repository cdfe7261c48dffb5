"""Counting the peaks and troughs of a solution while it is integrated.

A counter is a row with four entries for each species: its turns so far, whether it was last seen
rising (1) or falling (-1), and its highest and lowest log since then.
"""

import math

from predprey.kernels.cache import compiled
from predprey.kernels.lanes import Lanes, Row, maximum, minimum, spread, where

LEAST_TURN = math.log(1.02)  # a smaller wiggle is lost in any count
_TURNS, _DIRECTION, _HIGHEST, _LOWEST, COUNTER_SIZE = range(5)


@compiled
def begin_path(counter: Row, state: Row, species: int) -> None:
    for i in range(species):
        own = counter + COUNTER_SIZE * i
        own[_DIRECTION], own[_HIGHEST], own[_LOWEST] = 0.0, state[i], state[i]


@compiled
def follow_path(counter: Row, state: Row, species: int) -> None:
    for i in range(species):
        own, here = counter + COUNTER_SIZE * i, state[i]
        before = own[_DIRECTION]
        highest, lowest = maximum(own[_HIGHEST], here), minimum(own[_LOWEST], here)
        rises = (before <= 0.0) & (here - lowest > LEAST_TURN)
        falls = (before >= 0.0) & (highest - here > LEAST_TURN)
        own[_TURNS] += where(rises | falls, abs(before), 0.0)
        own[_DIRECTION] = where(rises, 1.0, where(falls, -1.0, before))
        own[_HIGHEST], own[_LOWEST] = where(rises, here, highest), where(falls, here, lowest)


@compiled
def most_turns(counter: Row, species: int) -> Lanes:
    """Of any one species."""
    most = spread(0.0)
    for i in range(species):
        most = maximum(most, counter[COUNTER_SIZE * i + _TURNS])
    return most
