"""The laws of observation error against quadrature and a particle filter, and repeated counts."""

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from reference import START, TIMES, TRUE, derivatives, noisy_series, study_fit
from scipy import stats
from scipy.special import logsumexp

import predprey
from predprey.fitting.errors.registry import LAWS, weigh_counts
from predprey.fitting.evaluate import evaluate_points
from predprey.fitting.normal_equations import COST, GRADIENT
from predprey.fitting.options import FitOptions
from predprey.fitting.problem import Scoring
from predprey.fitting.task import build_task
from predprey.models.model_file import load_model
from predprey.series.experiment import Experiment
from predprey.series.series import Series

MODEL, T = "holling2", TIMES["holling2"]
# The same model with some 40 prey and 3 predators.
SMALL = TRUE[MODEL] | {"K": 135.0, "a": 0.4, "h": 0.17 * 0.02 / 0.15, "e": 0.5 * 0.02 / 0.15}
CVS = {"observation_cv[N]": 0.3, "observation_cv[P]": 0.1}


def small_counts(seed=0):
    noises = {"process_noise": 0.1, "observation_cv": list(CVS.values())}
    return predprey.simulate(MODEL, SMALL, (45, 3), T, errors="counts", seed=seed, **noises)


def by_quadrature(chance_at, mean, variance):
    """The log of a count's chance, and the mean and variance of the log abundance given it."""
    logs = mean + variance**0.5 * np.linspace(-30, 30, 60_001)
    weights = stats.norm.logpdf(logs, mean, variance**0.5) + chance_at(logs)
    shares = np.exp(weights - logsumexp(weights))
    total = logsumexp(weights) + np.log(logs[1] - logs[0])
    return total, shares @ logs, shares @ (logs - shares @ logs) ** 2


def ours(law, mean, variance, log_count, count):
    cost, pull, weight = weigh_counts(LAWS[law], mean, variance, log_count, count)[:, 0]
    return (
        -(cost + np.log(2 * np.pi)) / 2,
        mean + variance * pull,
        variance * (1 - variance * weight),
    )


@settings(derandomize=True, deadline=None, max_examples=60)
@given(st.sampled_from([0, 1, 2, 5, 40, 900]), st.floats(-1, 1), st.floats(0.01, 0.5))
def test_a_whole_count_weighs_as_its_integral_does(count, miss, variance):
    log_count = np.log(max(count, 0.5))
    exact = by_quadrature(
        lambda x: stats.poisson.logpmf(count, np.exp(x)), log_count + miss, variance
    )
    chance, mean, left = ours("counts", log_count + miss, variance, log_count, count)
    assert (chance, mean) == pytest.approx(exact[:2], abs=0.012)
    assert left == pytest.approx(exact[2], rel=0.05)


@pytest.mark.parametrize("mean", [-3.0, 0.0, 0.4, 3.0, 20.0])
def test_a_value_under_the_limit_weighs_as_a_truncated_normal(mean):
    below = stats.truncnorm(-np.inf, -mean / 0.5, mean, 0.5)
    expected = stats.norm.logcdf(0, mean, 0.5), below.mean(), below.var()
    assert ours("shared", mean, 0.25, np.log(0.5), 0) == pytest.approx(expected, rel=1e-5, abs=2e-6)


def particle_filter(y, noise, log_chance, first, rng, particles=6000, steps=30):
    def drift(z):
        return derivatives(MODEL, SMALL, np.exp(z)) / np.exp(z) - noise**2 / 2

    logs, total = np.log(y[0])[:, None] + first[:, None] * rng.standard_normal((2, particles)), 0.0
    for dt, counts in zip(np.diff(T) / steps, y[1:], strict=True):
        for _ in range(steps):
            kick, slope = noise * dt**0.5 * rng.standard_normal(logs.shape), drift(logs)
            logs += kick + dt * (slope + drift(logs + dt * slope + kick)) / 2
        weights = log_chance(counts[:, None], logs, rng).sum(axis=0)
        total -= logsumexp(weights) - np.log(particles)
        logs = logs[:, rng.choice(particles, particles, p=np.exp(weights - logsumexp(weights)))]
    return total


@pytest.mark.parametrize("case", ["by_species", "censored", "counts"])
def test_each_likelihood_is_within_one_unit_of_a_particle_filters(case):
    deviations = np.sqrt(np.log1p(np.square(list(CVS.values()))))[:, None]
    y = predprey.simulate(
        MODEL, SMALL, (45, 3), T, process_noise=0.1, observation_cv=[0.3, 0.1], seed=0
    )
    options, first = {"errors": "by_species"}, deviations[:, 0]
    limit = 2.2 if case == "censored" else 1e-9

    def lognormal(counts, logs, _):
        density = stats.norm.logpdf(np.log(counts), logs, deviations)
        return np.where(counts < limit, stats.norm.logcdf(np.log(limit), logs, deviations), density)

    def poisson(counts, logs, rng):
        return stats.poisson.logpmf(
            counts, np.exp(logs + deviations * rng.standard_normal(logs.shape))
        )

    if case == "counts":
        y, options = small_counts(), {"errors": "counts"}
        first = np.sqrt(first**2 + 1 / y[0])
    assert case == "by_species" or (y < max(limit, 1)).sum() >= 2
    rng, chance = np.random.default_rng(0), poisson if case == "counts" else lognormal
    expected = np.mean([particle_filter(y, 0.1, chance, first, rng) for _ in range(3)])
    bounds = {name: (x, x) for name, x in (SMALL | CVS | {"process_noise": 0.1}).items()}
    options |= {"detection_limit": limit} if case == "censored" else {}
    fit = study_fit(T, y, MODEL, loss="state_space", bounds=bounds, **options)
    assert fit.objective == pytest.approx(expected, abs=1)


