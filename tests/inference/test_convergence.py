"""R-hat and the effective sample sizes, against theory and Vehtari et al.'s (2021) limits."""

import numpy as np
import pytest
from scipy import signal

from predprey.inference.sampling.convergence import Convergence


def autoregressive(correlation, seed=0, shape=(8, 4000)):
    kicks = np.random.default_rng(seed).standard_normal(shape)
    return signal.lfilter([1], [1, -correlation], kicks)[:, shape[1] // 10 :]


@pytest.mark.parametrize("correlation", [0, 0.5, 0.9])
def test_the_effective_size_of_an_autoregression_is_its_closed_form(correlation):
    draws = autoregressive(correlation)
    found = Convergence.of(draws)
    assert found.ess == pytest.approx(draws.size * (1 - correlation) / (1 + correlation), rel=0.12)
    assert found.is_reached


@pytest.mark.parametrize("fault", ["one is elsewhere", "one is narrow", "all drift", "none moves"])
def test_chains_that_disagree_have_not_converged(fault):
    draws = autoregressive(0, shape=(4, 1000))
    if fault == "all drift":
        draws += np.linspace(0, 2, draws.shape[1])
    elif fault == "none moves":
        draws[:] = 1.0
    else:
        draws[0] = draws[0] + 0.5 if "elsewhere" in fault else draws[0] / 10
    assert not Convergence.of(draws).is_reached


@pytest.mark.parametrize("measures", [(1.02, 5000, 5000), (1.0, 390, 5000), (1.0, 5000, 390)])
def test_each_of_the_papers_limits_counts(measures):
    assert Convergence(1.009, 401, 401).is_reached and not Convergence(*measures).is_reached
