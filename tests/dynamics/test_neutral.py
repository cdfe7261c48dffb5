import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st

from predprey.dynamics.classes import classify
from predprey.dynamics.equilibrium import find_equilibria
from predprey.dynamics.regions import NEUTRAL, regions
from predprey.models.model_file import load_model
from predprey.studies.engine.config import complete_settings
from predprey.studies.simulated.designs import noise_designs
from predprey.studies.simulated.series import SimulateSeries

rates = st.floats(0.05, 20)


@given(r=rates, a=rates, e=rates, mu=rates, distance=st.sampled_from([1.0, 1.01, 3.0, 40.0]))
def test_lotka_volterra_is_neutral_at_any_amplitude(r, a, e, mu, distance):
    model, values = load_model("lotka_volterra"), np.array([r, a, e, mu])
    centre, frequency = np.array([mu / (e * a), r / a]), np.sqrt(r * mu)
    (equilibrium,), eigenvalue = find_equilibria(model, values, 2 * centre)
    assert equilibrium == pytest.approx(centre)
    assert eigenvalue.real == 0 and eigenvalue.imag == pytest.approx(frequency)
    assert regions(eigenvalue) == NEUTRAL
    assert classify(model, values, distance * centre, 15 / frequency) == "n"


def test_slight_damping_is_still_stable():
    values = np.array([1.0, 1e5, 1.0, 1.0, 1.0])
    assert classify(load_model("holling1"), values, np.array([2.0, 1.0]), 15) == "st"


def test_a_studys_neutral_cycles_keep_their_size():
    row = {"parameter_set": 0, "duration": 20.0, "eigenvalue": 0.0, "N0": 0.2, "P0": 0.2}
    sets = pd.DataFrame([row | dict.fromkeys(["r", "a", "e", "mu"], 1.0)])
    own = {"model": load_model("lotka_volterra"), "designs": noise_designs(20, [1e-6])}
    stage = SimulateSeries.of(complete_settings({"replicates": 1}), **own, shares_draws=False)
    y = stage.simulate(sets)[["prey", "predator"]]
    conserved = (y - np.log(y)).to_numpy().sum(axis=1)
    assert np.ptp(conserved) < 0.01 * conserved[0]
