"""One question has one answer: by the command, by Python, by a config, and when it is loaded."""

import json
import shutil

import pandas as pd
import pytest
import yaml
from reference import ROOT
from small_studies import COUNTS, SMALL, run_in_process

import predprey
from predprey.analysis.options import QUICK
from predprey.cli import main
from predprey.inference.error_choice import Laws
from predprey.report.tables_page import tables_page

pytestmark = pytest.mark.usefixtures("blank_figures")
JARS, TREATMENTS = (
    ROOT / "tests/data/numbers/jars.csv",
    ROOT / "tests/data/inputs/trials_treatment.csv",
)
FEEDING = SMALL / "feeding.csv"
LITTLE = {"losses": "state_space", "errors": "shared", "process_errors": "shared"}


def by_command(command, file, folder, *flags, **options):
    flags += tuple(
        x for key, value in options.items() for x in (f"--{key.replace('_', '-')}", value)
    )
    assert main([command, str(file), "--out", str(folder), "--cores", "1", *flags]) == 0
    return predprey.load(folder)


def by_config(folder, **keys):
    (folder / "mine.yaml").write_text(yaml.safe_dump(keys))
    run_in_process(folder, "mine")
    return predprey.load(folder / "results/mine")


def assert_same(first, *others):
    for other in others:
        for name, table in first.tables.items():
            pd.testing.assert_frame_equal(table, other.tables[name], check_exact=True, obj=name)
        assert first == other and first.verdict == other.verdict


def test_a_series_gets_one_result_by_every_route(tmp_path):
    options = LITTLE | {"mechanisms": "none"}
    in_python = predprey.compare(predprey.read_series(COUNTS), quick=True, cores=2, **options)
    assert_same(
        in_python,
        by_command("compare", COUNTS, tmp_path / "out", "--quick", **options),
        by_config(tmp_path, kind="data", data=str(COUNTS), **QUICK, **options),
    )
    assert in_python.standing == "a wider model is needed" and len(in_python.tables) > 15

    files = [path for path in (tmp_path / "out").rglob("*") if path.is_file()]
    tables = [path for path in files if path.suffix == ".csv"]
    assert sorted(path.stem for path in tables) == sorted(in_python.tables)
    assert all(len(pd.read_csv(path)) and f"`{path.name}`" in tables_page() for path in tables)
    assert not (tmp_path / "out/batches").exists()


def test_trials_get_one_result_by_every_route(tmp_path):
    in_python = predprey.trials(FEEDING, quick=True, models="hassell_varley2")
    in_python.write(tmp_path / "written")
    assert_same(
        in_python,
        predprey.load(tmp_path / "written"),
        by_command("trials", FEEDING, tmp_path / "out", "--quick", models="hassell_varley2"),
        by_config(
            tmp_path, kind="trials", data=str(FEEDING), simulations=0, models="hassell_varley2"
        ),
    )
    assert in_python.interference == predprey.load(tmp_path / "out").interference


def test_treatments_stay_apart_in_python_as_they_do_for_the_command(tmp_path):
    options = {"models": "holling2", "group": "treatment"}
    result = predprey.trials(TREATMENTS, quick=True, **options)
    assert_same(result, by_command("trials", TREATMENTS, tmp_path, "--quick", **options))
    first, second = result
    assert result.verdict.startswith("Of 2 sets") and result[first].winner == "holling2"
    assert result[first] != result[second] and first in repr(result)
    with pytest.raises(ValueError, match="has 2 series.*joint=True"):
        _ = result.winner
    with pytest.raises(ValueError, match="one of several series"):
        result[first].write(tmp_path / "one")
    with pytest.raises(KeyError, match="no table 'calibration'.*verdicts, fits"):
        result.tables["calibration"]
    with pytest.raises(ValueError, match="There is no series 'tepid'"):
        result["tepid"]
    assert len(predprey.trials(TREATMENTS, quick=True, joint=True, **options).series) == 1


def test_jars_are_joined_only_on_request(monkeypatch):
    monkeypatch.setattr("predprey.api.compare.answer", lambda asked, *_: asked.questions)
    table = predprey.read_series(JARS)
    assert len(predprey.compare(table)) == table["series"].nunique() == 3
    assert len(predprey.compare(table, joint=True)) == 1
    assert (
        len(predprey.compare(table["time"], table[["prey", "predator"]], runs=table["series"])) == 1
    )
    with pytest.raises(ValueError, match="The table has 3 series.*joint=True"):
        predprey.fit(table, "holling2")
    assert (
        predprey.fit(table, "holling2", joint=True, effort=1, **{"errors": "shared"}).status == "ok"
    )


