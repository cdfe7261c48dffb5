"""The orders in which peaks and troughs can follow each other (Jost 1998, Appendix D).

With z = dx/dt, dz/dt = Jz. At a turn of species i, z_i = 0, so its slope can change sign only
in a direction in which some J_ij z_j pushes it.
"""

import itertools
from typing import NamedTuple

import numpy as np

from predprey.dynamics.probe import states_around
from predprey.kernels.solve import rates_and_jacobians
from predprey.models.model import Model

STATES, SPREAD = 200, 3.0  # the second in logs


class Transition(NamedTuple):
    before: str  # the sign of each species' slope, as in "+-+"
    after: str
    species: int  # the one that turns
    is_certain: bool  # no other species pushes against the turn


def possible_transitions(model: Model, values: np.ndarray, near: np.ndarray) -> list[Transition]:
    """The signs of the Jacobian are those found at states around `near`."""
    logs = np.log(states_around(near, STATES, SPREAD))
    # Off its diagonal, this Jacobian in logs has the signs of the plain one.
    jacobians = rates_and_jacobians(model, np.tile(values, (STATES, 1)), logs)[1]
    effects = jacobians * (1 - np.eye(len(near)))
    found = []
    for signs in itertools.product("+-", repeat=len(near)):
        slopes = np.where(np.array(signs) == "+", 1, -1)
        for i, sign in enumerate(signs):
            pushes = -slopes[i] * effects[:, i] * slopes
            if (pushes > 0).any():
                after = [*signs[:i], "-" if sign == "+" else "+", *signs[i + 1 :]]
                found.append(Transition("".join(signs), "".join(after), i, not (pushes < 0).any()))
    return found
