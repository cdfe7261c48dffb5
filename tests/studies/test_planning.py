from pathlib import Path

import numpy as np
import pandas as pd
import pytest
import yaml
from reference import TRUE
from small_studies import run_in_process

import predprey
from predprey.cli import main
from predprey.inference.limits import limits_on_grid
from predprey.models.model_file import load_model
from predprey.studies.design.intervals import judged
from predprey.studies.design.pilot import config_from_pilot
from predprey.studies.design.study import Planner, sweep_of
from predprey.studies.design.summary import smallest_design
from predprey.studies.engine.config import complete_settings
from predprey.studies.simulated.protocol import Protocol
from predprey.studies.simulated.study import Simulation

pytestmark = pytest.mark.usefixtures("blank_figures")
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
            "confident_right_low": [0.995, 0.94, 0.96, 0.98],
            "confident_right_high": [1, 0.97, 0.99, 1],
        }
    ).assign(process_noise=0.1, cultures=1, duration_factor=1)
    best = smallest_design(designs.iloc[[1, 0, 2, 3]], target)
    assert (best.index[0], best["meets_target"].item()) == (row, is_met)


def test_a_study_simulates_whole_counts_and_unequal_errors():
    (exact,) = simulated(samples=400, observation_cv=0, errors="shared")
    (unequal,) = simulated(samples=400, observation_cv=0.1, cv_factors=[3, 0.3])
    spreads = np.log(unequal[["prey", "predator"]] / exact[["prey", "predator"]]).std()
    assert spreads.tolist() == pytest.approx([0.294, 0.03], rel=0.12)
    (whole,) = simulated(samples=400, observation_cv=0, errors="counts")
    scores = (whole["predator"] - exact["predator"]) / exact["predator"] ** 0.5
    assert (whole["predator"] % 1 == 0).all() and scores.std() == pytest.approx(1, rel=0.12)


@pytest.mark.parametrize(
    ("truth", "low", "high", "outcome"),
    [
        (0.1, 0, 0.45, "right"),
        (0.6, 0, 0.45, "wrong"),
        (0.1, 0, 0.55, "open"),
        (0.4, 0.1, 0.7, "right"),
        (0, 0.1, 0.7, "wrong"),
        (1.2, 0.6, 3, "right"),
        (1, 1.1, 3, "wrong"),
        (1, np.nan, np.nan, "open"),
    ],
)
def test_what_an_interval_of_m_settles(truth, low, high, outcome):
    row = judged(pd.DataFrame([{"truth": truth, "low": low, "high": high}]), [0, 1]).iloc[0]
    assert (row.confident_right, row.confident_wrong) == (outcome == "right", outcome == "wrong")


def planner(**keys):
    settings = complete_settings({"kind": "design"} | keys)
    return Planner(settings, Path("absent"), sweep_of(settings).designs)


def test_a_truth_between_the_rivals_keeps_the_equilibrium_of_the_rival_that_it_comes_from():
    ratio = {"r": 1.5, "K": 900, "a": 4.0, "h": 0.172, "e": 0.207, "mu": 1.01}
    ranges = {"holling2": TRUE["holling2"], "ratio_dependent": ratio}
    study = planner(parameter_ranges=ranges, dynamics="any", duration=20)
    sets = study.draw_stage(study.true[-1], "0-9").draw()
    assert sets["m"][::2].between(0, 0.5).all() and sets["m"][1::2].between(0.5, 1).all()
    p = TRUE["holling2"]
    prey = p["mu"] / p["a"] / (p["e"] - p["mu"] * p["h"])
    predators = p["r"] * prey * (1 - prey / p["K"]) * p["e"] / p["mu"]
    np.testing.assert_allclose(sets["a"][::2], p["a"] * predators ** sets["m"][::2])
    assert (sets["h"][1::2] == ratio["h"]).all() and sets["m"].nunique() == 10


def test_truths_share_the_sets_by_their_weights():
    weights = {"holling2": 3, "ratio_dependent": 1, "hassell_varley2": 0}
    study = planner(truth_weights=weights, parameter_sets=8)
    assert [*map(study.sets_of, study.true)] == [18, 6, 0]
    with pytest.raises(ValueError, match="a weight for each of holling2, ratio_dependent, hassell"):
        planner(truth_weights={"holling2": 1})


