"""The compiled helpers of the search, against plain numpy."""

import numpy as np
from hypothesis import given
from hypothesis import strategies as st

from predprey.fitting.population import LOSS, SAME_PLACE, X, fittest, new_population
from predprey.fitting.problem import _turning


@given(st.integers(0, 2**32), st.integers(0, 40), st.sampled_from([0.0, 0.05]))
def test_the_fittest_are_the_distinct_ones_in_order_and_then_the_repeats(seed, size, same_loss):
    rng = np.random.default_rng(seed)
    population = new_population(rng.uniform(0, 0.5, (size, 2)), 1.0)
    population[:, LOSS] = np.where(rng.random(size) < 0.2, np.inf, rng.uniform(1, 3, size))
    distinct, repeats = [], []
    for row in population[population[:, LOSS].argsort(kind="stable")]:
        is_repeat = np.isinf(row[LOSS]) or any(
            np.abs(row - other)[X:].max() < SAME_PLACE or row[LOSS] < other[LOSS] * (1 + same_loss)
            for other in distinct
        )
        (repeats if is_repeat else distinct).append(row.tolist())
    assert fittest(population, 16, same_loss).tolist() == (distinct + repeats)[:16]


def test_turning_is_what_a_line_leaves_of_each_change_within_a_run():
    logs = np.random.default_rng(0).normal(size=(12, 2))
    logs[3, 0] = np.nan
    known = [0, 1, 4, 5, 7, 8, 9, 10]  # row 3 has a gap, and a second run starts at row 7
    turning = _turning(logs, (0, 7))
    assert np.isnan(np.delete(turning, known, axis=0)).all()
    for own, found in zip(logs.T, turning.T, strict=True):
        change, level = np.diff(own)[known], (own[1:] + own[:-1])[known] / 2
        line = np.polyval(np.polyfit(level, change, 1), level)
        np.testing.assert_allclose(found[known], change - line, atol=1e-12)
