"""After any change, a study in a used folder equals the same study run from nothing."""

import functools
import os
import shutil

import pytest
from reference import ROOT
from small_studies import copy_inputs, differing, run_study

LONG_AGO = 1e9
SETTINGS = {
    "identification": ("samples: 12", "samples: 13"),
    "losses": ("noise_levels: [0.1]", "noise_levels: [0.2]"),
    "design": ("cultures: [2]", "cultures: [3]"),
    "data": ("losses: [process]", "losses: [process]\nhorizon: 1"),
    "gradient": ("longest_delay: 0.5", "longest_delay: 0.25"),
    "dynamics": ("duration: 3", "duration: 2"),
}
# The file to edit, and the text before and after.
EDITS = {
    "model": ("mine.yaml", "(1 + a * h * N)", "(1 + 1.1 * a * h * N)"),
    "source": ("src/predprey/studies/seeds.py", "json.dumps(identity)", "json.dumps([identity])"),
    "values": ("counts.csv", "\n2.0,", "\n2.0,1"),
    "names": ("counts.csv", "algae,rotifers", "diatoms,daphnia"),
}
CASES = [
    pytest.param(kind, change, marks=pytest.mark.xdist_group(kind))
    for kind in SETTINGS
    for change in ("nothing", "setting", *EDITS)
    if kind in ("data", "gradient") or change not in ("values", "names")
]


@pytest.fixture(scope="module")
def finished(tmp_path_factory):
    @functools.cache
    def folder_of(kind):
        folder = copy_inputs(tmp_path_factory.mktemp(kind))
        run_study(folder, kind)
        return folder

    return folder_of


def make_change(folder, kind, change):
    """The edited file looks older than every result."""
    name, old, new = EDITS.get(change) or (f"{kind}.yaml", *SETTINGS[kind])
    if change == "source":
        for part in "src", "config", "workflow", "scripts", "envs":
            shutil.copytree(ROOT / part, folder / part)
        shutil.copy(ROOT / "Snakefile", folder)
    path = folder / name
    assert old in path.read_text()
    path.write_text(path.read_text().replace(old, new))
    os.utime(path, (LONG_AGO, LONG_AGO))


def run_in(folder, kind):
    """With the folder's own source, if it has one."""
    return run_study(folder, kind, env=os.environ | {"PYTHONPATH": str(folder / "src")})


def used_folders(source, parent):
    """Two copies: one whole, and one without Snakemake's records and with its times reversed."""
    yield shutil.copytree(source, parent / "whole")
    bare = shutil.copytree(source, parent / "bare", ignore=shutil.ignore_patterns(".snakemake"))
    for path in bare.rglob("*"):
        os.utime(path, (0, 3 * LONG_AGO - path.stat().st_mtime))
    yield bare


def times_in(folder):
    return {path: path.stat().st_mtime_ns for path in (folder / "results").rglob("*.*")}


@pytest.mark.parametrize(("kind", "change"), CASES)
def test_a_rerun_equals_a_run_from_nothing(finished, tmp_path, kind, change):
    results = f"results/{kind}"
    if change == "nothing":
        for folder in used_folders(finished(kind), tmp_path):
            before = times_in(folder)
            assert "Nothing has changed" in run_in(folder, kind) and times_in(folder) == before
        return
    fresh = copy_inputs(tmp_path / "fresh")
    make_change(fresh, kind, change)
    run_in(fresh, kind)
    changed = differing(finished(kind) / results, fresh / results)
    assert any(path.startswith(("tables", "figures")) for path in changed)
    for folder in used_folders(finished(kind), tmp_path):
        make_change(folder, kind, change)
        run_in(folder, kind)
        assert differing(fresh / results, folder / results) == []


@pytest.mark.xdist_group("dynamics")
def test_our_outdated_files_go_and_the_users_stay(finished, tmp_path):
    results = shutil.copytree(finished("dynamics"), tmp_path / "used") / "results/dynamics"
    own = ["notes.txt", "figures/mine.png", "tables/mine.csv", "figures/outcomes.svg"]
    for name in own:
        (results / name).write_text("mine")
    run_study(tmp_path / "used", "dynamics", "--config", "outcome_maps=[]")
    fresh = copy_inputs(tmp_path / "fresh")
    run_study(fresh, "dynamics", "--config", "outcome_maps=[]")
    assert differing(fresh / "results/dynamics", results) == sorted(own)
    assert all((results / name).read_text() == "mine" for name in own)
    assert not (results / "batches").exists()


@pytest.mark.xdist_group("losses")
def test_a_damaged_result_is_made_again(finished, tmp_path):
    results = shutil.copytree(finished("losses"), tmp_path / "used") / "results/losses"
    (results / "fits.parquet").write_text("half a file")
    (results / "report.html").write_text("half a page")
    shutil.rmtree(results / "batches")
    run_study(tmp_path / "used", "losses")
    assert differing(finished("losses") / "results/losses", results) == []
