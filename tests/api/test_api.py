import numpy as np
import pytest
from reference import START, TRUE, noisy_series, study_fit

import predprey

TIMES, Y = noisy_series("holling2")
P = TRUE["holling2"]


def with_value(value):
    changed = Y.copy()
    changed[2, 1] = value
    return changed


@pytest.mark.parametrize(
    ("change", "message"),
    [
        ({"y": Y.T}, "Transpose"),
        ({"y": Y[:, 0]}, "one column per species"),
        ({"y": with_value(0)}, "P is 0 in row 3"),
        ({"y": with_value(np.inf)}, "positive and finite"),
        ({"y": Y * np.nan}, "fewer than two values of every species"),
        ({"y": [["a", "b"]] * 20}, "plain numbers"),
        ({"t": TIMES[::-1]}, "must increase"),
        ({"t": TIMES * np.nan}, "row 1 is missing"),
        ({"t": np.arange(20).astype("datetime64[D]")}, "days since"),
        ({"t": TIMES[:3], "y": Y[:3]}, "too few"),
        ({"model": None}, "catalogue name"),
        ({"model": "missing.yaml"}, "no model file"),
        ({"loss": "proces"}, "Did you mean 'process'"),
        ({"loss": "process", "horizon": 0}, "horizon must be"),
        ({"loss": "process", "horizon": 1.5}, "horizon must be"),
        ({"loss": "process", "horizon": 18}, "shorter horizon"),
        ({"loss": "cb1", "observation_cv": 0}, "above 0"),
        ({"bounds": {"k": (1, 2)}}, "Did you mean 'K'"),
        ({"bounds": {"e": (1, 0.1)}}, "in order"),
        ({"bounds": {"e": 1}}, "in order"),
        ({"bounds": {"e": (-1, 1)}}, "is positive"),
        ({"effort": 0}, "effort must be"),
        ({"optimiser": "publish"}, "Did you mean 'published'"),
        ({"seed": -1}, "seed must be"),
    ],
)
def test_fit_refuses_bad_input(change, message):
    with pytest.raises(ValueError, match=message):
        study_fit(**{"t": TIMES, "y": Y, "model": "holling2"} | change)


@pytest.mark.parametrize(
    ("change", "message"),
    [
        ({"parameters": {"r": 1}}, "needs a value for K, a"),
        ({"parameters": P | {"Mu": 1}}, "Did you mean 'mu'"),
        ({"parameters": P | {"r": np.nan}}, "finite number"),
        ({"parameters": P | {"a": -1}}, "0 or more"),
        ({"parameters": P | {"K": 0}}, "no positive, finite solution"),
        ({"parameters": [1, 2]}, "must be a dict"),
        ({"initial": (1, 2, 3)}, "each of N, P"),
        ({"initial": (1, 0)}, "positive"),
        ({"times": []}, "one list"),
        ({"process_noise": -0.1}, "0 or more"),
    ],
)
def test_simulate_refuses_bad_input(change, message):
    arguments = {"model": "holling2", "parameters": P, "initial": START, "times": TIMES}
    with pytest.raises(ValueError, match=message):
        predprey.simulate(**arguments | change)


def test_a_seed_settles_the_result():
    noise = {"process_noise": 0.1, "observation_cv": 0.1}
    first, again, other = (
        predprey.simulate("holling2", P, START, TIMES, seed=seed, **noise) for seed in (1, 1, 2)
    )
    assert (first == again).all() and (first != other).all()
    assert study_fit(TIMES, first, "holling2") == study_fit(list(TIMES), first.tolist(), "holling2")
