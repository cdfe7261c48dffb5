"""A small study of each further kind, through `predprey study`."""

import subprocess

import pandas as pd
import pytest
import yaml


def run_study(folder, **config):
    (folder / "small.yaml").write_text(yaml.safe_dump(config))
    command = ["predprey", "study", "small.yaml", "--cores", "2"]
    done = subprocess.run(command, cwd=folder, capture_output=True, text=True)
    assert done.returncode == 0, done.stderr[-4000:]
    return folder / "results/small"


def wrong_by(fits, column, keys):
    scores = fits.pivot(index=[*keys, "true_model", "series"], columns="model", values=column)
    wrong = scores.idxmin(axis=1) != scores.index.get_level_values("true_model")
    return wrong.groupby(keys).mean()


def test_the_planner_counts_the_filters_winners(tmp_path):
    size = {"parameter_sets": 2, "replicates": 2, "samples": 8, "observation_cv": 0.4}
    sweep = {"samples": [10], "cultures": [2]}
    results = run_study(tmp_path, kind="design", known_noise=["process_noise"], sweep=sweep, **size)
    fits = pd.read_parquet(results / "fits.parquet")
    assert set(fits["residuals"]) == {14, 18, 28, 36}
    assert fits["process_noise"].to_numpy() == pytest.approx(0.1)
    chances = pd.read_csv(results / "tables/designs.csv").query("true_model == '(all)'")
    expected = 1 - wrong_by(fits, "objective", ["design"])
    assert chances.set_index("design")["right"].to_dict() == pytest.approx(expected.to_dict())
    assert "no design tried is right at least 95%" in (results / "report.html").read_text()


def test_losses_are_compared_in_pairs(tmp_path):
    size = {"true_models": ["holling2"], "parameter_sets": 4, "replicates": 2, "samples": 10}
    noise = {"noise_levels": [0.4], "noise_kinds": ["observation"]}
    losses = ["observation", "process", "state_space"]
    results = run_study(tmp_path, kind="losses", losses=losses, effort="low", **size, **noise)
    rates = wrong_by(pd.read_parquet(results / "fits.parquet"), "objective", ["loss"])
    table = pd.read_csv(results / "tables/loss_comparison.csv").query("measure == 'wrong'")
    assert table["difference"].tolist() == pytest.approx((rates - rates["state_space"]).tolist())
    assert "withholds equally many verdicts" in (results / "report.html").read_text()
