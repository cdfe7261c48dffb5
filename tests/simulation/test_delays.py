import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy.integrate import solve_ivp

from predprey.simulation.gradient.delays import DelayModel, simulate_delays

IDLE = DelayModel(0, 0, 0, e=0, mu=0, tau=0, m=0, typical=1, response=np.zeros(2))
START = np.log([40.0, 15.0])


def constant(times):
    return np.repeat(START[:, None], len(times), axis=1)


def test_delayed_logistic_growth_has_its_closed_form():
    r, crowding, delay = 1.5, 0.01, 0.7
    model, times = (
        IDLE._replace(r=r, crowding=crowding, prey_delay=delay, mu=0.3),
        np.linspace(0, 1.4, 15),
    )
    early, late = r - 40 * crowding, np.maximum(times - delay, 0)
    prey = early * (times - late) + r * late - 40 * crowding * np.expm1(early * late) / early
    logs = simulate_delays(model, constant, 0, times, 0.001)
    np.testing.assert_allclose(logs - START[:, None], [prey, -0.3 * times], atol=1e-6)


def by_the_method_of_steps(tau, m, times):
    pieces, length = [], min(tau, 0.5)

    def past(t):
        return np.exp(pieces[min(int(t / length), len(pieces) - 1)](t) if t > 1e-12 else START)

    def eaten(prey, predator):
        return 0.1 * prey / (predator**m + 0.1 * 0.15 * prey)

    def rates(t, logs):
        prey, predator = np.exp(logs)
        growth = 2 * (1 - past(t - 0.5)[0] / 450) - eaten(prey, predator) * predator / prey
        return growth, 0.5 * eaten(*past(t - tau)) - 1.1

    while (t := len(pieces) * length) < times[-1]:
        span, start = (t, t + length), np.log(past(t))
        pieces.append(solve_ivp(rates, span, start, dense_output=True, rtol=1e-9, atol=1e-10).sol)
    return np.log([past(t) for t in times]).T


@settings(max_examples=5)
@given(st.floats(0.2, 1), st.floats(0, 1.5))
def test_both_delays_agree_with_the_method_of_steps(tau, m):
    model = DelayModel(2, 2 / 450, 0.5, 0.5, 1.1, tau, m, 1 / 0.015, np.array([0, 1 / 0.15]))
    times = np.array([0, 0.3, 1, 2.5, 4, 6])
    logs = simulate_delays(model, constant, 0, times, 0.001)
    np.testing.assert_allclose(logs, by_the_method_of_steps(tau, m, times), atol=2e-4)


@pytest.mark.parametrize(("pull", "duration"), [(0, 2), (1, (1 - np.exp(-4)) / 2)])
def test_process_noise_is_brownian_and_a_pull_bounds_it(pull, duration):
    rng, noise = np.random.default_rng(0), np.array([0.1, 0.3])
    ends = [
        simulate_delays(IDLE, constant, 0, np.array([0, 2.0]), 0.01, noise, rng, pull)[:, 1]
        for _ in range(2000)
    ]
    np.testing.assert_allclose(np.std(ends, axis=0), noise * np.sqrt(duration), rtol=0.05)
    assert abs(np.corrcoef(np.transpose(ends))[0, 1]) < 0.07
