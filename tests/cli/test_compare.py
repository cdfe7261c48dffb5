import json
import subprocess

import numpy as np
import pandas as pd
import pytest
from reference import SHARED, START, TIMES, TRUE
from small_studies import differing, without_rendering

import predprey
from predprey.cli import main

FEW = ["--resamples", "4", "--simulations", "25", "--effort", "1"]


def counts(model="holling2"):
    noises = {"process_noise": 0.05, "observation_cv": 0.1}
    y = predprey.simulate(model, TRUE[model], START, TIMES[model], seed=3, **noises)
    return pd.DataFrame({"time": TIMES[model], "prey": y[:, 0], "predator": y[:, 1]})


def compare(folder, table, *flags):
    folder.mkdir(exist_ok=True)
    table.to_csv(folder / "counts.csv", index=False)
    flags = flags if "--mechanisms" in flags else (*flags, "--mechanisms", "none")
    assert main(["compare", str(folder / "counts.csv"), "--out", str(folder / "out"), *flags]) == 0
    result = json.loads((folder / "out/result.json").read_text())
    return result["series"], pd.read_csv(folder / "out/fits.csv")


@pytest.mark.usefixtures("blank_figures")
def test_the_verdict_is_right_and_survives_a_change_of_units(tmp_path):
    table, losses = counts(), ["--losses", "process,state_space", "--mechanisms", "inedible"]
    table.loc[5, "prey"] = np.nan
    (plain,), fits = compare(tmp_path / "a", table, *FEW, *losses)
    assert (plain["winner"], plain["confident"], plain["consensus"]) == (
        "holling2",
        True,
        "holling2",
    )
    assert {"series", "model", "loss", "horizon", "status", "objective", "ssq", "r"} <= set(fits)
    assert {x["criterion"] for x in plain["criteria"]} == {"X2", "EX2", "IEPE"}
    r = plain["parameters"][0]
    assert r["low"] < TRUE["holling2"]["r"] < r["high"]

    other = table.assign(time=24 * table["time"] + 1990, prey=table["prey"] / 1e4)
    (scaled,), refits = compare(tmp_path / "b", other, *FEW, *losses)
    assert scaled["verdict"] == plain["verdict"] and scaled["consensus"] == plain["consensus"]
    np.testing.assert_allclose(refits["ssq"], fits["ssq"], rtol=1e-4)
    assert 24 * scaled["parameters"][0]["high"] == pytest.approx(r["high"], rel=0.01)


@pytest.mark.slow
def test_noise_is_said_to_fit_no_model(tmp_path):
    table = counts().assign(prey=np.exp(np.random.default_rng(0).normal(5, 0.3, 20)))
    table["predator"] = np.exp(np.random.default_rng(1).normal(3, 0.3, 20))
    (result,), _ = compare(tmp_path, table, "--quick", "--losses", "state_space")
    assert result["verdict"].startswith("No model describes these data")


def test_runs_go_one_by_one_or_jointly_and_their_names_stay_text(tmp_path, monkeypatch):
    monkeypatch.setattr("predprey.report.plan.FIGURE_FORMATS", ("png", "pdf", "svg"))
    runs = pd.concat([counts().assign(run=name) for name in ("=<b>$\\x$", "../up")])
    runs = runs.rename(columns={"prey": "prey <i>$\\y$"})
    flags = ["--quick", "--losses", "observation"]
    results, fits = compare(tmp_path / "a", runs, *flags)
    assert set(fits["series"]) == {"'=<b>$\\x$", "../up"} and results[0]["series"][0] == "="
    page = (tmp_path / "a/out/report.html").read_text()
    assert "<b>" not in page and "<i>" not in page and len([*tmp_path.rglob("figures/*")]) == 48
    monkeypatch.setattr("predprey.report.plan.FIGURE_FORMATS", ("svg",))
    with without_rendering():
        _, joint = compare(tmp_path / "b", runs, "--joint", "--as-is", "copies", *flags)
    assert joint["ssq"][0] == pytest.approx(2 * fits["ssq"][0], rel=1e-3)


