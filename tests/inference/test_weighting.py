"""How several fits share one answer, against formulas for normal likelihoods."""

from types import SimpleNamespace

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy.optimize import brentq
from scipy.stats import norm

from predprey.analysis.series.tables.curves import weighted_curve
from predprey.fitting.processes.process import Curve
from predprey.inference.tail_areas import TailAreas
from predprey.inference.weighted_posterior import Component, WeightedPosterior, mixed
from predprey.inference.weighting import in_proportion, pooled_score, support, weighted_median

WEIGHTS = st.lists(st.floats(0.01, 1), min_size=1, max_size=7).map(np.array)
NORMALS = st.lists(
    st.tuples(st.floats(-1, 1), st.floats(0.1, 1), st.floats(0.01, 1)), min_size=1, max_size=5
)


def normal_areas(mean, error, grid):
    return TailAreas.of_profile(grid, ((grid - mean) / error / norm.ppf(0.975)) ** 2, np.nan)


@given(NORMALS, st.sampled_from([0.8, 0.95]))
def test_averaged_tail_areas_are_those_of_turek_and_fletcher(models, level):
    means, errors, weights = np.array(models).T
    grid = np.linspace(-6, 6, 2401)
    parts = [normal_areas(mean, error, grid) for mean, error in zip(means, errors, strict=True)]
    areas = TailAreas.averaged(parts, weights)

    def limit(share):
        return brentq(
            lambda x: np.average(norm.cdf(x, means, errors), None, weights) - share, -9, 9
        )

    exact = limit((1 - level) / 2), limit((1 + level) / 2)
    assert areas.limits(level) == pytest.approx(exact, abs=0.005)
    assert areas.p_value(exact[1]) == pytest.approx(1 - level, rel=0.02)


def test_a_limit_that_is_not_reached_is_the_floor_or_open():
    grid = np.linspace(0, 1, 11)
    low, high = TailAreas.of_profile(grid, 0.5 * grid**2, floor=0.0).limits()
    assert low == 0 and np.isnan(high)


def test_a_second_valley_stays_in_the_interval():
    gains = np.array([4, 0, 4, 0.25, 4])
    assert TailAreas.of_profile(np.arange(5.0), gains, np.nan).limits().high > 3


def test_doubled_critical_gains_widen_a_normal_interval_by_their_root():
    grid = np.linspace(-4, 4, 81)
    wider = normal_areas(0, 1, grid).with_critical_gains(np.full(81, 2.0))
    assert wider.limits().high == pytest.approx(1.96 * 2**0.5, rel=1e-3)


def test_six_units_of_aicc_are_a_factor_of_e_and_a_failed_fit_has_no_weight():
    best, next_best, failed = support(np.array([100, 106, np.inf]))
    assert (best / next_best, best + next_best, failed) == pytest.approx((np.e, 1, 0))
    assert pooled_score(np.array([100.0, 100.0])) == pytest.approx(100 - 6 * np.log(2))


@given(st.lists(st.tuples(st.integers(-9, 9), st.integers(1, 5)), min_size=1, max_size=7))
def test_a_weighted_median_is_that_of_the_values_repeated(pairs):
    values, counts = np.array(pairs).T
    expected = np.quantile(values.repeat(counts), 0.5, method="inverted_cdf")
    assert weighted_median(values.astype(float), counts) == expected


@given(WEIGHTS, st.integers(1, 300))
def test_every_first_stretch_of_the_turns_has_the_weights_shares(weights, count):
    turns = in_proportion(weights, 300)[:count]
    taken = np.bincount(turns, minlength=len(weights))
    assert np.abs(taken - count * weights / weights.sum()).max() <= (len(weights) + 1) / 2


def component(draws, weight, redefined=()):
    chains = SimpleNamespace(points=draws[..., None], values={"K": draws})
    return Component(chains, weight, frozenset(redefined))


def test_mixed_draws_have_the_quantiles_of_the_mixture():
    rng = np.random.default_rng(0)
    parts = [component(rng.normal(x, 1, (16, n)), w) for x, n, w in [(0, 900, 0.8), (4, 300, 0.2)]]
    draws = mixed(parts, lambda part: part.chains.values["K"])
    high = brentq(lambda x: 0.8 * norm.cdf(x) + 0.2 * norm.cdf(x - 4) - 0.975, 0, 9)
    assert np.quantile(draws, 0.975) == pytest.approx(high, abs=0.06)
    assert len(np.unique(draws)) == draws.size


def test_mixing_does_not_hide_chains_that_barely_move():
    rng = np.random.default_rng(0)
    sticky = [rng.normal(0, 1, (16, 4)).repeat(100, axis=1) for _ in range(2)]  # 64 values each
    parts = [component(draws, 0.5) for draws in sticky]
    posterior = WeightedPosterior(SimpleNamespace(draws={"K": sticky[0]}), parts)
    assert posterior.convergence("K").ess < 250


@pytest.mark.parametrize(("weight", "index"), [(0.45, 1), (0.6, 0)])
def test_a_parameter_is_mixed_only_where_it_means_the_same(weight, index):
    draws = np.zeros((16, 10))
    parts = [component(draws, weight, ["K"]), component(draws, 1 - weight)]
    assert WeightedPosterior(None, parts).group_of("K") == [parts[index]]
    assert WeightedPosterior(None, parts).group_of("r") == parts


def test_one_fit_that_overshoots_does_not_bend_the_fitted_curve():
    def fit(peak):
        return SimpleNamespace(curve=lambda *_: Curve(np.array([[5.0], [peak]]), np.zeros((2, 1))))

    curve = weighted_curve([*map(fit, (6.4, 13.7, 6.5))], np.array([0.6, 0.2, 0.2]), 0, None)
    assert curve.logs.ravel().tolist() == [5, 6.4]
