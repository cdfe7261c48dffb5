"""A small study of each further kind. `.ci/wheel` runs each through Snakemake."""

import numpy as np
import pandas as pd
import pytest
import yaml
from reference import ROOT
from scipy.stats import gmean
from small_studies import run_in_process
from validation.delay import delayed_series
from validation.responses import INTERFERING, MODELS, SETTINGS, START


def run_study(folder, **config):
    (folder / "small.yaml").write_text(yaml.safe_dump(config))
    run_in_process(folder, "small")
    return folder / "results/small"


def wrong_by(fits, column, keys):
    scores = fits.pivot(index=[*keys, "true_model", "series"], columns="model", values=column)
    wrong = scores.idxmin(axis=1) != scores.index.get_level_values("true_model")
    return wrong.groupby(keys).mean()


def test_a_plan_without_a_pilot_scores_the_interval_of_m_and_adds_truths_between(tmp_path):
    size = {"parameter_sets": 2, "replicates": 2, "samples": 8, "observation_cv": 0.4}
    keys = {"sweep": {"samples": [10], "cultures": [2]}, "mechanisms": ["inedible"]}
    keys["truth_weights"] = {"holling2": 1, "ratio_dependent": 1, "hassell_varley2": 4}
    results = run_study(tmp_path, kind="design", known_noise=["process_noise"], **keys, **size)
    fits = pd.read_parquet(results / "fits.parquet")
    assert set(fits["residuals"]) == {14, 18, 28, 36}
    assert fits["process_noise"].to_numpy() == pytest.approx(0.1)
    intervals = pd.read_csv(results / "tables/intervals.csv")
    assert intervals["true_model"].value_counts().tolist() == [32, 8, 8]
    truths = intervals.groupby("true_model")["truth"].mean()
    assert truths["holling2"] == 0 < truths["hassell_varley2"] < truths["ratio_dependent"] == 1
    chances = pd.read_csv(results / "tables/designs.csv").query("true_model == '(all)'")
    expected = intervals.groupby("design")["confident_right"].mean().to_dict()
    assert chances.set_index("design")["confident_right"].to_dict() == pytest.approx(expected)
    assert (chances["confident_right"] < chances["right"]).all()
    assert "No design tried clearly gives" in (results / "report.html").read_text()


def test_a_plan_without_a_wider_model_counts_only_confident_wins(tmp_path):
    rivals = ["holling2", "holling_tanner"]
    size = {"parameter_sets": 45, "replicates": 1, "samples": 8, "observation_cv": 0.3}
    models = {"true_models": rivals, "fitted_models": rivals, "effort": "low"}
    results = run_study(tmp_path, kind="design", sweep={"samples": [30]}, **models, **size)
    chances = pd.read_csv(results / "tables/designs.csv").query("true_model == '(all)'")
    few, many = chances.itertuples()
    assert few.confident_right < few.right and few.confident_right < many.confident_right
    assert chances["confident_wrong"].max() <= 0.05


def test_losses_are_compared_in_pairs(tmp_path):
    size = {"true_models": ["holling2"], "parameter_sets": 4, "replicates": 2, "samples": 10}
    noise = {"noise_levels": [0.4], "noise_kinds": ["observation"]}
    losses = ["observation", "process", "state_space"]
    results = run_study(tmp_path, kind="losses", losses=losses, effort="low", **size, **noise)
    rates = wrong_by(pd.read_parquet(results / "fits.parquet"), "objective", ["loss"])
    table = pd.read_csv(results / "tables/loss_comparison.csv").query("measure == 'wrong'")
    assert table["difference"].tolist() == pytest.approx((rates - rates["state_space"]).tolist())
    assert "withholds equally many verdicts" in (results / "report.html").read_text()


@pytest.mark.slow
def test_each_season_of_a_file_is_a_series(tmp_path):
    years = pd.read_csv(ROOT / "config/data/lake_geneva.csv").query("date < '1988'")
    years.to_csv(tmp_path / "lake.csv", index=False)
    columns = {
        "data": "lake.csv",
        "mechanisms": "none",
        "prey": "NanP",
        "predator": "HerbZ",
        "season": ["03-01", "10-31"],
    }
    little = {"losses": ["process"], "effort": "low", "resamples": 0, "simulations": 0}
    published = pd.read_csv(ROOT / "config/data/lake_geneva_verdicts.csv")
    published.replace("NanP 1987", "1987").to_csv(tmp_path / "theirs.csv", index=False)
    same_rows = {"published": "theirs.csv", "other_seasons": [["03-02", "10-30"]]}
    results = run_study(tmp_path, kind="data", **same_rows, **columns, **little)
    verdicts = pd.read_csv(results / "tables/verdicts.csv")
    assert verdicts.set_index("series")["times"].to_dict() == {1986: 15, 1987: 16}
    main, other = (
        pd.read_csv(next(results.glob(x)), index_col="series").loc[1987, "value"]
        for x in ("tables/criteria.csv", "batches/windows/*/window_criteria.csv")
    )
    assert other == pytest.approx(main, rel=0.01)
    page = (results / "report.html").read_text()
    assert "Of the 2 winners by X² and XL, 0 flip" in page and "prey-dependent (4 vs. 1)" in page


