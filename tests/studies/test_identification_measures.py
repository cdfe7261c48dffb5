"""The measures behind the paper's examples, its Fig. 4 and its horizon."""

import numpy as np
import pandas as pd
import pytest

from predprey.studies.identification.dips import DIP_HEIGHT, measure_dips
from predprey.studies.identification.examples import median_fit
from predprey.studies.identification.horizons import horizons_by_mean


def test_dips_have_the_places_and_widths_of_their_parabolas():
    centres, left, right = np.array(
        [(1.013, 0.001, 0.001), (0.87, 0.1, 0.1), (1.21, 0.03, 0.005), (0.55, 0.1, 0.1)]
    ).T[:, :, None]

    def rise_at(factors):
        offsets = factors - centres
        heights = DIP_HEIGHT * (offsets / np.where(offsets < 0, left, right)) ** 2
        return heights - heights.min(axis=1, keepdims=True)

    minima, widths = measure_dips(rise_at, 4)
    assert widths[:3] == pytest.approx([0.002, 0.2, 0.035], rel=0.03)
    assert np.isnan(widths[3])  # it reaches below half the true value
    assert (np.abs(minima - centres[:, 0]) < 0.2 * left[:, 0]).all()


def test_the_mean_horizon_follows_numpys_correlation():
    counts = np.random.default_rng(0).normal(size=(40, 20, 2)).cumsum(axis=1)

    def horizon(series):
        sums = [np.correlate(x, x, "full")[19:] for x in (series - series.mean(axis=0)).T]
        return np.argmax(np.mean([x / x[0] for x in sums], axis=0) < 0.5)

    expected = [*map(horizon, counts)]
    assert horizons_by_mean(counts).tolist() == expected and len(set(expected)) > 2


def test_the_example_has_the_median_misfit_of_the_noisiest_series():
    ranked = pd.DataFrame({"series": list("abcde"), "ssq": [9, np.nan, 1, np.nan, 4]})
    ranked = ranked.assign(true_model="true", model="rival", noise=0.1, loss="observation")
    changes = {"loss": "process"}, {"noise": 0.05}, {"model": "true"}, {"true_model": "rival"}
    others = [ranked.assign(series="other", ssq=0.0, **change) for change in changes]
    assert median_fit(pd.concat([*others, ranked]), "true", "rival")["series"] == "e"
