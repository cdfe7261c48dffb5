"""Controls, treatments, transfers and drivers, from the files of such experiments."""

import json

import numpy as np
import pandas as pd
import pytest
from reference import ROOT

from predprey.cli import main

pytestmark = pytest.mark.usefixtures("blank_figures")
FILES = ROOT / "tests/data/experiments"
TRUTH = {"r": 1.2, "K": 900, "a": 0.008, "h": 0.17, "e": 0.5, "mu": 0.8}
WARM = str(FILES / "warm.yaml")


def arguments(name, folder, *flags):
    model = [] if "--model" in flags else ["--model", "holling2"]
    fast = ["--quick", "--losses", "state_space", "--mechanisms", "inedible", "season"]
    return ["fit", str(FILES / f"{name}.csv"), "--out", str(folder), *model, *fast, *flags]


def fitted(name, folder, *flags):
    assert main(arguments(name, folder, *flags)) == 0
    result = json.loads((folder / "result.json").read_text())
    rows = pd.DataFrame(result["series"][0]["parameters"]).drop_duplicates("parameter")
    return result, rows.set_index("parameter")


@pytest.mark.parametrize(
    ("name", "flags", "changes", "said"),
    [
        ("late_predator", ["--detection-limit", "1"], {}, "is 0 until time 6"),
        ("control", [], {}, "always 0 in prey_alone"),
        (
            "treatments",
            ["--by-run", "K"],
            {"K[poor]": 450, "K[rich]": 1400},
            "support a difference",
        ),
        ("dilution", ["--removal", "removed"], {}, "passes the checks"),
        (
            "temperature",
            ["--model", WARM, "--input", "temp=temp"],
            {"q": 0.09},
            "passes the checks",
        ),
    ],
)
def test_an_experiment_gives_back_its_truth(tmp_path, name, flags, changes, said):
    result, rows = fitted(name, tmp_path, *flags)
    truth = pd.Series(TRUTH | changes).drop(["K"] * ("K[poor]" in changes))
    np.testing.assert_allclose(rows["estimate"][truth.index], truth, rtol=0.2)
    assert said in " ".join(result["summary"])
    assert {path.suffix for path in tmp_path.glob("figures/*_fits.*")} == {".svg"}


def test_an_uncounted_predator_leaves_open_just_what_is_in_its_unit(tmp_path):
    result, rows = fitted("prey_only", tmp_path)
    is_open = rows[["low", "high"]].isna().all(axis=1)
    assert {*rows.index[is_open]} == {"a", "h", "e", "P0"}
    assert "a, h and e are not determined" in result["series"][0]["verdict"]
    assert all(rows["low"][x] < TRUTH[x] < rows["high"][x] for x in ("r", "K", "mu"))


def test_treatments_that_are_fitted_as_one_get_a_warning(tmp_path):
    result, _ = fitted("treatments", tmp_path, "--joint")
    assert any(x.startswith("Warning") and "--by-run K." in x for x in result["summary"])


@pytest.mark.slow
def test_a_culture_that_is_diluted_has_no_equilibrium(tmp_path):
    for flags, has_one in (["--as-is", "removals"], True), (["--removal", "removed"], False):
        fitted("dilution", folder := tmp_path / flags[0], *flags)
        tables = "".join(file.read_text() for file in folder.glob("tables/*.csv"))
        assert ("isocline" in tables) == ("equilibrium" in tables) == has_one


def test_a_forecast_holds_the_counts_that_were_kept_from_it(tmp_path):
    table = pd.read_csv(FILES / "late_predator.csv")
    table[:18].to_csv(tmp_path / "first.csv", index=False)
    fitted(tmp_path / "first", tmp_path / "out", "--forecast", "24")
    band = pd.read_csv(tmp_path / "out/tables/forecast.csv")
    for name, own in band.groupby("species"):
        low, high = (np.interp(table["time"][18:], own["time"], own[x]) for x in ("low", "high"))
        counts, widths = table[name][18:], np.log(own["high"] / own["low"])
        assert ((low / 1.1 < counts) & (counts < high * 1.1)).all()  # counts err by 5%
        assert widths.iloc[0] < widths.max() < 2


@pytest.mark.parametrize(
    ("name", "flags", "message"),
    [
        ("temperature", ["--removal", "temp"], "Write 0.3 for 30%"),
        ("temperature", ["--model", WARM], "--input temp=COLUMN"),
        ("temperature", ["--model", WARM, "--input", "temp=light"], "matches none of"),
        ("temperature", ["--input", "temp=temp"], "lists under `inputs`"),
        ("treatments", ["--by-run", "k"], "Did you mean 'K'"),
        ("dilution", ["--removal", "removed", "--by-run", "K"], "two or more runs"),
        ("dilution", ["--removal", "removed", "--forecast", "5"], "such as 36"),
        ("dilution", [], "--removal removed"),
        ("dilution", ["--removal", "removed", "--model", "holling2_lagged"], "with removals"),
    ],
)
def test_refusals(tmp_path, capsys, name, flags, message):
    assert main(arguments(name, tmp_path, *flags)) == 2
    assert message in capsys.readouterr().err


def test_a_wild_value_of_an_input_is_asked_about(tmp_path, capsys):
    (tmp_path / "a.csv").write_text(
        (FILES / "temperature.csv").read_text().replace(",14.8\n", ",148\n", 1)
    )
    assert main(["read", str(FILES / "temperature.csv"), "--input", "temp=temp"]) == 0
    wild = ["read", str(tmp_path / "a.csv"), "--input", "temp=temp"]
    assert main(wild) == 2 and "'temp' is 148 at time 2, far from" in capsys.readouterr().err
    assert main([*wild, "--as-is", "drivers"]) == 0


def test_a_plan_needs_a_comparison(tmp_path, capsys):
    assert main(["plan", str(tmp_path)]) == 2 and "predprey compare" in capsys.readouterr().err
