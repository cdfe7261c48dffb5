import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy import stats

from predprey.inference.monte_carlo import Resampler, binomial_interval
from predprey.inference.selection import select_models


def contest(ssq, status=("ok", "ok"), unknowns=(6, 6), loss="process", objective=(1, 1)):
    columns = {"model": ["right", "rival"], "ssq": ssq, "status": status, "unknowns": unknowns}
    fits = pd.DataFrame(columns).assign(series="s", true_model="right", residuals=36)
    return select_models(fits.assign(loss=loss, objective=objective), ["series"]).iloc[0]


def test_models_of_one_size_are_compared_by_their_sums_of_squares():
    choice = contest([3.0, 2.0])
    assert (choice["winner"], choice["ratio"], choice["wrong"]) == ("rival", pytest.approx(1.5), 1)


@pytest.mark.parametrize(
    ("loss", "ratio"), [("state_space", np.exp(-2 / 36)), ("process_laplace", (4 / 5) ** 2)]
)
def test_a_likelihood_outranks_the_sum_of_squares(loss, ratio):
    choice = contest([3.0, 2.0], loss=loss, objective=(4.0, 5.0))
    assert (choice["winner"], choice["ratio"]) == ("right", pytest.approx(ratio))


def test_an_extra_parameter_must_earn_its_place():
    # AICc charges 2 + 144 / 27 - 112 / 28 = 10 / 3 for an eighth unknown among 36 residuals.
    choice = contest([1.0, 0.95], unknowns=(6, 7))
    assert choice["winner"] == "right"
    assert choice["ratio"] == pytest.approx(np.exp(-10 / 3 / 36) / 0.95)


@pytest.mark.parametrize("status", [("failed", "ok"), ("ok", "failed")])
def test_a_failed_fit_is_no_win_for_the_other_model(status):
    choice = contest([np.nan if x == "failed" else 1.0 for x in status], status)
    assert choice[["winner", "ratio", "wrong"]].isna().all()


@given(st.integers(0, 50))
def test_the_binomial_interval_is_scipys(events):
    expected = stats.binomtest(events, 50).proportion_ci()
    assert binomial_interval(events / 50, 50)[1:] == pytest.approx(tuple(expected))


def test_statistics_are_numpys_on_each_resample():
    rng = np.random.default_rng(0)
    resampler, clusters = Resampler([0] * 6 + [1] * 4, rng), np.arange(10).repeat(4)
    values = rng.standard_normal(40)
    assert (resampler.weights[:, :6].sum(axis=1) == 6).all()
    for row in 0, 1, 777:
        sample = values.repeat(resampler.weights[row, clusters])
        assert resampler.mean(values, clusters)[row] == pytest.approx(sample.mean())
        for share in 0.5, 0.95, 0.33:
            expected = np.quantile(sample, share, method="averaged_inverted_cdf")
            assert resampler.quantile(values, clusters, share)[row] == pytest.approx(expected)


@pytest.mark.parametrize("rate", [0.01, 0.1, 0.4])
def test_rate_intervals_cover_when_errors_cluster_in_sets(rate):
    rng, clusters = np.random.default_rng(1), np.arange(40).repeat(5)
    resampler, covered = Resampler(np.zeros(40), rng), 0
    for _ in range(400):
        chances = rng.beta(2 * rate, 2 * (1 - rate), 40)  # a correlation of 1/3 within sets
        interval = resampler.rate(rng.random(200) < chances[clusters], clusters)
        covered += interval.low <= rate <= interval.high
    assert covered / 400 > 0.92


def test_a_rate_of_zero_has_an_upper_limit():
    interval = Resampler(np.zeros(20), np.random.default_rng(0)).rate(
        np.zeros(100), np.arange(100) // 5
    )
    assert interval == pytest.approx((0, 0, 1 - 0.025 ** (1 / 50)))