def test_a_stored_plan_with_the_slow_responses_earlier_parameter_still_runs():
    draw = TRUE["holling2"] | {"m": 0.3, "tau": 0.4}
    study = planner(
        true_models=["hassell_varley2"],
        true_mechanisms=["slow_response"],
        parameter_draws={"hassell_varley2+slow_response": [draw]},
    )
    assert study.conditions(study.true[-1])["ranges"]["response_time"] == [0.4, 0.4]


def test_a_field_record_with_its_species_on_separate_rows_keeps_its_samples(tmp_path):
    times = np.arange(40) / 2
    counts = predprey.simulate(
        "holling2", TRUE["holling2"], (90, 20), times, observation_cv=0.1, seed=1
    )
    counts[::2, 0] = counts[1::2, 1] = np.nan
    options = {"quick": True, "losses": ["state_space"], "mechanisms": "none", "errors": "shared"}
    result = predprey.compare(1900 + times, counts, **options)
    assert len(result.tables["phase_plane"]) and result.plot("phase_plane").axes[0].lines
    result.write(tmp_path)
    text, _ = config_from_pilot(tmp_path)
    assert yaml.safe_load(text)["samples"] == 20 and "culture" not in text


def test_limits_on_a_grid_are_exact_for_a_normal_likelihood():
    grid = np.linspace(0, 1, 9)
    assert limits_on_grid(grid, ((grid - 0.5) / 0.1) ** 2 / 2, 2) == pytest.approx((0.3, 0.7))
    assert limits_on_grid(grid, (grid / 0.1) ** 2 / 2, 2) == pytest.approx((0, 0.2))


def test_a_protocol_repeats_between_the_counts_and_has_its_control_once():
    done = {"removal": [[3, 0.5]], "added": {"predator": [[5, 2]]}, "arrives": {"predator": 1}}
    protocol = Protocol(cultures=[done, {"without": "predator"}], period=10)
    control, treated, another = (
        protocol.experiment(
            x, protocol.counted_times(x, np.linspace(0, 20, 5)), load_model("holling2")
        )
        for x in range(3)
    )
    assert treated.times.tolist() == another.times.tolist() == [0, 1, 3, 5, 10, 13, 15, 20]
    assert treated.removal.tolist() == [0, 0, 0.5, 0, 0, 0.5, 0, 0]
    assert treated.added["predator"].tolist() == [0, 0, 0, 2, 0, 0, 2, 0]
    assert treated.absent.sum(axis=0).tolist() == [0, 1] and control.absent[:, 1].all()


@pytest.mark.slow
def test_a_plan_simulates_the_pilots_transfers_additions_and_drivers(tmp_path, capsys):
    times, sources = np.arange(15.0), []
    done = {"removal": 0.3 * (times == 4), "inputs": {"temp": 1 + 0.3 * np.sin(times)}}
    for name in "holling2", "ratio_dependent":
        content = dict(load_model(name).content, inputs=["temp"], example={})
        content["equations"] = content["equations"] | {"N": "r * temp * N * (1 - N / K) - g * P"}
        sources.append(tmp_path / f"warm_{name}.yaml")
        sources[-1].write_text(yaml.safe_dump(content))
    done["added"] = {"P": 15.0 * (times == 9)}
    counts = predprey.simulate(
        sources[0], TRUE["holling2"], (90, 20), times, observation_cv=0.03, seed=1, **done
    )
    options = {"quick": True, "losses": ["state_space"], "mechanisms": "none", "errors": "shared"}
    predprey.compare(
        times, counts, models=sources, process_errors="shared", **options, **done
    ).write(tmp_path / "out")
    assert main(["plan", str(tmp_path / "out")]) == 0
    (tmp_path / "plan.yaml").write_text(text := capsys.readouterr().out)
    small = {
        "parameter_sets": 1,
        "sweep": {},
        "maps": "auto",
        "observation_cv": 1e-4,
        "process_noise": 0,
    }
    run_in_process(tmp_path, "plan", **small)
    series = pd.read_parquet(tmp_path / "results/out_plan/series.parquet").query(
        "true_model == 'warm_holling2'"
    )
    draw = yaml.safe_load(text)["parameter_draws"]["warm_holling2"][0]
    exact = predprey.simulate(sources[0], draw, (draw["N0"], draw["P0"]), times, **done)
    np.testing.assert_allclose(series[["prey", "predator"]], exact, rtol=2e-3)
    fits = pd.read_parquet(tmp_path / "results/out_plan/fits.parquet").query("true_model == model")
    assert fits["mu"].iloc[0] == pytest.approx(draw["mu"], rel=0.02)
