import numba
import numpy as np
from hypothesis import given
from hypothesis import strategies as st
from scipy.optimize import lsq_linear

from predprey.fitting.box_step import box_step
from predprey.kernels.lanes import new_row, spread
from predprey.kernels.transfer import load, store


@numba.njit(error_model="numpy")
def step_in_box(packed, size):
    row, step, out = new_row(packed.shape[1]), new_row(size + 1), np.empty((1, size + 1))
    load(packed, 0, row)
    step[size] = box_step(size, row, row + 3 * size, spread(0.0), row + size, row + 2 * size, step)
    store(step, out, 0)
    return out[0]


@given(st.integers(0, 10_000))
def test_the_step_is_scipys_bounded_least_squares(seed):
    rng = np.random.default_rng(seed)
    jacobian, residuals = rng.standard_normal((9, 3)), 3 * rng.standard_normal(9)
    low, high = np.array([0.0, -0.5, -50]), np.array([50, 0.5, 50.0])
    packed = np.concatenate([jacobian.T @ residuals, low, high, (jacobian.T @ jacobian).ravel()])
    *step, fall = step_in_box(packed[None], 3)
    expected = lsq_linear(jacobian, -residuals, (low, high), method="bvls")
    np.testing.assert_allclose(step, expected.x, atol=1e-8)
    np.testing.assert_allclose(fall, residuals @ residuals - 2 * expected.cost, atol=1e-8)
