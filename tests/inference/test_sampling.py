"""The sampler against exact posteriors, and its parts against what they must conserve."""

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from reference import noisy_series
from scipy import stats
from validation.sampler import TARGETS, Correlated, fish_trials, largest_error

import predprey
from predprey.fitting.options import FitOptions
from predprey.fitting.task import build_task
from predprey.inference.fitted import Fitted
from predprey.inference.likelihood import SeriesLikelihood
from predprey.inference.prior import Prior
from predprey.inference.sampling.convergence import Convergence
from predprey.inference.sampling.density import Density
from predprey.inference.sampling.hamiltonian import follow_paths
from predprey.inference.sampling.mixture import FREEDOM, Mixture
from predprey.models.model_file import load_model
from predprey.series.series import one_run

NORMAL, SKEWED, FISH = TARGETS
QUICK = [(NORMAL, 2), (NORMAL, 30), (SKEWED, 12), (FISH, 2)]
SLOW = [
    pytest.param(*x, marks=pytest.mark.slow)
    for x in [(SKEWED, 100), (FISH, 12), (FISH, 30), (FISH, 100)]
]


@pytest.mark.parametrize(("target", "size"), [*QUICK, *SLOW])
def test_the_limits_are_the_exact_ones(target, size):
    found = TARGETS[target](size, np.random.default_rng(0))
    assert largest_error(found) < 0.05
    assert all(Convergence.of(x).is_reached for x in np.moveaxis(found.draws, -1, 0))


def test_the_default_intervals_of_eight_fish_are_the_exact_ones():
    task, exact = fish_trials(16, np.random.default_rng(1))
    table = {name: getattr(task.trials, name) for name in ("offered", "eaten", "runs")}
    options = {"by_run": ["a", "h"], "scatter": "none", "simulations": 19, "cores": 1}
    rows = predprey.trials(table, models="holling2", runs="runs", **options).parameters
    errors = np.abs(rows[["low", "high"]].to_numpy().T - exact) / (exact[1] - exact[0])
    assert errors.max() < 0.07  # the profile may lie a little beyond the posterior's limit
    assert rows["r_hat"].max() < 1.01 and rows[["ess", "ess_tail"]].min(axis=None) > 400


def test_glides_alone_keep_a_law_that_the_walls_cut():
    class Cut(Correlated):
        box = np.array([[0.0, -0.5], [3.0, 1.0]])

    rng, flat = np.random.default_rng(0), Prior(*np.full((2, 2), np.nan), np.zeros(2, bool))
    density, laws = Density(Cut(np.eye(2), False), flat), [stats.truncnorm(*x) for x in Cut.box.T]
    starts = np.transpose([law.rvs(4000, random_state=rng) for law in laws])
    ends, gains = follow_paths(density, starts, np.array([[1.0, 0], [0.7, 0.7]]), 0.5, 1.0, rng)
    is_taken = density.logs(ends) - density.logs(starts) - gains > -rng.exponential(size=4000)
    assert is_taken.mean() > 0.8
    places = np.where(is_taken[:, None], ends, starts)
    assert all(
        stats.kstest(x, law.cdf).pvalue > 0.01 for x, law in zip(places.T, laws, strict=True)
    )


@given(st.integers(0, 1000), st.integers(1, 5))
def test_a_mixtures_density_is_scipys(seed, size):
    rng = np.random.default_rng(seed)
    roots = rng.standard_normal((2, size, size + 2))
    mixture = Mixture(np.array([0.3, 0.7]), rng.normal(size=(2, size)), roots @ roots.mT)
    places = mixture.draw(20, rng)
    parts = zip(mixture.shares, mixture.centres, mixture.covariances, strict=True)
    exact = sum(x * stats.multivariate_t(y, z, FREEDOM).pdf(places) for x, y, z in parts)
    assert np.ptp(mixture.logs(places) - np.log(exact)) < 1e-6


@pytest.mark.parametrize("loss", ["state_space", "observation"])
def test_the_slopes_of_a_posterior_are_its_differences(loss):
    series, rng = one_run(*noisy_series("holling2")), np.random.default_rng(0)
    task = build_task(load_model("holling2"), series, loss, FitOptions(), priors={"r": (1, 2)})
    best = task.point(Fitted.search(task, rng).parameters)
    density = Density(SeriesLikelihood(task), Prior.of(task, best))
    place, step = density.places_of(best) + 0.03, 2e-3 * np.eye(len(best))
    differences = (density.logs(place + step) - density.logs(place - step)) / 4e-3
    assert density.slopes(place[None])[0] == pytest.approx(differences, rel=0.03, abs=1.5)