@pytest.mark.parametrize(
    ("rows", "flags", "message"),
    [
        (5, [], "too few points: 8 counts"),
        (20, ["--models", "holling2", "food_chain"], "food_chain has 3 species"),
        (20, ["--models", "holling2"], "needs two or more models"),
        (20, ["--horizon", "0"], "--horizon must be auto or a whole number"),
        (20, ["--bounds", "mue=1:2"], "Did you mean 'mu'"),
    ],
)
def test_refusals(tmp_path, capsys, rows, flags, message):
    counts().head(rows).to_csv(tmp_path / "a.csv", index=False)
    assert main(["compare", str(tmp_path / "a.csv"), "--out", str(tmp_path / "out"), *flags]) == 2
    assert message in capsys.readouterr().err


@pytest.mark.skipif(not SHARED.exists(), reason="other people's series are not in ../shared")
@pytest.mark.parametrize(
    ("name", "horizon", "process", "observation"),
    [
        ("huffaker_1958", "4", "ratio_dependent", "holling2"),
        ("huffaker_1963_3", "4", "holling2", "holling2"),
        ("huffaker_1963_4", "3", "holling2", "holling2"),
        ("gause_yeast", "2", "holling2", "holling2"),
    ],
)
@pytest.mark.slow
def test_the_winners_are_those_of_the_thesis(tmp_path, name, horizon, process, observation):
    table = pd.read_csv(SHARED / f"data/tidy/{name}.csv")
    flags = ["--quick", "--horizon", horizon, "--losses", "observation", "process"]
    _, fits = compare(tmp_path, table, *flags)
    winners = (
        fits.query("is_listed").pivot(index="loss", columns="model", values="ssq").idxmin(axis=1)
    )
    assert winners.to_dict() == {"observation": observation, "process": process}


@pytest.mark.slow
def test_a_bound_that_decides_is_in_the_verdict(tmp_path):
    flags = ["--quick", "--losses", "state_space", "--errors", "shared"]
    (free,), _ = compare(tmp_path / "a", counts(), *flags)
    (loose,), _ = compare(tmp_path / "b", counts(), *flags, "--bounds", "r=0:1e4")
    (tight,), fits = compare(tmp_path / "c", counts(), *flags, "--bounds", "mu=0:0.3")
    assert "bound" not in free["verdict"] + loose["verdict"]
    assert "your bounds hold the Prey-dependent model at mu = 0.3" in tight["verdict"]
    assert f"the same model wins, but by {free['lead']:.1f} in AICc" in tight["verdict"]
    assert fits["on_given_bound"].iloc[0] == "mu"


@pytest.mark.usefixtures("blank_figures")
def test_neutral_cycles_are_not_called_stable(tmp_path):
    flags = ["--quick", "--models", "lotka_volterra", "holling2"]
    _, fits = compare(tmp_path, counts(), *flags)
    assert set(fits.query("model == 'lotka_volterra'")["dynamics"]) == {"n"}
    assert "neutral cycles" in (tmp_path / "out/report.html").read_text()


@pytest.mark.slow
def test_a_used_folder_loses_the_earlier_figures_and_keeps_the_users_files(tmp_path):
    flags = ["--quick", "--losses", "observation"]
    compare(tmp_path / "used", counts().assign(run="first"), "--group", "run", *flags)
    (tmp_path / "used/out/figures/mine.svg").write_text("mine")
    compare(tmp_path / "used", counts().assign(run="second"), "--group", "run", *flags)
    (tmp_path / "used/out").rename(tmp_path / "reused")
    compare(tmp_path / "used", counts().assign(run="second"), "--group", "run", *flags)
    assert differing(tmp_path / "reused", tmp_path / "used/out") == ["figures/mine.svg"]


@pytest.mark.slow
def test_a_joint_fit_of_thirty_runs_has_room_on_an_unlimited_stack(tmp_path):
    runs = pd.concat(counts().head(12).assign(run=f"jar {i}") for i in range(30))
    runs.to_csv(tmp_path / "jars.csv", index=False)
    command = (
        "ulimit -s unlimited; predprey compare jars.csv --out o --as-is copies --joint --quick "
        "--effort 0.05 --mechanisms none --process-errors shared"
    )
    done = subprocess.run(["bash", "-c", command], cwd=tmp_path, capture_output=True, text=True)
    assert done.returncode == 0 and "The report is" in done.stdout, done.stderr


