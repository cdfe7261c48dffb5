"""The coefficients of two explicit Runge-Kutta methods with six stages each.

Row i of a tableau weights the earlier stages to reach stage i. Then come the weights of the
solution and of its estimated error, and the stages' times.
"""

import numpy as np

STAGES = 6
SOLUTION, ERROR, TIMES = range(STAGES, STAGES + 3)


def _tableau(stages: list[list[float]], solution: list[float], error: list[float]) -> np.ndarray:
    square = np.array([row + [0.0] * (STAGES - len(row)) for row in [[], *stages]])
    return np.vstack([square, solution, error, square.sum(axis=1)])


_FIFTH_ORDER = [37 / 378, 0, 250 / 621, 125 / 594, 0, 512 / 1771]
_FOURTH_ORDER = [2825 / 27648, 0, 18575 / 48384, 13525 / 55296, 277 / 14336, 1 / 4]
# Cash & Karp (1990).
ACCURATE = _tableau(
    [
        [1 / 5],
        [3 / 40, 9 / 40],
        [3 / 10, -9 / 10, 6 / 5],
        [-11 / 54, 5 / 2, -70 / 27, 35 / 27],
        [1631 / 55296, 175 / 512, 575 / 13824, 44275 / 110592, 253 / 4096],
    ],
    _FIFTH_ORDER,
    [fifth - fourth for fifth, fourth in zip(_FIFTH_ORDER, _FOURTH_ORDER, strict=True)],
)
# It is stable up to step * damping = 3.7. Error control alone would hover at that edge, where the
# sensitivities are no longer damped.
ACCURATE_REACH = 3.0

# For a fast species that follows a slow one. This method has order 3, and its other coefficients
# were chosen numerically: for the least error of order 4 and on Prothero and Robinson's stiff
# problem, given that a step shrinks a deviation to 0.4 or less for step * damping from 1.5 to 11.
STABLE = _tableau(
    [
        [0.2],
        [0.1759, 0.1479],
        [0.1206, 0.1676, 0.1658],
        [0.0615, 0.1466, 0.1945, 0.2037],
        [0.0146, 0.0815, 0.1574, 0.2492, 0.3549],
    ],
    [0.0941, 0.1589, 0.139608999047, 0.144944987082, 0.156721526154, 0.305724487717],
    [0.0467, 0.0441, -0.0106, -0.066, -0.146256267409, 0.132056267409],
)
STABLE_REACH = 11.0
