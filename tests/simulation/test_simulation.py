import dataclasses

import numpy as np
import pytest
from reference import NAMES, START, TIMES, TRUE, derivatives, solve
from scipy.signal import find_peaks

import predprey
from predprey.models.model_file import load_model
from predprey.simulation.noise import Noise, simulate_series
from predprey.simulation.sampler import Conditions, draw_parameter_set
from predprey.studies.config import complete_settings


@pytest.fixture
def growth(tmp_path):
    path = tmp_path / "growth.yaml"
    path.write_text("species: [N]\nparameters: [r]\nequations:\n  N: r * N\n")
    return load_model(path)


def endpoints(model, noise, count=4000):
    rng, times = np.random.default_rng(0), np.array([0.0, 0.7, 2.0])
    runs = [simulate_series(model, [0.3], [1.0], times, noise, rng) for _ in range(count)]
    return np.array([y[-1, 0] for y, _ in runs]), sum(redraws for _, redraws in runs)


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


def paper_conditions(model):
    ranges = complete_settings({})["parameter_ranges"][model]
    return Conditions(ranges, (2, 10), 100, 2, 1.01, 2)


@pytest.mark.parametrize("model", TRUE)
@pytest.mark.parametrize("seed", range(4))
def test_parameter_sets_meet_the_papers_conditions(model, seed):
    drawn = draw_parameter_set(
        load_model(model), paper_conditions(model), np.random.default_rng(seed)
    )
    parameters, equilibrium = dict(zip(NAMES, drawn.values, strict=True)), drawn.equilibrium
    np.testing.assert_allclose(derivatives(model, parameters, equilibrium), 0, atol=1e-7)
    assert 0 < parameters["e"] < 1 and drawn.eigenvalue.real < 0 < drawn.eigenvalue.imag
    assert (drawn.initial >= equilibrium / 10).all() and (drawn.initial <= equilibrium / 2).all()
    assert equilibrium.max() <= 100 * equilibrium.min()
    y = solve(model, parameters, drawn.initial, np.linspace(0, drawn.duration, 1000))
    assert y[:, 1].max() >= 2 * y[:, 1].min()
    assert min(len(find_peaks(track)[0]) for track in y.T) == 2


def test_the_published_example_lies_inside_the_ranges():
    ranges = paper_conditions("ratio_dependent").ranges
    assert all(
        ranges[x][0] <= value <= ranges[x][1] for x, value in TRUE["ratio_dependent"].items()
    )


def test_a_hopeless_sampler_names_the_condition_that_rejects_most():
    fixed = {name: (value, value) for name, value in TRUE["holling2"].items()}
    conditions = dataclasses.replace(
        paper_conditions("holling2"), ranges=fixed, max_equilibrium_ratio=1
    )
    with pytest.raises(ValueError, match="100%.*max_equilibrium_ratio"):
        draw_parameter_set(load_model("holling2"), conditions, np.random.default_rng(0))
