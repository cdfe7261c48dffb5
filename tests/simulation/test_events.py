import numpy as np
import pytest
from reference import ROOT, TRUE, solve
from scipy import stats

from predprey.kernels.lane_random import new_streams
from predprey.models.model_file import load_model
from predprey.simulation.events import run_events

HOLLING = load_model("holling2")


def streams(count):
    return new_streams(np.random.default_rng(0), count)


def test_a_pure_death_process_dies_out_as_theory_says():
    ends = run_events(HOLLING, np.array([0, 1, 0, 0, 0, 0.7]), (5, 10), streams(20_000), duration=4)
    assert (ends.prey == 5).all() and (ends.events == 10 - ends.predators).all()
    chance = (1 - np.exp(-0.7 * 4)) ** 10
    assert stats.binomtest((ends.predators == 0).sum(), 20_000, chance).pvalue > 0.001
    times = ends.time[ends.predators == 0]
    assert stats.kstest(times, lambda t: (1 - np.exp(-0.7 * t)) ** 10 / chance).pvalue > 0.001


def test_mean_steps_take_the_mean_time():
    values = np.array([0, 1, 0, 0, 0, 0.7])
    ends = run_events(HOLLING, values, (5, 10), streams(1), duration=99, is_exponential=False)
    assert ends.time[0] == pytest.approx((1 / (0.7 * np.arange(1, 11))).sum())


@pytest.mark.parametrize(
    ("model", "is_exponential", "e"), [("holling2", True, 0.5), ("ratio_dependent", False, 1.6)]
)
def test_large_populations_follow_the_differential_equations(model, is_exponential, e):
    size, removal, p = 300, 0.2, TRUE[model] | {"e": e, "a": TRUE[model]["a"] / 4}
    large = p | {"K": p["K"] * size, "a": p["a"] / (size if model == "holling2" else 1)}
    options = {"duration": 3, "removal": removal, "is_exponential": is_exponential}
    values, start = np.array([*large.values()]), (200 * size, 50 * size)
    ends = run_events(load_model(model), values, start, streams(32), **options)
    thinned = p | {"r": p["r"] - removal, "K": p["K"] * (1 - removal / p["r"])}
    expected = size * solve(model, thinned, (200, 50), [0, 3])[1]
    assert [ends.prey.mean(), ends.predators.mean()] == pytest.approx(expected, rel=0.01)


def test_a_run_depends_on_its_own_stream_alone_and_says_when_it_is_capped():
    model = load_model(ROOT / "config/models/hvh.yaml")
    values = np.array([model.example[name] for name in model.parameters])
    ends = run_events(model, values, (300, 100), streams(50), duration=2)
    some = run_events(model, values, (300, 100), streams(50)[:30:-1], duration=2)
    np.testing.assert_array_equal(some, np.array(ends)[:, :30:-1])
    capped = run_events(model, values, (300, 100), streams(3), duration=2, most_events=100)
    assert capped.is_capped.all() and (capped.events == 100).all() and not ends.is_capped.any()


def test_births_that_do_not_follow_eating_are_refused():
    with pytest.raises(ValueError, match="in proportion to the prey eaten"):
        run_events(load_model("holling_tanner"), np.ones(6), (9, 9), streams(1), duration=1)
