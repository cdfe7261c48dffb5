"""Equilibria with every species present, and their eigenvalues, for many parameter sets at once."""

from typing import NamedTuple

import numpy as np

from predprey.kernels.solve import rates_and_jacobians
from predprey.models.model import Model

ITERATIONS = 40
RESTARTS = 12
RESTART_SPREAD = 4.0  # in log abundance
LONGEST_STEP = 1.5
ROUNDING = 1e-9  # a real part under this share of the frequency is that of a neutral cycle


class Equilibria(NamedTuple):
    """One row per parameter set, NaN where it has no positive equilibrium."""

    abundances: np.ndarray
    eigenvalue: np.ndarray  # the dominant one, complex; its real part is exactly 0 if neutral


def _newton(model: Model, values: np.ndarray, logs: np.ndarray) -> np.ndarray:
    """Roots of the per-capita rates in log abundances; NaN where the iteration finds none."""
    logs, roots, n = logs.copy(), np.full_like(logs, np.nan), len(model.species)
    rows = np.arange(len(logs))
    for _ in range(ITERATIONS):
        rates, jacobians = rates_and_jacobians(model, values[rows], logs[rows])
        with np.errstate(all="ignore"):
            determinants = np.linalg.det(jacobians)
        usable = np.isfinite(determinants) & (determinants != 0) & np.isfinite(rates).all(axis=1)
        rows = rows[usable]
        step = np.linalg.solve(jacobians[usable], -rates[usable][..., None])[:, :n, 0]
        logs[rows] += np.clip(step, -LONGEST_STEP, LONGEST_STEP)
        # Judged by the step, since the rates also vanish on the way to an extinction.
        arrived = np.abs(step).max(axis=1) < 1e-9
        roots[rows[arrived]] = logs[rows[arrived]]
        rows = rows[~arrived]
        if not len(rows):
            break
    return roots


def find_equilibria(model: Model, values: np.ndarray, near: np.ndarray) -> Equilibria:
    """The equilibrium that Newton's method reaches from the abundances `near`, or else the
    closest one that it reaches from points around them."""
    n = len(model.species)
    values = np.atleast_2d(values)
    centre = np.log(np.broadcast_to(near, (len(values), n)))
    logs = _newton(model, values, centre)
    lost = np.flatnonzero(np.isnan(logs[:, 0]) & np.isfinite(values).all(axis=1))
    if len(lost):
        offsets = RESTART_SPREAD * np.random.default_rng(0).standard_normal((RESTARTS, n))
        starts = (centre[lost, None] + offsets).reshape(-1, n)
        roots = _newton(model, np.repeat(values[lost], RESTARTS, axis=0), starts)
        roots = roots.reshape(len(lost), RESTARTS, n)
        distance = np.nan_to_num(np.abs(roots - centre[lost, None]).sum(axis=2), nan=np.inf)
        logs[lost] = roots[np.arange(len(lost)), distance.argmin(axis=1)]

    found = np.isfinite(logs[:, 0])
    dominant = np.full(len(values), complex(np.nan, np.nan))
    if found.any():
        # At an equilibrium this Jacobian is similar to the community matrix. A delay is in it as
        # its stages.
        eigenvalues = np.linalg.eigvals(rates_and_jacobians(model, values[found], logs[found])[1])
        leading = eigenvalues[np.arange(len(eigenvalues)), eigenvalues.real.argmax(axis=1)]
        frequency = np.abs(leading.imag)
        is_neutral = np.abs(leading.real) < ROUNDING * frequency
        dominant[found] = np.where(is_neutral, 0.0, leading.real) + 1j * frequency
    return Equilibria(np.exp(logs), dominant)
