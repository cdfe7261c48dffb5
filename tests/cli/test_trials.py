"""From a file of feeding trials to a verdict, alone and beside a time series."""

import json

import numpy as np
import pandas as pd
import pytest
from reference import ROOT
from small_studies import run_in_process
from validation.trials import simulated

import predprey
from predprey.cli import main
from predprey.reading.trials import TrialChoices, read_trials, trials_in_table

FEEDING = ROOT / "config/data/feeding.csv"
ROWS = [[5, 2], [10, 4], [20, 7], [40, 9], [80, 11], [5, 3], [10, 5], [20, 6], [40, 10]]
pytestmark = pytest.mark.usefixtures("blank_figures")


def table_of(m, seed=0):
    trials = simulated("binomial", m, np.random.default_rng(seed))
    return pd.DataFrame({"N0": trials.offered, "P": trials.predators, "killed": trials.eaten})


def written(folder, header, rows=ROWS):
    (path := folder / "trials.csv").write_text(
        "\n".join([header, *(",".join(map(str, x)) for x in rows)])
    )
    return path


def result_in(folder):
    return json.loads((folder / "result.json").read_text())["series"][0]


@pytest.mark.parametrize(
    ("header", "row"),
    [
        ("prey_offered,prey_eaten", lambda n, y: [n, y]),
        ("Killed,Density", lambda n, y: [y, n]),
        ("Initial Daphnia,Daphnia remaining,predator mass", lambda n, y: [n, n - y, 3.5]),
        ("Nprey,Nconsumed,proportion eaten", lambda n, y: [n, y, y / n]),
        ("replication,offered,left,eaten", lambda n, y: [1, n, n - y, y]),
    ],
)
def test_columns_are_found_by_their_names_and_no_series_is_read(tmp_path, capsys, header, row):
    path = written(tmp_path, header, [row(*x) for x in ROWS])
    trials = read_trials(path, TrialChoices()).trials
    assert np.transpose([trials.offered, trials.eaten]).tolist() == ROWS
    assert {*trials.predators, *trials.duration} == {1}
    assert main(["read", str(path)]) == 2 and "predprey trials" in capsys.readouterr().err


def test_a_series_that_also_counts_the_prey_eaten_is_still_read(tmp_path):
    rows = [[day, n, 900 - n, y] for day, (n, y) in enumerate(ROWS)]
    file = written(tmp_path, "day,prey,predator,eaten", rows)
    assert len(predprey.read_series(file, as_is="roles")) == len(ROWS)


@pytest.mark.parametrize(
    ("header", "more", "flags", "message"),
    [
        ("offered,eaten", [[5, 6]], [], "row 11 has 6 prey eaten of 5 offered"),
        ("offered,eaten", [[5, 2.5]], [], "no whole number"),
        ("offered,eaten", [[5, -1]], [], "is negative"),
        ("offered,left", [[5, 6]], [], "6 prey left of 5"),
        ("offered,left", [], ["--replaced"], "Give --eaten"),
        ("x,y", [], [], "--offered COLUMN"),
        ("offered,eaten,hours", [[5, 2, "2 h"]], [], "'2 h' in row 11"),
        ("offered,eaten per predator", [], [], "--eaten COLUMN"),
        ("offered,eaten (%)", [], ["--eaten", "2"], "is named as a share"),
        ("offered,eaten", [], ["--by-run", "a"], "with --group"),
        ("offered,eaten", [], ["--priors", "r=1:2"], "priors names 'r'"),
        ("offered,eaten", [], ["--predators", "0"], "above 0"),
    ],
)
def test_bad_files_and_flags_say_what_to_do(tmp_path, capsys, header, more, flags, message):
    path = written(tmp_path, header, [x + [2] * ("hours" in header) for x in ROWS] + more)
    assert main(["trials", str(path), "--out", str(tmp_path / "out"), *flags]) == 2
    assert message in capsys.readouterr().err


@pytest.mark.parametrize(
    ("name", "values", "eaten", "message"),
    [
        ("predator", [1, 2, 3], "eaten", "the label of each animal"),
        ("time", [930, 1030, 1430], "eaten", "the time of day"),
        ("time", ["9:30", "10:30", "14:30"], "eaten", "the time of day"),
        ("predators", [1, 2, 4], "eaten per predator", "ate together"),
    ],
)
def test_a_column_that_would_invent_a_result_is_not_taken(name, values, eaten, message):
    table = pd.DataFrame(ROWS, columns=["offered", eaten]).assign(**{name: values * 3})
    with pytest.raises(ValueError, match=message):
        trials_in_table(table, TrialChoices(eaten=eaten))


