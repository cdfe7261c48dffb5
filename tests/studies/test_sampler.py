import dataclasses

import numpy as np
import pytest
from reference import NAMES, TRUE, derivatives, solve
from scipy.signal import find_peaks

from predprey.models.model_file import load_model
from predprey.studies.engine.config import complete_settings
from predprey.studies.simulated.sampler import SetConditions, draw_parameter_set


def paper_conditions(model):
    ranges = complete_settings({}).parameter_ranges[model]
    return SetConditions(ranges, (2, 10), 100, 2, 1.01, 2)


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


def test_limit_cycles_lie_beyond_the_thesis_boundary():
    conditions = dataclasses.replace(paper_conditions("holling2"), dynamics="limit_cycle")
    for seed in range(4):
        drawn = draw_parameter_set(load_model("holling2"), conditions, np.random.default_rng(seed))
        _, capacity, a, h, e, mu = drawn.values
        assert a * h * capacity > (1 + h * mu / e) / (1 - h * mu / e)


def test_fixed_values_need_no_equilibrium():
    values = TRUE["holling2"] | {"mu": 9.0, "N0": 50.0, "P0": 7.0}
    fixed = {name: (value, value) for name, value in values.items()}
    conditions = dataclasses.replace(
        paper_conditions("holling2"), ranges=fixed, dynamics="any", duration=3.0
    )
    drawn = draw_parameter_set(load_model("holling2"), conditions, np.random.default_rng(0))
    assert [*drawn.values, *drawn.initial, drawn.duration] == [*values.values(), 3.0]
