from dataclasses import replace

import numpy as np
import pandas as pd
import pytest
from validation.delay import COUNT_ERRORS, PREY_DELAY, delayed_series
from validation.responses import INTERFERING, SETTINGS, START

from predprey.inference.gradient.simulated_test import Fits, Procedure, exponent_limits, p_simulated
from predprey.series.series import Series
from predprey.studies.gradient.responses import Slopes
from predprey.studies.gradient.simulations import Simulations
from predprey.studies.gradient.summary import simulated_tests

PREY_DEPENDENT = {"r": 2.0, "K": 450, "a": 0.05, "h": 0.1, "m": 0, "e": 0.35, "mu": 1.0, "tau": 0}
PROCEDURE = Procedure("gcv", COUNT_ERRORS, (PREY_DELAY, 1.5))


def series_of(truth, seed=0):
    return delayed_series(truth, START, np.random.default_rng(seed))


def test_prey_dependent_cycles_are_seldom_rejected():
    """The published test rejects most of these."""
    rejected = 0
    for seed in range(10):
        rng, fits = np.random.default_rng(seed), Fits(series_of(PREY_DEPENDENT, seed), PROCEDURE)
        simulator = fits.simulator("g(N)", rng)
        gains = np.array([Fits(simulator.draw(rng), PROCEDURE).gain("g(N)") for _ in range(19)])
        rejected += p_simulated(fits.gain("g(N)"), gains) <= 0.05
    assert rejected <= 2


def test_interference_is_found_and_bounded():
    slopes = Slopes.of(SETTINGS, label="simulated")
    simulations = Simulations(slopes, slopes.target(series_of(INTERFERING), None))
    observed = simulations.observed()
    rows = ({"form": x} | simulations.simulated(x, i) for x in observed["form"] for i in range(19))
    prey, _, general = simulated_tests(observed, pd.DataFrame(rows)).itertuples()
    assert prey.p_simulated == 0.05
    assert 0.4 < general.m_low < INTERFERING["m"] < general.m_high <= 1.1


def test_a_simulator_has_the_noises_and_the_gaps_of_its_series():
    rng = np.random.default_rng(0)
    quiet = Fits(series_of(PREY_DEPENDENT), PROCEDURE).simulator("g(N)", rng)
    noises = quiet.noises._replace(counting=np.full(2, 0.03**2), process=np.full(2, 0.2**2))
    found = []
    for _ in range(7):
        counts = replace(quiet, noises=noises, powers=np.zeros(2)).draw(rng).abundances.copy()
        counts[[20, 33], [0, 1]] = np.nan
        noisy = Series.undisturbed(quiet.target.series.times, counts)
        simulator = Fits(noisy, PROCEDURE._replace(count_errors=[])).simulator("g(N)", rng)
        assert (np.isnan(simulator.draw(rng).abundances) == np.isnan(counts)).all()
        found.append(np.sqrt(simulator.noises.process))
    assert np.sqrt(quiet.noises.process).max() < 0.07
    assert np.median(found, axis=0) == pytest.approx([0.2, 0.2], abs=0.08)


def test_a_null_that_dies_out_gives_no_silent_p():
    rng = np.random.default_rng(0)
    simulator = Fits(series_of(PREY_DEPENDENT), PROCEDURE).simulator("g(N)", rng)
    assert replace(simulator, model=simulator.model._replace(mu=9.0)).draw(rng) is None
    observed = pd.DataFrame({"form": ["g(N)"], "gain": 5, "m_tested": 0, "treatment": "pulled"})
    failed = pd.DataFrame({"form": "g(N)", "simulated_gain": [np.nan] * 19, "simulated_m": np.nan})
    (row,) = simulated_tests(observed, failed).itertuples()
    assert row.p_simulated == 1 and "dies out" in row.remark and "100% of" in row.remark


def test_the_limits_undo_a_bias_and_take_in_what_stands():
    simulated = np.linspace(1.1, 1.3, 39)
    assert exponent_limits(1, simulated, []) == pytest.approx((1 - 0.3 * 1.5**0.5, 1))
    assert exponent_limits(1, simulated, [0])[0] == 0