def test_a_table_keeps_the_unit_of_its_dates_and_loses_its_zeros_as_a_file_does(
    tmp_path, monkeypatch
):
    table = pd.read_csv(COUNTS)
    table["day"] = pd.date_range("2020-03-01", periods=len(table)).strftime("%Y-%m-%d")
    table.loc[5, "algae"] = 0
    table.rename(columns={"day": "date"}).to_csv(tmp_path / "dated.csv", index=False)
    monkeypatch.setattr("predprey.api.compare.answer", lambda asked, *_: asked)
    read = predprey.read_series(tmp_path / "dated.csv")
    (question,) = predprey.compare(read).questions
    fit = predprey.fit(read, "holling2", effort=1)
    assert "as missing in fits" in " ".join(fit.remarks)
    assert question.case.names[0] == "Days since 2020-03-01" and fit.status == "ok"


def test_fit_gives_the_estimates_and_intervals_of_the_command(tmp_path):
    laws = {"errors": "shared", "process_errors": "shared", "mechanisms": ["inedible", "crowding"]}
    fit = predprey.fit(predprey.read_series(COUNTS), "hassell_varley2", **laws)
    written = by_command(
        "fit",
        COUNTS,
        tmp_path,
        "--mechanisms",
        *laws["mechanisms"],
        model="hassell_varley2",
        **LITTLE,
    )
    ours = fit.intervals()
    theirs = written.parameters.set_index("parameter").loc[ours.index, ours.columns]
    pd.testing.assert_frame_equal(ours, theirs, rtol=1e-6)


def test_fit_chooses_the_laws_of_error_by_the_model_that_the_command_takes(monkeypatch):
    asked = []

    def choose(series, laws, fits_under):
        asked.extend(fitted.task.model.name for fitted in fits_under(Laws("shared", "shared")))
        return Laws("shared", "shared")

    monkeypatch.setattr("predprey.analysis.series.search.choose_laws", choose)
    assert predprey.fit(predprey.read_series(COUNTS), "holling2", effort=1).model == "holling2"
    assert asked == ["hassell_varley2"]


@pytest.fixture(scope="module")
def stored(tmp_path_factory):
    folder = tmp_path_factory.mktemp("stored") / "out"
    table = pd.read_csv(TREATMENTS)
    table["treatment"] = table["treatment"].map(
        dict(zip(table["treatment"].unique(), ["007", "=NA"], strict=True))
    )
    result = predprey.trials(table, quick=True, models="holling2", group="treatment")
    result.write(folder)
    return result, folder


def test_a_loaded_result_keeps_its_labels_draws_its_figures_and_is_copied_whole(stored, tmp_path):
    result, folder = stored
    loaded = predprey.load(folder)
    assert loaded == result and [*loaded.series] == ["007", "=NA"]
    assert loaded["007"].plot("response").axes
    (folder / "my_notes.txt").write_text("private")
    loaded.write(tmp_path / "copy")
    left_behind = {
        x.name for x in folder.glob("[!.]*") if not (tmp_path / "copy" / x.name).exists()
    }
    assert left_behind == {"my_notes.txt"}
    assert predprey.load(tmp_path / "copy") == result
    assert (tmp_path / "copy/report.html").read_bytes() == (folder / "report.html").read_bytes()
    with pytest.raises(ValueError, match="must be a new or empty folder"):
        loaded.write(tmp_path)


def test_a_wrong_path_leads_to_the_right_one(stored, monkeypatch):
    result, folder = stored
    for path in folder / "report.html", folder / "tables", folder.parent:
        with pytest.raises(ValueError, match=f"Try {folder}"):
            predprey.load(path)
    with pytest.raises(ValueError, match="There is no folder"):
        predprey.load(folder.with_name("otu"))
    monkeypatch.setenv("HOME", str(folder.parent))
    assert predprey.load("~/out") == result


def later(path):
    path.write_text(json.dumps(json.loads(path.read_text()) | {"format_version": 2}))


@pytest.mark.parametrize(
    ("file", "damage", "message"),
    [
        ("result.json", lambda path: path.unlink(), "is no folder of results"),
        (
            "result.json",
            lambda path: path.write_text("{"),
            "result.json is not as predprey wrote it",
        ),
        ("result.json", later, "A later predprey wrote"),
        ("questions.json", lambda path: path.unlink(), "questions.json .*it is missing"),
        ("tables/parameters.csv", lambda path: path.unlink(), "parameters.csv .*it is missing"),
        (
            "fits.csv",
            lambda path: path.write_text(path.read_text().replace(",", ";")),
            "fits.csv .* saved in another form",
        ),
        (
            "fits.csv",
            lambda path: (
                pd.read_csv(path, dtype=str).drop(columns="aicc").to_csv(path, index=False)
            ),
            "fits.csv .* lacks the column aicc",
        ),
        (
            "fits.csv",
            lambda path: pd.read_csv(path).replace({"007": "7"}).to_csv(path, index=False),
            "fits.csv .* the series '7'",
        ),
    ],
)
def test_a_damaged_folder_is_refused_with_the_cause(stored, tmp_path, file, damage, message):
    folder = shutil.copytree(stored[1], tmp_path / "out")
    damage(folder / file)
    with pytest.raises(ValueError, match=message):
        predprey.load(folder)
