"""The filter against the exact Kalman answer, and against a particle filter."""

import numpy as np
import pytest
from reference import START, TIMES, TRUE, derivatives, study_fit
from scipy.linalg import expm
from scipy.special import logsumexp
from scipy.stats import multivariate_normal, norm

import predprey
from predprey.inference.particles import particle_objective

LOG_LINEAR = """
species: [N, P]
parameters: [r, s, a, b, mu]
equations:
  N: N * (r - s * log(N) - a * log(P))
  P: P * (b * log(N) - mu)
"""
LINEAR = {"r": 2.0, "s": 0.2, "a": 0.6, "b": 0.5, "mu": 1.5}
SIGMA, CV = 0.2, 0.15
NOISES = {"process_noise": SIGMA, "observation_cv": CV}


def negative_log_likelihood(times, y, model, parameters, **options):
    bounds = {name: (value, value) for name, value in parameters.items()}
    fit = study_fit(times, y, model, loss="state_space", bounds=bounds, **options)
    return fit.objective


@pytest.fixture
def linear(tmp_path):
    (tmp_path / "linear.yaml").write_text(LOG_LINEAR)
    model, times = (
        str(tmp_path / "linear.yaml"),
        np.cumsum(np.random.default_rng(0).uniform(0.2, 1.5, 14)),
    )
    return model, times, predprey.simulate(model, LINEAR, (8, 5), times, seed=1, **NOISES)


def joint_normal(times, start):
    """The mean and covariance of all true logs at once, with no filtering."""
    drift = np.array([[-LINEAR["s"], -LINEAR["a"]], [LINEAR["b"], 0]])
    rest = np.linalg.solve(drift, SIGMA**2 / 2 - np.array([LINEAR["r"], -LINEAR["mu"]]))
    means, variances = [], []
    for t in times - times[0]:
        van_loan = expm(t * np.block([[-drift, SIGMA**2 * np.eye(2)], [np.zeros((2, 2)), drift.T]]))
        step = expm(t * drift)
        means.append(rest + step @ (start - rest))
        variances.append(np.log1p(CV**2) * step @ step.T + step @ van_loan[:2, 2:])

    def block(i, k):
        return expm((times[i] - times[k]) * drift) @ variances[k] if i >= k else block(k, i).T

    rows = range(len(times))
    return np.concatenate(means), np.block([[block(i, k) for k in rows] for i in rows])


def exact(times, y, start):
    """The negative log-likelihood, and the true logs' mean and deviation given all counts."""
    mean, covariance = joint_normal(times, np.log(start))
    logs = np.log(y).ravel()
    seen = np.isfinite(logs) & (np.arange(len(logs)) >= 2)
    total = covariance[np.ix_(seen, seen)] + np.log1p(CV**2) * np.eye(seen.sum())
    gain = covariance[:, seen] @ np.linalg.inv(total)
    return (
        -multivariate_normal(mean[seen], total).logpdf(logs[seen]),
        mean + gain @ (logs - mean)[seen],
        np.sqrt(np.diag(covariance - gain @ covariance[seen])),
    )


@pytest.mark.parametrize("gaps", ["none", "some", "alternating", "no predator"])
def test_the_filter_and_smoother_are_exact_on_a_model_linear_in_the_logs(linear, gaps):
    model, times, y = linear
    start, parameters = y[0].copy(), dict(LINEAR)
    if gaps == "some":
        y[3, 0] = y[6] = y[-1, 1] = np.nan
    elif gaps == "alternating":
        y[1::2, 0] = y[2::2, 1] = np.nan
    elif gaps == "no predator":
        y[:, 1], parameters["P0"] = np.nan, start[1]
    expected, mean, deviation = exact(times, y, start)
    ours = negative_log_likelihood(times, y, model, parameters, **NOISES)
    assert ours == pytest.approx(expected, abs=1e-8)
    states = predprey.smooth(times, y, model, parameters | NOISES)
    np.testing.assert_allclose(np.log(states.median).ravel(), mean, atol=1e-7)
    width = np.log(states.high / states.low).ravel()
    np.testing.assert_allclose(width, 2 * norm.ppf(0.975) * deviation, atol=1e-6)


def test_our_particle_filter_finds_the_exact_likelihood(linear):
    model, times, y = linear
    y[3, 0] = y[6] = np.nan
    bounds = {name: (value, value) for name, value in LINEAR.items()}
    fit = study_fit(times, y, model, loss="state_space", bounds=bounds, **NOISES)
    found = particle_objective(fit._fitted, np.random.default_rng(0), effort=10)
    assert found.objective == pytest.approx(exact(times, y, y[0])[0], abs=3 * found.error)
    assert found.error < 0.15


def test_the_likelihoods_of_joint_runs_add_up(linear):
    model, times, y = linear
    runs = np.arange(len(times)) >= 6
    expected = sum(exact(times[own], y[own], y[own][0])[0] for own in (runs, ~runs))
    ours = negative_log_likelihood(times, y, model, LINEAR, runs=runs, **NOISES)
    assert ours == pytest.approx(expected, abs=1e-8)


def particle_filter(model, times, y, noise, rng, particles=4000, steps=30):
    deviation, total = np.sqrt(np.log1p(noise**2)), 0.0
    logs = np.log(y[0])[:, None] + deviation * rng.standard_normal((2, particles))

    def drift(z):
        return derivatives(model, TRUE[model], np.exp(z)) / np.exp(z) - noise**2 / 2

    for dt, counts in zip(np.diff(times) / steps, y[1:], strict=True):
        for _ in range(steps):
            kick, slope = noise * dt**0.5 * rng.standard_normal(logs.shape), drift(logs)
            logs += kick + dt * (slope + drift(logs + dt * slope + kick)) / 2
        weights = norm.logpdf(np.log(counts)[:, None], logs, deviation).sum(axis=0)
        total -= logsumexp(weights) - np.log(particles)
        logs = logs[:, rng.choice(particles, particles, p=np.exp(weights - logsumexp(weights)))]
    return total


@pytest.mark.parametrize("model", TRUE)
def test_the_filter_is_within_half_a_log_likelihood_unit_of_a_particle_filter(model):
    times, noises = TIMES[model], {"process_noise": 0.1, "observation_cv": 0.1}
    y = predprey.simulate(model, TRUE[model], (300, 150), times, seed=0, **noises)
    rng = np.random.default_rng(0)
    expected = np.mean([particle_filter(model, times, y, 0.1, rng) for _ in range(3)])
    ours = negative_log_likelihood(times, y, model, TRUE[model], **noises)
    assert ours == pytest.approx(expected, abs=0.5)


def test_a_long_series_gives_both_noises_back_and_the_same_fit_twice():
    times = np.linspace(0, 150, 300)
    y = predprey.simulate("holling2", TRUE["holling2"], START, times, seed=0, **NOISES)
    fit = study_fit(times, y, "holling2", loss="state_space")
    assert {name: fit.parameters[name] for name in NOISES} == pytest.approx(NOISES, rel=0.25)
    assert fit == study_fit(times, y, "holling2", loss="state_space")
