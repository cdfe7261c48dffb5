"""After any change, a study in a used folder equals the same study run from nothing."""

import functools
import os
import shutil

import pytest
from filelock import FileLock
from reference import ROOT
from small_studies import SMALL, copy_inputs, differing, run_study

LONG_AGO = 1e9
SETTINGS = {
    "identification": ("samples: 12", "samples: 13"),
    "losses": ("noise_levels: [0.1]", "noise_levels: [0.2]"),
    "design": ("cultures: [2]", "cultures: [3]"),
    "data": ("losses: [process]", "losses: [process]\nhorizon: 1"),
    "gradient": ("longest_delay: 0.5", "longest_delay: 0.25"),
    "dynamics": ("duration: 3", "duration: 2"),
    "robustness": ("samples: 12", "samples: 13"),
    "interference": ("exponents: [0.5]", "exponents: [0.6]"),
}
# The file to edit, and the text before and after.
EDITS = {
    "model": ("mine.yaml", "(1 + a * h * N)", "(1 + 1.1 * a * h * N)"),
    "values": ("counts.csv", "\n2.0,", "\n2.0,1"),
    "names": ("counts.csv", "algae,rotifers", "diatoms,daphnia"),
}
# Every kind meets a change, and every change a kind. ALL_CHANGES=1 crosses them, which is slow.
USUAL = {
    "identification": ("setting", "source", "model"),
    "data": ("setting", "values", "names"),
    "gradient": ("values",),
    "dynamics": ("model",),
}
CASES = [
    pytest.param(kind, change, marks=pytest.mark.xdist_group(kind))
    for kind in SETTINGS
    for change in ("setting", "source", *EDITS)
    if change not in EDITS or EDITS[change][0] in (SMALL / f"{kind}.yaml").read_text()
    if os.environ.get("ALL_CHANGES") or change in USUAL.get(kind, ["setting"])
]


@pytest.fixture(scope="module")
def finished(tmp_path_factory):
    @functools.cache
    def folder_of(kind):
        folder = copy_inputs(tmp_path_factory.mktemp(kind))
        run_study(folder, kind)
        return folder

    return folder_of


@pytest.fixture(scope="module")
def edited_source(tmp_path_factory, worker_id):
    """A copy of predprey whose random numbers differ. One copy serves all, as it must compile."""
    own = tmp_path_factory.getbasetemp()
    folder = (own if worker_id == "master" else own.parent) / "source"
    with FileLock(folder.with_suffix(".lock")):
        if not folder.exists():
            for part in "src", "config", "workflow", "scripts", "envs":
                shutil.copytree(ROOT / part, folder / part)
            shutil.copy(ROOT / "Snakefile", folder)
            edit(
                folder / "src/predprey/simulation/seeds.py", "dumps(identity)", "dumps([identity])"
            )
    return folder / "src"


def edit(path, old, new):
    """The edited file looks older than every result."""
    assert old in path.read_text()
    path.write_text(path.read_text().replace(old, new))
    os.utime(path, (LONG_AGO, LONG_AGO))


def used_folders(source, parent):
    """Two copies: one whole, and one without Snakemake's records and with its times reversed."""
    yield shutil.copytree(source, parent / "whole")
    bare = shutil.copytree(source, parent / "bare", ignore=shutil.ignore_patterns(".snakemake"))
    for path in bare.rglob("*"):
        os.utime(path, (0, 3 * LONG_AGO - path.stat().st_mtime))
    yield bare


def times_in(folder):
    return {path: path.stat().st_mtime_ns for path in (folder / "results").rglob("*.*")}


@pytest.mark.parametrize(
    "kind", [pytest.param(x, marks=pytest.mark.xdist_group(x)) for x in SETTINGS]
)
def test_without_a_change_nothing_runs(finished, tmp_path, kind):
    for folder in used_folders(finished(kind), tmp_path):
        before = times_in(folder)
        assert "Nothing has changed" in run_study(folder, kind) and times_in(folder) == before


@pytest.mark.parametrize(("kind", "change"), CASES)
def test_a_rerun_equals_a_run_from_nothing(finished, edited_source, tmp_path, kind, change):
    def results_after_the_change(folder):
        if change == "source":
            run_study(folder, kind, env=os.environ | {"PYTHONPATH": str(edited_source)})
        else:
            name, old, new = EDITS.get(change) or (f"{kind}.yaml", *SETTINGS[kind])
            edit(folder / name, old, new)
            run_study(folder, kind)
        return folder / "results" / kind

    fresh = results_after_the_change(copy_inputs(tmp_path / "fresh"))
    changed = differing(finished(kind) / "results" / kind, fresh)
    shows_it = (kind, change) != ("gradient", "names")  # its tables say prey and predator
    assert any(path.startswith(("tables", "figures")) for path in changed) == shows_it
    whole, bare = used_folders(finished(kind), tmp_path)
    used = whole if change in ("source", "values") else bare
    assert differing(fresh, results_after_the_change(used)) == []


@pytest.mark.xdist_group("data")
def test_our_outdated_files_go_and_the_users_stay(finished, tmp_path):
    used, fresh = (
        shutil.copytree(finished("data"), tmp_path / "used"),
        copy_inputs(tmp_path / "new"),
    )
    # The last is a figure of ours that the user has edited, and that the study no longer draws.
    own = ["notes.txt", "figures/mine.png", "tables/mine.csv", "figures/all_calibration.svg"]
    for name in own:
        (used / "results/data" / name).write_text("mine")
    for folder in used, fresh:
        run_study(folder, "data", "--config", "simulations=0")
    assert differing(fresh / "results/data", used / "results/data") == sorted(own)
    assert all((used / "results/data" / name).read_text() == "mine" for name in own)


@pytest.mark.xdist_group("losses")
def test_a_damaged_result_is_made_again(finished, tmp_path):
    results = shutil.copytree(finished("losses"), tmp_path / "used") / "results/losses"
    (results / "fits.parquet").write_text("half a file")
    (results / "report.html").write_text("half a page")
    shutil.rmtree(results / "batches")
    run_study(tmp_path / "used", "losses")
    assert differing(finished("losses") / "results/losses", results) == []


def test_a_study_of_several_parts_has_one_rule_for_each_file(tmp_path):
    assert "Exception" not in run_study(copy_inputs(tmp_path), "robustness", "--dry-run")
