"""R-hat and the effective sample size, against theory and Vehtari et al.'s (2021) formulas."""

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy import signal, stats

from predprey.inference.convergence import effective_size, has_converged, r_hat


def autoregressive(correlation, seed=0, shape=(8, 4000)):
    kicks = np.random.default_rng(seed).standard_normal(shape)
    return signal.lfilter([1], [1, -correlation], kicks)[:, shape[1] // 10 :]


@pytest.mark.parametrize("correlation", [0, 0.5, 0.9])
def test_the_effective_size_of_an_autoregression_is_its_closed_form(correlation):
    draws = autoregressive(correlation)
    expected = draws.size * (1 - correlation) / (1 + correlation)
    assert effective_size(draws) == pytest.approx(expected, rel=0.12)
    assert has_converged(draws)


def test_r_hat_is_the_papers_formula():
    draws = autoregressive(0.9, shape=(4, 100)) + np.arange(4)[:, None]
    halves = np.vstack(np.hsplit(draws, 2))

    def plain(values):
        ranks = stats.rankdata(values).reshape(values.shape)
        scores, n = stats.norm.ppf((ranks - 3 / 8) / (values.size + 1 / 4)), values.shape[1]
        between, within = n * scores.mean(axis=1).var(ddof=1), scores.var(axis=1, ddof=1).mean()
        return np.sqrt((n - 1 + between / within) / n)

    assert r_hat(draws) == pytest.approx(max(plain(halves), plain(abs(halves - np.median(halves)))))


@pytest.mark.parametrize("fault", ["one chain is elsewhere", "one chain is narrow", "all drift"])
def test_chains_that_disagree_have_not_converged(fault):
    draws = autoregressive(0, shape=(4, 1000))
    if fault == "all drift":
        draws += np.linspace(0, 2, draws.shape[1])
    else:
        draws[0] = draws[0] + 1.5 if "elsewhere" in fault else draws[0] / 10
    assert r_hat(draws) > 1.05 and not has_converged(draws)


@given(st.integers(0, 1000), st.floats(0.1, 3))
def test_the_effective_size_is_the_same_on_a_log_scale(seed, power):
    draws = autoregressive(0.6, seed, (4, 100))
    assert effective_size(np.exp(power * draws)) == pytest.approx(effective_size(draws))
