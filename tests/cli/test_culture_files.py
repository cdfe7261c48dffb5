"""Files with hidden stages, two methods, volumes and additions, through the commands."""

import json

import numpy as np
import pandas as pd
import pytest
from reference import study_fit
from validation.cultures import ADDED, HOLLING, STAGED, STAGES, TIMES, WITH_U, path, with_errors

import predprey
from predprey.cli import main
from predprey.models.model_file import load_model
from predprey.series.volumes import are_densities

pytestmark = pytest.mark.usefixtures("blank_figures")
RNG = np.random.default_rng


@pytest.fixture
def run(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)

    def results(command, table, *flags, model=""):
        (tmp_path / "mine.yaml").write_text(model)
        pd.DataFrame(table).to_csv("counts.csv", index=False)
        quick = ["--quick", "--errors", "shared", "--process-errors", "shared"]
        quick += ["--mechanisms", "none"] if command == "fit" else []
        assert main([command, "counts.csv", "--out", "out", *quick, *flags]) == 0
        whole = json.loads((tmp_path / "out/result.json").read_text())
        first = whole["series"][0]["parameters"]
        estimates = {
            x["parameter"]: x["estimate"] for x in first if x["model"] == first[0]["model"]
        }
        return whole["series"][0], estimates, " ".join(whole["remarks"])

    return results


@pytest.mark.slow
def test_a_hidden_stage_needs_no_column_and_meets_a_plain_rival(run):
    prey, adults, _ = with_errors(path(TIMES, STAGED), RNG(0), 0.03).T
    table = {"day": TIMES, "N": prey, "A": adults}
    found, estimates, remarks = run(
        "compare", table, "--models", "mine.yaml", "holling2", "--mechanisms", "none", model=STAGES
    )
    assert found["winner"] == "mine" and estimates["K"] == pytest.approx(900, rel=0.1)
    assert "The process loss was left out" in remarks


def test_runs_that_are_methods_become_columns(run):
    prey, predator = path(TIMES).T
    net = {
        "method": "net",
        "prey": with_errors(prey, RNG(0)),
        "predator": with_errors(predator, RNG(1)),
    }
    trap = {"method": "trap", "prey": with_errors(prey / 5, RNG(2))}
    table = pd.concat([pd.DataFrame({"day": TIMES} | x) for x in (net, trap)]).sort_values("day")
    model = WITH_U + "observe: {prey_net: N, prey_trap: u * N, predator: P}"
    _, estimates, remarks = run("fit", table, "--model", "mine.yaml", model=model)
    assert estimates["u"] == pytest.approx(0.2, rel=0.1) and "Warning" not in remarks


def test_volumes_and_additions_are_asked_about_read_and_fitted(run):
    volumes = RNG(0).choice([0.1, 0.5, 1], len(TIMES))
    prey, predator = RNG(0).poisson(path(TIMES, added=ADDED) * volumes[:, None]).T
    table = {
        "day": TIMES,
        "ml counted": volumes,
        "prey": prey,
        "predator": predator,
        "immigrants": ADDED,
    }
    flags = ["--sampled", "ml counted", "--added", "predator=immigrants", "--errors", "counts"]
    _, estimates, _ = run("fit", table, "--model", "holling2", *flags, "--forecast", "35")
    assert {x: estimates[x] for x in "rK"} == pytest.approx({x: HOLLING[x] for x in "rK"}, rel=0.15)

    with pytest.raises(ValueError, match="(?s)'ml counted' applies to all counts.*immigrants"):
        predprey.read_series("counts.csv")
    read = predprey.read_series(
        "counts.csv", sampled="ml counted", added={"predator": "immigrants"}
    )
    fit = study_fit(read, "holling2", loss="state_space", errors="counts")
    assert fit.parameters["K"] == pytest.approx(estimates["K"], rel=0.01)


@pytest.mark.parametrize(("step", "flag"), [(1000, "0.001"), (2.5, "0.4"), (0.1, ""), (0.862, "")])
def test_small_counts_that_were_scaled_up_get_a_flag_that_gives_them_back(tmp_path, step, flag):
    counts = RNG(0).poisson(path(TIMES) / 20)
    table = pd.DataFrame(counts * step, columns=["prey", "predator"]).assign(day=TIMES)
    table.to_csv(file := tmp_path / "a.csv", index=False)
    remarks = " ".join(predprey.read_series(file).attrs["remarks"])
    assert (f"--sampled {flag}" in remarks) == bool(flag)
    if flag:
        back = predprey.read_series(file, sampled=flag)[["prey", "predator"]]
        np.testing.assert_array_equal(back, counts)


@pytest.mark.slow
def test_a_control_called_prey_is_no_method_and_has_no_juveniles(run):
    both = with_errors(path(TIMES, STAGED)[:, :2], RNG(0), 0.05)
    alone = with_errors(900 / (1 + 8 * np.exp(-1.2 * TIMES)), RNG(1), 0.05)
    jars = {"both": both.T, "prey": (alone, 0)}
    table = pd.concat(
        pd.DataFrame({"jar": name, "day": TIMES, "prey": x, "predator": y})
        for name, (x, y) in jars.items()
    )
    model = STAGES + "observe: {prey: N, predator: A}"
    _, estimates, remarks = run(
        "fit", table, "--model", "mine.yaml", "--losses", "state_space", model=model
    )
    assert "methods" not in remarks and "J0" in estimates and "J0[2]" not in estimates


@pytest.mark.slow
def test_a_plan_keeps_the_order_of_the_columns(run, tmp_path):
    prey, adults, young = with_errors(path(TIMES, STAGED), RNG(0), 0.05).T
    table = {"day": TIMES, "prey": prey, "predator": adults + young}
    flags = "--models", "mine.yaml", "holling2", "--losses", "state_space", "--mechanisms", "none"
    run("compare", table, *flags, model=STAGES + "observe: {prey: N, predator: J + A}")
    assert main(["plan", "out"]) == 0
    assert load_model(tmp_path / "out/models/mine.yaml").column_names == ("prey", "predator")


def test_even_counts_from_a_few_half_volumes_are_no_densities():
    volumes = np.array([2, 2, 1, 0.5, 0.5, 0.5, 0.5, 1, 2, 2])
    assert not are_densities(np.array([13.0, 27, 41, 8, 22, 36, 14, 55, 19, 7]), volumes)
