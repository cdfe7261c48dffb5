import os
import subprocess
import sys

import numba
import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from reference import NAMES, START, TIMES, TRUE, derivatives, solve

from predprey.kernels.lane_math import exp, log
from predprey.kernels.lanes import LANES, new_row, new_single_row
from predprey.kernels.solve import log_trajectories, rates_and_jacobians
from predprey.kernels.transfer import load, store
from predprey.models.model_file import load_model

factors = st.lists(st.floats(0.7, 1.4), min_size=6, max_size=6)


@numba.njit
def elementary(points):
    row, single, out = new_row(4), new_single_row(1), np.empty((len(points), 4))
    for first in range(0, len(points), LANES):
        load(points, first, row)
        single[0] = row[0]
        row[0], row[1], row[2], row[3] = exp(row[0]), log(row[0]), exp(single[0]), log(single[0])
        store(row, out, first)
    return out


def test_exp_and_log_match_numpy():
    x = np.concatenate([np.linspace(-80, 80, 4000), np.geomspace(1e-30, 2, 999), [np.nan]])
    out = elementary(x[:, None].copy())
    with np.errstate(invalid="ignore"):
        expected = np.column_stack([np.exp(x), np.log(x)])
    np.testing.assert_allclose(out[:, :2], expected, rtol=2e-14)
    np.testing.assert_allclose(out[:, 2:], expected, rtol=1e-5, atol=1e-7)


@pytest.mark.parametrize("model", TRUE)
@given(factors)
def test_trajectories_match_scipy(model, factors):
    values = np.array(list(TRUE[model].values())) * factors
    times = TIMES[model][:8]
    ours = log_trajectories(load_model(model), values, np.log(START), times)[0]
    theirs = solve(model, dict(zip(NAMES, values, strict=True)), START, times)
    np.testing.assert_allclose(ours, np.log(theirs), atol=1e-6, rtol=1e-6)


@pytest.mark.parametrize("model", TRUE)
def test_jacobians_match_finite_differences(model):
    def rates(logs):
        return derivatives(model, TRUE[model], np.exp(logs)) / np.exp(logs)

    logs = np.log(START)
    ours, jacobian = rates_and_jacobians(load_model(model), list(TRUE[model].values()), logs)
    differences = [(rates(logs + step) - rates(logs - step)) / 2e-6 for step in 1e-6 * np.eye(2)]
    np.testing.assert_allclose(ours[0], rates(logs), rtol=1e-12)
    np.testing.assert_allclose(jacobian[0], np.transpose(differences), atol=1e-8)


def test_a_lane_does_not_depend_on_its_neighbours():
    model, times = load_model("holling2"), TIMES["holling2"]
    values = np.array(list(TRUE["holling2"].values())) * np.geomspace(0.1, 10, 21)[:, None]
    values[3] = np.nan
    together = log_trajectories(model, values, np.tile(np.log(START), (21, 1)), times)
    alone = [log_trajectories(model, row, np.log(START), times)[0] for row in values]
    np.testing.assert_array_equal(together, alone)
    assert np.isnan(together[3, 1:]).all() and np.isfinite(together[4]).all()


def test_wrong_shapes_never_reach_compiled_code():
    with pytest.raises(ValueError, match="shapes"):
        log_trajectories(load_model("holling2"), np.ones(5), np.zeros(2), np.arange(3.0))


def test_compiling_is_announced_once(tmp_path):
    script = (
        "from predprey import simulate\n"
        "simulate('lotka_volterra', dict(r=1, a=1, e=1, mu=1), (2, 1), [0, 1])"
    )
    variables = os.environ | {"PREDPREY_CACHE_DIR": str(tmp_path)}

    def messages():
        command = [sys.executable, "-c", script]
        return subprocess.run(command, env=variables, capture_output=True, text=True).stderr

    assert messages().count("This happens once") == 1
    next(tmp_path.glob("*/announced")).unlink()
    assert messages() == ""
