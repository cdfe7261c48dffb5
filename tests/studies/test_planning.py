from pathlib import Path

import numpy as np
import pandas as pd
import pytest
from reference import TRUE

from predprey.studies.design.study import sweep_of
from predprey.studies.design.summary import smallest_design
from predprey.studies.engine.config import complete_settings
from predprey.studies.simulated.designs import Design
from predprey.studies.simulated.study import Simulation

SET = pd.DataFrame([TRUE["holling2"] | {"N0": 90, "P0": 20, "duration": 22, "parameter_set": 0}])


def simulated(**changes):
    settings = complete_settings({"kind": "design", "replicates": 1, "samples": 11} | changes)
    study = Simulation(settings, Path("absent"), sweep_of(settings).designs, shares_draws=True)
    series = study.simulate_stage(study.true[0]).simulate(SET)
    return [rows for _, rows in series.groupby("design", sort=False)]


def test_designs_watch_the_same_path():
    sweep = {"samples": [21], "duration_factor": [2], "cultures": [2]}
    baseline, *others = simulated(observation_cv=0, sweep=sweep)
    assert len(others) == 5
    for other in others:
        both = baseline.round({"time": 9}).merge(other.round({"time": 9}), on=["time", "culture"])
        assert len(both) >= 6
        np.testing.assert_allclose(both["prey_x"], both["prey_y"], rtol=1e-3)
    cultures = others[-1].pivot(index="time", columns="culture", values="prey")
    assert np.log(cultures[0] / cultures[1]).abs().max() > 0.05


def test_a_perturbation_counts_from_the_equilibrium():
    p = TRUE["holling2"]
    (series,) = simulated(observation_cv=0, perturbation=4)
    assert series["prey"].iloc[0] == pytest.approx(
        p["mu"] / p["a"] / (p["e"] - p["mu"] * p["h"]) / 4
    )


@pytest.mark.parametrize(("target", "row", "is_met"), [(0.95, 2, True), (0.99, 3, False)])
def test_the_smallest_design_goes_by_its_lower_limit_at_the_expected_noise(target, row, is_met):
    designs = pd.DataFrame(
        {
            "counts": [8, 8, 20, 40],
            "observation_cv": [0.05, 0.1, 0.1, 0.1],
            "right_low": [0.995, 0.94, 0.96, 0.98],
        }
    ).assign(process_noise=0.1, cultures=1, duration_factor=1)
    best = smallest_design(designs, Design("baseline", 8, 0.1, 0.1), target)
    assert (best.index[0], best["meets_target"].item()) == (row, is_met)


def test_a_study_simulates_whole_counts_and_unequal_errors():
    (exact,) = simulated(samples=400, observation_cv=0, errors="shared")
    (unequal,) = simulated(samples=400, observation_cv=0.1, cv_factors=[3, 0.3])
    spreads = np.log(unequal[["prey", "predator"]] / exact[["prey", "predator"]]).std()
    assert spreads.tolist() == pytest.approx([0.294, 0.03], rel=0.12)
    (whole,) = simulated(samples=400, observation_cv=0, errors="counts")
    scores = (whole["predator"] - exact["predator"]) / exact["predator"] ** 0.5
    assert (whole["predator"] % 1 == 0).all() and scores.std() == pytest.approx(1, rel=0.12)
