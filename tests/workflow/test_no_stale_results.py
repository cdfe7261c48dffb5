"""After any change, a study in a used folder equals the same study run from nothing.

The plan alone decides what runs, so most of this is tested in one process.
"""

import contextlib
import functools
import json
import os
import shutil
from types import SimpleNamespace
from unittest import mock

import pytest
from small_studies import (
    SMALL,
    copy_inputs,
    differing,
    edited_source,
    plan_of,
    run_in_process,
    run_study,
    without_rendering,
)

from predprey.simulation import seeds

LONG_AGO = 1e9
SETTINGS = {
    "identification": ("samples: 12", "samples: 13"),
    "losses": ("noise_levels: [0.1]", "noise_levels: [0.2]"),
    "design": ("cultures: [2]", "cultures: [3]"),
    "data": ("losses: [process]", "losses: [process]\nhorizon: 1"),
    "gradient": ("longest_delay: 0.5", "longest_delay: 0.25"),
    "dynamics": ("duration: 3", "duration: 2"),
    "robustness": ("samples: 12", "samples: 13"),
    "trials": ("simulations: 0", "simulations: 0\nscatter: none"),
    "omitted": ("samples: 14", "samples: 15"),
    "interference": ("exponents: [0.5]", "exponents: [0.6]"),
}
# The file to edit, and the text before and after.
EDITS = {
    "model": ("mine.yaml", "(1 + a * h * N)", "(1 + 1.1 * a * h * N)"),
    "values": ("counts.csv", "\n2.0,", "\n2.0,1"),
    "names": ("counts.csv", "algae,rotifers", "diatoms,daphnia"),
}
# Every change meets the plan of every kind. These also run, which ALL_CHANGES=1 has all do.
USUAL = {
    "identification": ("setting", "source", "model"),
    "data": (),
    "omitted": (),
    "gradient": ("values",),
    "dynamics": ("model",),
}
THROUGH_SNAKEMAKE = [("identification", "model"), ("data", "setting")]
CHANGES = [
    (kind, change)
    for kind in SETTINGS
    for change in ("setting", "source", *EDITS)
    if change not in EDITS or EDITS[change][0] in (SMALL / f"{kind}.yaml").read_text()
]
RUN = [
    (x, y) for x, y in CHANGES if os.environ.get("ALL_CHANGES") or y in USUAL.get(x, ["setting"])
]


def by_kind(cases):
    """The tests of one kind share a finished study."""
    return [pytest.param(*case, marks=pytest.mark.xdist_group(case[0])) for case in cases]


def run_here(folder, kind):
    """Only the kinds that also run through Snakemake render their figures, to be compared."""
    is_compared = kind in dict(THROUGH_SNAKEMAKE) or kind == "losses"
    with contextlib.nullcontext() if is_compared else without_rendering():
        return run_in_process(folder, kind)


@pytest.fixture(scope="module")
def finished(tmp_path_factory):
    @functools.cache
    def folder_of(kind):
        folder = copy_inputs(tmp_path_factory.mktemp(kind))
        run_here(folder, kind)
        return folder

    return folder_of


def edit(path, old, new):
    """The edited file looks older than every result."""
    assert old in path.read_text()
    path.write_text(path.read_text().replace(old, new))
    os.utime(path, (LONG_AGO, LONG_AGO))


@contextlib.contextmanager
def changed(folder, kind, change):
    if change == "source":  # so that all random numbers differ
        other_text = SimpleNamespace(dumps=lambda identity: json.dumps([identity]))
        with edited_source("simulation/seeds.py"), mock.patch.object(seeds, "json", other_text):
            yield
    else:
        name, old, new = EDITS.get(change) or (f"{kind}.yaml", *SETTINGS[kind])
        edit(folder / name, old, new)
        yield


def with_times_reversed(source, target):
    shutil.copytree(source, target, ignore=shutil.ignore_patterns(".snakemake"))
    for path in target.rglob("*"):
        os.utime(path, (0, 3 * LONG_AGO - path.stat().st_mtime))
    return target


def times_in(folder):
    return {path: path.stat().st_mtime_ns for path in (folder / "results").rglob("*.*")}


@pytest.mark.parametrize("kind", by_kind((kind,) for kind in SETTINGS))
def test_without_a_change_nothing_runs(finished, tmp_path, kind):
    folder = with_times_reversed(finished(kind), tmp_path / "used")
    before = times_in(folder)
    assert run_in_process(folder, kind) == []
    if kind in dict(THROUGH_SNAKEMAKE):
        assert "Nothing has changed" in run_study(folder, kind)
    assert times_in(folder) == before


@pytest.mark.parametrize(("kind", "change"), by_kind(x for x in CHANGES if x not in RUN))
def test_a_change_outdates_the_report(finished, tmp_path, kind, change):
    folder = with_times_reversed(finished(kind), tmp_path / "used")
    with changed(folder, kind, change), contextlib.chdir(folder):
        outputs = [path for job in plan_of(folder, kind).pending() for path in job.output_files]
    shows_it = (kind, change) != ("gradient", "names")  # its tables say prey and predator
    assert "report.html" in outputs and any(x.startswith("tables") for x in outputs) == shows_it


@pytest.mark.parametrize(("kind", "change"), by_kind(RUN))
def test_a_rerun_equals_a_run_from_nothing(finished, tmp_path, kind, change):
    def results_after_the_change(folder, run):
        with changed(folder, kind, change):
            run(folder, kind)
        return folder / "results" / kind

    used = with_times_reversed(finished(kind), tmp_path / "used")
    fresh = results_after_the_change(copy_inputs(tmp_path / "fresh"), run_here)
    paths = differing(finished(kind) / "results" / kind, fresh)
    shows_it = (kind, change) != ("gradient", "names")
    assert any(path.startswith(("tables", "figures")) for path in paths) == shows_it
    run = run_study if (kind, change) in THROUGH_SNAKEMAKE else run_here
    assert differing(fresh, results_after_the_change(used, run)) == []


@pytest.mark.xdist_group("data")
@pytest.mark.slow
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
        run_in_process(folder, "data", simulations=0)
    shutil.rmtree(used / "results/data/earlier")  # which holds the run with simulations
    assert differing(fresh / "results/data", used / "results/data") == sorted(own)
    assert all((used / "results/data" / name).read_text() == "mine" for name in own)


@pytest.mark.xdist_group("losses")
def test_a_damaged_result_is_made_again(finished, tmp_path):
    results = shutil.copytree(finished("losses"), tmp_path / "used") / "results/losses"
    (results / "fits.parquet").write_text("half a file")
    (results / "report.html").write_text("half a page")
    shutil.rmtree(results / "batches")
    run_study(tmp_path / "used", "losses")
    (kept,) = results.glob("earlier/*/report.html")  # damage cannot be told from an edit
    assert kept.read_text() == "half a page"
    shutil.rmtree(results / "earlier")
    assert differing(finished("losses") / "results/losses", results) == []


def test_a_study_of_several_parts_has_one_rule_for_each_file(tmp_path):
    assert "Exception" not in run_study(copy_inputs(tmp_path), "robustness", "--dry-run")