@pytest.mark.slow
def test_a_users_series_shows_its_delay_and_its_predator_dependence(tmp_path):
    series = delayed_series(INTERFERING, START, np.random.default_rng(1))
    np.savetxt(tmp_path / "counts.txt", np.column_stack([series.times, series.abundances]))
    known = SETTINGS.model_dump(include={"prey_delay", "count_errors"})
    little = {"models": list(MODELS), "resamples": 19, "other_smoothings": []}
    results = run_study(tmp_path, kind="gradient", data="counts.txt", **known, **little)
    best = pd.read_csv(results / "tables/parametric.csv").nsmallest(1, "wssr").iloc[0]
    assert best["model"] == "hassell_varley2" and best["tau"] == pytest.approx(0.5, abs=0.1)
    prey, _, general = pd.read_csv(results / "tables/nonparametric.csv").itertuples()
    assert prey.p_value == prey.p_simulated == 1 / 20 and general.m_low < 0.7 < general.m_high
    assert "depends on the predator in 1 of 1 series" in (results / "report.html").read_text()


def test_a_users_model_is_mapped_over_two_parameters(tmp_path):
    case = {"model": "holling2", "x": "mu", "x_range": [0.8, 4], "y": "K", "y_range": [500, 600]}
    size = {"cells": [2, 2], "replicates": 4, "curve_replicates": 2, "max_events": 3000}
    results = run_study(tmp_path, kind="dynamics", portraits=[case], outcome_maps=[case], **size)
    cells = pd.read_csv(results / "tables/outcomes.csv").groupby("mu")
    assert cells["capped"].sum().to_dict() == {0.8: 8, 4: 0}
    assert cells["predator_extinction"].mean()[4] == 1
    assert "hit the cap of 3,000 events" in (results / "report.html").read_text()


def test_the_robustness_study_reports_every_variant_and_band(tmp_path):
    size = {"parameter_sets": 1, "replicates": 2, "noise_levels": [0.1], "effort": "low"}
    variants = {"Horizon": {"<b>One</b>": {"horizon": 1}}}
    own = {"variants": variants, "damping_bands": [0.1, 0.2, 0.4], "losses": ["process"]}
    results = run_study(tmp_path, kind="robustness", **own, **size)
    assert "inconclusive whatever its numbers" in (results / "report.html").read_text()
    claims = pd.read_csv(results / "tables/claims_by_variant.csv")
    assert set(claims["variant"]) == {
        "Baseline",
        "<b>One</b>",
        "Band 0.1 to 0.2",
        "Band 0.2 to 0.4",
    }
    horizons = (set(pd.read_parquet(x)["horizon"]) for x in results.glob("batches/*One*/fits.*"))
    assert [*horizons] == [{1}] and "<b>" not in (results / "report.html").read_text()

    part = results / "batches/damping-bands"
    sets, fits = (pd.read_parquet(part / f"{x}.parquet") for x in ("parameter_sets", "fits"))
    fits = fits.merge(sets[["true_model", "parameter_set", "damping"]])
    table = pd.read_csv(results / "tables/by_damping.csv")
    assert len(table) == 2 * 2 * 2 and (table["series"] == 4).all()
    for row in table.itertuples():
        own = fits[(fits["true_model"] == row.true_model) & (fits["loss"] == row.loss)]
        own = own[own["damping"].between(row.damping_from, row.damping_to)]
        ssq = own.pivot(index="series", columns="model", values="ssq")
        ratio = ssq.pop(row.true_model) / ssq.iloc[:, 0]
        assert (row.x2_ratio, row.wrong) == pytest.approx((gmean(ratio), (ratio > 1).mean()))


def test_the_interference_study_finds_each_end_and_the_middle(tmp_path):
    size = {"parameter_sets": 4, "replicates": 1, "noise_levels": [0.01], "losses": ["process"]}
    results = run_study(tmp_path, kind="interference", exponents=[0, 0.5, 1], **size)
    winners, estimates = (pd.read_csv(results / f"tables/{x}.csv") for x in ("winners", "exponent"))
    assert winners["ratio_wins"].tolist()[::2] == [0, 1] and winners["wider_wins"][1] == 1
    assert estimates["m"].tolist() == pytest.approx([0, 0.5, 1], abs=0.07)
