"""The same fits by scipy alone and by CasADi: multistart least squares in log parameters."""

import contextlib
import functools
import tempfile
import time
from collections.abc import Callable, Iterator
from typing import Any

import numpy as np
from scipy.optimize import least_squares

from benchmarks.cases import Case, log_rates, scipy_residuals

RK4_STEPS = 8  # per sampling interval
MAX_EVALUATIONS = 100
FAILED_RESIDUAL = 1e3

Objective = dict[str, Any]  # arguments for least_squares


def scipy_objective(case: Case) -> Objective:
    def residuals(x: np.ndarray) -> np.ndarray:
        return np.nan_to_num(scipy_residuals(case, np.exp(x), 1e-7, 5000), nan=FAILED_RESIDUAL)

    # A difference step well above the solver's error, in coordinates that are logs already.
    def jacobian(x: np.ndarray) -> np.ndarray:
        here = residuals(x)
        return np.column_stack(
            [(residuals(x + step) - here) / 1e-4 for step in 1e-4 * np.eye(len(x))]
        )

    return {"fun": residuals, "jac": jacobian}


@functools.cache
def _casadi_functions(model: str, rows: int, lag: int) -> list[Any]:
    """Predictions and their Jacobian, compiled to machine code with the data as inputs."""
    import casadi

    z, p, span = casadi.SX.sym("z", 2), casadi.SX.sym("p", 6), casadi.SX.sym("span")
    steps = RK4_STEPS * max(lag, 1)
    h, end = span / steps, z

    def rates(logs: Any) -> Any:
        return casadi.vertcat(*log_rates(model, casadi.exp(logs[0]), casadi.exp(logs[1]), p))

    for _ in range(steps):
        k1 = rates(end)
        k2 = rates(end + h / 2 * k1)
        k3 = rates(end + h / 2 * k2)
        end = end + h / 6 * (k1 + 2 * k2 + 2 * k3 + rates(end + h * k3))
    step = casadi.Function("step", [z, p, span], [end], {"cse": True})
    count = rows - max(lag, 1)
    x, starts = casadi.MX.sym("x", 6 if lag else 8), casadi.MX.sym("starts", 2, count)
    spans = casadi.MX.sym("spans", 1, count)
    if lag:
        path = step.map(count)(starts, casadi.exp(x), spans)
    else:
        path = casadi.horzcat(x[6:], step.mapaccum(count)(x[6:], casadi.exp(x[:6]), spans))
    outputs = casadi.vec(path), casadi.densify(casadi.jacobian(casadi.vec(path), x))
    flags = {"flags": ["-O2", "-march=native"], "cleanup": False}
    options = {"jit": True, "compiler": "shell", "jit_options": flags, "jit_cleanup": False}
    with tempfile.TemporaryDirectory() as folder, contextlib.chdir(folder):
        return [casadi.Function("f", [x, starts, spans], [out], options) for out in outputs]


def casadi_objective(case: Case) -> Objective:
    logs, lag = np.log(case.abundances), max(case.horizon, 1)
    data = logs[:-lag].ravel(), case.times[lag:] - case.times[:-lag]

    def bound(function: Any) -> Callable[[np.ndarray], np.ndarray]:
        # Buffers skip the conversion of arguments, which would cost more than the call.
        buffer, call = function.buffer()
        x, out = np.zeros(function.nnz_in(0)), np.zeros(function.nnz_out(0))
        for i, array in enumerate([x, *data]):
            buffer.set_arg(i, array.data)
        buffer.set_res(0, out.data)

        def evaluate(point: np.ndarray, _alive: Any = (buffer, data)) -> np.ndarray:
            x[:] = point
            call()
            return np.nan_to_num(out, nan=FAILED_RESIDUAL).clip(-1e6, 1e6)

        return evaluate

    path, jacobian = map(bound, _casadi_functions(case.model, len(logs), case.horizon))
    observed = logs[case.horizon :].ravel()
    return {"fun": lambda x: path(x) - observed, "jac": lambda x: jacobian(x).reshape(len(x), -1).T}


def descents(
    case: Case, objective: Objective, rng: np.random.Generator
) -> Iterator[tuple[np.ndarray, float]]:
    """The result and CPU time of one descent after another, from random starts that integrate."""
    low, high = np.log(list(case.bounds.values())).T
    while True:
        begun = time.process_time()
        for _ in range(100):
            start = rng.uniform(low, high)
            start[6:] = np.log(case.abundances[0])[: len(start) - 6]
            if np.abs(objective["fun"](start)).max() < FAILED_RESIDUAL / 10:
                break
        with np.errstate(all="ignore"):
            result = least_squares(
                x0=start, bounds=(low, high), ftol=1e-6, max_nfev=MAX_EVALUATIONS, **objective
            )
        yield np.exp(result.x), time.process_time() - begun