def halfway_counts():
    truth, times = TRUE["holling2"] | {"a": 0.1, "m": 0.5}, np.linspace(0, 22, 40)
    y = predprey.simulate("hassell_varley2", truth, START, times, observation_cv=0.05, seed=0)
    return pd.DataFrame({"time": times, "prey": y[:, 0], "predator": y[:, 1]})


@pytest.mark.usefixtures("blank_figures")
def test_a_truth_between_the_rivals_rules_out_both(tmp_path):
    (result,), fits = compare(tmp_path, halfway_counts(), *FEW, "--losses", "state_space")
    found = result["interference"]
    assert (found["model"], found["parameter"]) == ("hassell_varley2", "m")
    assert 0.2 < found["low"] < 0.5 < found["high"] < 0.8
    assert result["rejected"] == ["holling2", "ratio_dependent"] == fits["model"].tolist()[:2]
    assert fits["model"].tolist()[2:] == ["hassell_varley2"]
    assert not result["confident"] and not result["misfit"]
    assert "between the two usual models: your data rule out" in result["answer"]["shows"]


@pytest.mark.slow
def test_a_special_case_is_never_confirmed_against_the_model_that_contains_it(tmp_path):
    flags = [*FEW, "--losses", "state_space", "--models", "lotka_volterra", "holling2"]
    (result,), fits = compare(tmp_path, counts(), *flags, "crowley_martin")
    assert (result["winner"], result["rejected"]) == ("holling2", ["lotka_volterra"])
    assert not result["confident"] and "no need for more than" in result["verdict"]
    # The search's bounds stop a little short of the zero at which the wider model is the narrower.
    assert (fits["objective"].diff().dropna() < 0.2).all() and result["interference"] is None


@pytest.mark.slow
def test_a_winner_is_tested_against_the_catalogues_wider_model_whatever_its_rival(tmp_path):
    flags = ["--quick", "--losses", "state_space", "--models", "lotka_volterra", "holling2"]
    (result,), _ = compare(tmp_path, halfway_counts(), *flags)
    assert result["winner"] in result["rejected"] and result["interference"] is None


@pytest.mark.slow
def test_a_listed_wider_model_tests_the_rivals_and_does_not_stand_in_their_way(tmp_path):
    models = ["--models", "holling2", "ratio_dependent", "hassell_varley2"]
    (result,), _ = compare(tmp_path, counts(), *FEW, "--losses", "state_space", *models)
    assert (result["runner_up"], result["confident"]) == ("ratio_dependent", True)


@pytest.mark.usefixtures("blank_figures")
def test_unequal_errors_are_found_and_said(tmp_path, capsys):
    table = counts()
    table["prey"] *= np.exp(np.random.default_rng(0).normal(0, 0.6, 20))
    (result,), fits = compare(tmp_path, table, "--quick", "--losses", "state_space")
    prey, both, predator = (fits[f"observation_cv{x}"][0] for x in ("[N]", "", "[P]"))
    assert (result["errors"], result["misfit"]) == ("by_species", "") and prey > both > 2 * predator
    assert "a size for each species" in " ".join(capsys.readouterr().out.split())


@pytest.mark.parametrize("flags", [[], ["--detection-limit", "2"]])
@pytest.mark.usefixtures("blank_figures")
def test_zeros_and_repeated_counts_are_data(tmp_path, flags):
    exact = counts().loc[np.arange(20).repeat(2)]
    table = exact.assign(
        prey=np.random.default_rng(0).poisson(exact["prey"] / 5),
        predator=np.random.default_rng(1).poisson(exact["predator"] / 50),
    )
    few = ["--resamples", "3", "--simulations", "3", "--effort", "1"]
    (result,), fits = compare(tmp_path, table, *few, "--losses", "process,state_space", *flags)
    assert (table["predator"] == 0).any() and (result["errors"] == "counts") == (not flags)
    assert fits.query("loss == 'state_space'")["residuals"].tolist() == [78, 78]
    assert sum(x["undecided"] for x in result["calibration"]) == 0 and not result["misfit"]
