"""Measurements of the compiled loops themselves."""

import re
import time

import numba
import numpy as np

import predprey
from predprey.fitting.evaluate import evaluate_points
from predprey.fitting.options import FitOptions
from predprey.fitting.problem import Scoring
from predprey.fitting.task import build_task
from predprey.kernels.integrate import advance
from predprey.kernels.simd_types import RowType
from predprey.models.model_file import load_model
from predprey.series.series import Series


def evaluation_seconds(loss: str, samples: int) -> float:
    """For one loss with its derivatives, on a series of cycles sampled at a fixed interval."""
    model = load_model("holling2")
    values = {name: model.example[name] for name in model.parameters} | {"K": 2000.0}
    times = np.arange(samples, dtype=float)
    series = Series.undisturbed(times, predprey.simulate("holling2", values, (80, 30), times))
    task = build_task(model, series, loss, FitOptions(horizon=2))
    problem = task.problem()
    x = task.coordinates(np.array([*values.values(), 80, 30][: len(task.names)]))
    points, out = np.tile(x, (2048, 1)), np.empty((2048, 1))
    timings = []
    for _ in range(5):
        begun = time.process_time()
        evaluate_points(problem, Scoring(problem.kind, 1e-3, 100.0), points, out)
        timings.append(time.process_time() - begun)
    return min(timings) / len(points)


def packed_share() -> tuple[float, str]:
    """The share of the integrator's arithmetic instructions that are vector ones, and the widest
    register that they use. It reads x86 assembly."""
    model = load_model("holling2")
    series = Series.undisturbed(np.arange(9.0), np.ones((9, 2)))
    task = build_task(model, series, "process", FitOptions(horizon=1))
    system = numba.typeof(task.problem().system)
    signature = (system, RowType(64), RowType(64), *[numba.float64] * 3, RowType(64))
    integrator = numba.njit(no_cpython_wrapper=True, no_cfunc_wrapper=True, error_model="numpy")(
        advance.py_func  # type: ignore[attr-defined]
    )
    integrator.compile(signature)
    assembly = integrator.inspect_asm(signature)
    kinds = re.findall(r"\bv?(?:add|sub|mul|div|fn?m(?:add|sub)\d+)([ps])[sd]\b", assembly)
    register = next((name for name in ("zmm", "ymm", "xmm") if name in assembly), "unknown")
    return (kinds.count("p") / len(kinds) if kinds else float("nan")), register