def test_controls_are_named_and_one_predator_measures_no_interference():
    table = pd.DataFrame([*ROWS, [20, 3]], columns=["offered", "eaten"]).assign(
        predators=[1] * 9 + [0]
    )
    result = predprey.trials(table, quick=True)
    assert result.fits["model"].tolist() == ["holling1", "holling2", "holling3"]
    assert result.interference is None and "cannot be measured" in result.verdict
    assert "controls: row 10. 3 of their 20 prey vanished" in " ".join(result.remarks)
    assert result.fits["residuals"].eq(10).all() and "<img" in result._repr_html_()


def test_treatments_that_differ_are_found():
    first = table_of(0.5)
    table = pd.concat([first.assign(hours=1, heat="warm"), first.assign(hours=3, heat="cold")])
    options = {"models": "hassell_varley2", "simulations": 19, "priors": {"m": (0.2, 0.8)}}
    result = predprey.trials(table, runs="heat", by_run=["a", "h"], **options)
    found = result.parameters.set_index("parameter")["estimate"]
    assert [
        found["a[warm]"] / found["a[cold]"],
        found["h[cold]"] / found["h[warm]"],
    ] == pytest.approx([3, 3], rel=0.01)
    assert "support a difference between the treatments in a" in result.verdict
    assert len(result.plot().axes) == 2


@pytest.mark.slow
def test_the_command_writes_what_compare_does_and_stands_beside_a_series(tmp_path):
    assert (
        main(["trials", str(FEEDING), "--out", str(tmp_path / "half"), "--simulations", "19"]) == 0
    )
    found, fits = result_in(tmp_path / "half"), pd.read_csv(tmp_path / "half/fits.csv")
    assert found["interference"]["low"] < 0.5 < found["interference"]["high"] and len(fits) == 7
    assert {"holling2", "ratio_dependent"} <= {*found["rejected"]} and found["scatter"] != "none"
    assert "80 feeding trials" in (tmp_path / "half/methods.md").read_text()

    truth = {"r": 1.2, "K": 900, "a": 0.08, "h": 0.17, "m": 0.45, "e": 0.5, "mu": 0.8}
    times, options = (
        np.linspace(0, 30, 30),
        {"quick": True, "mechanisms": "none", "losses": ["state_space"]},
    )
    counts = predprey.simulate(
        "hassell_varley2", truth, (80, 30), times, observation_cv=0.1, seed=3
    )
    result = predprey.compare(
        times, counts, trials=tmp_path / "half", errors="shared", process_errors="shared", **options
    )
    assert "The trials and the series agree" in result.verdict
    rows = result.tables["beside_trials"]
    precisions = (rows["high"] - rows["low"]) ** -2  # which add, for normal likelihoods
    assert precisions[2] == pytest.approx(precisions[0] + precisions[1], rel=0.25)

    predprey.trials(table_of(1.5), models="hassell_varley2", quick=True).write(tmp_path / "more")
    result = predprey.compare(
        times, counts, trials=tmp_path / "more", errors="shared", process_errors="shared", **options
    )
    assert "disagree" in result.verdict and result.tables["beside_trials"]["low"].isna()[2]


def test_a_study_takes_many_files_and_leaves_out_one_that_it_cannot_read(tmp_path):
    for name in "one", "two":
        pd.DataFrame(ROWS, columns=["offered", "eaten"]).to_csv(
            tmp_path / f"{name}.csv", index=False
        )
    (tmp_path / "bad.csv").write_text("x,y\n1,2\n3,4\n")
    config = (
        "kind: trials\ndata: '*.csv'\nreplaced: [two.csv]\nmodels: [holling1]\nsimulations: "
        "0\nscatter: none"
    )
    (tmp_path / "many.yaml").write_text(config)
    run_in_process(tmp_path, "many")
    fits = pd.read_csv(tmp_path / "results/many/fits.csv").set_index("series")
    share = np.divide(*np.sum(ROWS, axis=0)[::-1])
    assert fits["a"].to_dict() == pytest.approx({"one": -np.log1p(-share), "two": share}, rel=1e-3)
    assert "Left out: bad.csv" in (tmp_path / "results/many/report.html").read_text()


def test_ignoring_depletion_invents_interference(tmp_path):
    design = {"offered": [30], "predators": [2, 10], "replicates": 60}
    designs = [design | {"name": f"{x} h", "duration": x} for x in (0.5, 2)]
    truths = [{"model": "holling2", "parameters": {"a": 0.2, "h": 0.2}}]
    config = {
        "kind": "trial_design",
        "truths": truths,
        "designs": designs,
        "experiments": 1,
        "rate_cv": 0,
    }
    (tmp_path / "silico.yaml").write_text(json.dumps(config))
    run_in_process(tmp_path, "silico")
    rows = pd.read_csv(tmp_path / "results/silico/tables/outcomes.csv").set_index(
        ["depletion", "design"]
    )
    assert rows["interferes"]["ignored", "2 h"] == 1 and rows["covered"]["solved"].all()
    assert len(pd.read_csv(tmp_path / "results/silico/tables/scorecard.csv")) == 1