@pytest.mark.parametrize(
    ("loss", "errors", "limit"),
    [
        ("state_space", "counts", 0),
        ("state_space", "by_species", 2.5),
        ("state_space", "shared", 0),
        ("observation", "shared", 2.5),
        ("process", "shared", 2.5),
    ],
)
def test_the_gradient_matches_differences_with_repeats_and_low_values(loss, errors, limit):
    counts = np.stack([small_counts(0), small_counts(1)], axis=2)
    series = Series.of_counts(Experiment.undisturbed(T, 2), counts, limit)
    task = build_task(load_model(MODEL), series, loss, FitOptions(errors=errors))
    x = task.point(SMALL | CVS | {"process_noise": 0.1, "observation_cv": 0.2, "N0": 45, "P0": 3})
    steps, problem = 1e-5 * np.eye(len(x)), task.problem()
    sums = np.empty((1 + 2 * len(x), GRADIENT + len(x)))
    evaluate_points(
        problem, Scoring(problem.kind, 1e-11, 1e5), np.vstack([x, x + steps, x - steps]), sums
    )
    up, down = sums[1:, COST].reshape(2, -1)
    gradient = 2 * sums[0, GRADIENT : GRADIENT + len(x)]
    np.testing.assert_allclose(gradient, (up - down) / 2e-5, rtol=1e-4, atol=1e-5)


@pytest.mark.parametrize("loss", ["observation", "process"])
def test_every_row_given_twice_doubles_the_sum_of_squares(loss):
    times, y = noisy_series(MODEL)
    once, twice = (study_fit(times.repeat(n), y.repeat(n, 0), MODEL, loss=loss) for n in (1, 2))
    assert twice.ssq == pytest.approx(2 * once.ssq, rel=1e-4)


def test_repeats_add_the_likelihood_of_their_scatter_to_that_of_their_mean():
    times, (first, second) = T, (noisy_series(MODEL, seed)[1] for seed in (1, 2))
    variance, both = np.log1p(0.2**2), np.stack([first, second], axis=1).reshape(-1, 2)
    options = {"loss": "state_space", "process_noise": 0.1}
    options["bounds"] = {name: (x, x) for name, x in TRUE[MODEL].items()}
    repeated = study_fit(times.repeat(2), both, MODEL, observation_cv=0.2, **options)
    halved = np.sqrt(np.expm1(variance / 2))
    means = study_fit(times, np.sqrt(first * second), MODEL, observation_cv=halved, **options)
    scatter = stats.norm.logpdf(np.log(first / second), 0, np.sqrt(2 * variance)).sum()
    assert repeated.objective == pytest.approx(means.objective - scatter, abs=1e-6)


def test_a_prediction_under_the_limit_costs_nothing():
    y = predprey.simulate(MODEL, TRUE[MODEL], START, T)
    fit = study_fit(T, np.where(y < 60, 0, y), MODEL, detection_limit=60)
    assert (y < 60).sum() >= 2 and fit.ssq < 1e-6


@pytest.mark.parametrize(("cvs", "law"), [(0.15, "shared"), ([0.5, 0.03], "by_species")])
def test_auto_finds_the_law(cvs, law):
    y = predprey.simulate(MODEL, TRUE[MODEL], START, T, observation_cv=cvs, seed=0)
    fit = study_fit(T, y, MODEL, loss="state_space", errors="auto")
    assert fit.errors == law and fit.parameters["observation_cv"] > 0.1


def test_auto_takes_zeros_among_small_whole_numbers_as_counts():
    y = small_counts()
    fit = study_fit(T, y, MODEL, loss="state_space", errors="auto")
    assert (y == 0).any() and fit.errors == "counts"
    assert (predprey.smooth(T, y, MODEL, fit.parameters, errors=fit.errors).low > 0).all()


@pytest.mark.parametrize(
    ("factor", "options", "message"),
    [
        (1, {"errors": "counts"}, 'Give loss="state_space"'),
        (1, {"errors": "count", "loss": "state_space"}, "Did you mean 'counts'"),
        (1, {"loss": "state_space"}, 'errors="counts"'),
        (0.1, {"errors": "counts", "loss": "state_space"}, "needs whole numbers"),
        (1, {"errors": "counts", "loss": "state_space", "detection_limit": 3}, "Remove the limit"),
    ],
)
def test_refusals(factor, options, message):
    with pytest.raises(ValueError, match=message):
        study_fit(T, factor * small_counts(), MODEL, **options)
