import numpy as np
import pytest
from reference import START, TIMES, TRUE, solve

import predprey
from predprey.models.model_file import load_model
from predprey.series.experiment import Experiment
from predprey.simulation.noise import Noise, simulate_run, with_errors


@pytest.fixture
def growth(tmp_path):
    path = tmp_path / "growth.yaml"
    path.write_text("species: [N]\nparameters: [r]\nequations:\n  N: r * N\n")
    return load_model(path)


def endpoints(model, noise, count=4000):
    rng, run = np.random.default_rng(0), Experiment.undisturbed([0.0, 0.7, 2.0], 1)
    paths = [simulate_run(model, [0.3], run, np.zeros(1), noise, rng) for _ in range(count)]
    ends = with_errors(np.array([path.logs[-1] for path in paths]), noise, rng)
    return ends[:, 0], sum(path.redraws for path in paths)


def assert_normal(values, mean, variance):
    assert values.mean() == pytest.approx(mean, abs=4 * (variance / len(values)) ** 0.5)
    assert values.var() == pytest.approx(variance, rel=4 * (2 / len(values)) ** 0.5)


def test_process_noise_has_the_moments_of_geometric_brownian_motion(growth):
    ends, _ = endpoints(growth, Noise(0.4, 0.0, 500))
    assert_normal(np.log(ends), (0.3 - 0.4**2 / 2) * 2, 0.4**2 * 2)


def test_the_printed_noise_term_shrinks_the_variance_by_the_step(growth):
    ends, _ = endpoints(growth, Noise(0.4, 0.0, 500, as_printed=True))
    assert_normal(np.log(ends), 0.6 - 0.001, 0.4**2 * 2 * (2 / 500))


def test_observation_error_has_the_stated_cv(growth):
    ends, _ = endpoints(growth, Noise(0.0, 0.8, 500))
    assert_normal(np.log(ends), 0.6, np.log(1 + 0.8**2))


def test_paths_that_reach_zero_are_redrawn_and_counted(growth):
    ends, redraws = endpoints(growth, Noise(1.5, 0.0, 20), 200)
    assert (ends > 0).all() and 20 < redraws < 200  # each of 20 steps fails with chance 0.015
    with pytest.raises(ValueError, match="Lower the process noise"):
        endpoints(growth, Noise(100.0, 0.0, 200), 1)


@pytest.mark.parametrize(("noise", "accuracy"), [(0.0, 1e-7), (1e-9, 0.03)])
def test_simulate_follows_the_equations(noise, accuracy):
    times, parameters = TIMES["holling2"], TRUE["holling2"]
    y = predprey.simulate("holling2", parameters, initial=START, times=times, process_noise=noise)
    np.testing.assert_allclose(y, solve("holling2", parameters, START, times), rtol=accuracy)
