"""A run replaces only what the same study wrote and nobody edited, and publishes nothing stale."""

import contextlib
import json
import shutil
from dataclasses import replace
from unittest import mock

import pytest
from reference import NUMBERS
from small_studies import COUNTS, copy_inputs, differing, owner, plan_of, run_in_process, run_study

import predprey
from predprey.cli import main
from predprey.studies.engine import prepare
from predprey.studies.engine.earlier import Earlier
from predprey.studies.engine.job import publishing, run_job
from predprey.studies.engine.plan import Plan
from predprey.studies.engine.prepare import prepare_folder

pytestmark = [pytest.mark.xdist_group("nothing is lost"), pytest.mark.usefixtures("blank_figures")]
QUICK = ["--quick", "--losses", "process", "--effort", "low"]
PLAIN = ["--mechanisms", "none"]


@pytest.fixture(scope="module")
def finished(tmp_path_factory):
    folder = copy_inputs(tmp_path_factory.mktemp("finished"))
    run_in_process(folder, "losses")
    return folder


@pytest.fixture
def used(finished, tmp_path):
    return shutil.copytree(finished, tmp_path / "used")


def contents(folder):
    return {x.relative_to(folder): x.read_bytes() for x in folder.rglob("[!.]*") if x.is_file()}


def only_copy(folder):
    (copy,) = (folder / "earlier").iterdir()
    return copy


def test_commands_and_studies_in_one_folder_keep_each_others_results(used, capsys):
    out = used / "results/losses"
    (used / "other.csv").write_text(COUNTS.read_text().replace("\n2.0,", "\n2.0,1"))
    in_python = {"quick": True, "losses": "process", "effort": "low", "mechanisms": "none"}
    runs = [
        lambda: main(["compare", str(COUNTS), "--out", str(out), *QUICK, *PLAIN]),
        lambda: main(
            ["fit", str(COUNTS), "--model", "holling2", "--out", str(out), *QUICK, *PLAIN]
        ),
        lambda: main(
            [
                "fit",
                str(used / "other.csv"),
                "--model",
                "holling2",
                "--out",
                str(out),
                *QUICK,
                *PLAIN,
            ]
        ),
        lambda: predprey.compare(predprey.read_series(COUNTS), **in_python).write(out),
        lambda: run_in_process(used, "losses"),
    ]
    for run in runs:
        before = {path: x for path, x in contents(out).items() if path.parts[0] != "earlier"}
        copies = {*out.glob("earlier/*")}
        run()
        (copy,) = {*out.glob("earlier/*")} - copies
        assert contents(copy) == before and f"earlier/{copy.name}" in capsys.readouterr().err


def test_a_second_config_of_the_same_name_leaves_a_whole_copy_of_the_first(finished, used):
    (used / "new").mkdir()
    text = (used / "losses.yaml").read_text().replace("[observation, process]", "[process, cb1]")
    (used / "new/losses.yaml").write_text(text)
    output = run_study(used, "new/losses")
    copy = only_copy(used / "results/losses")
    assert contents(copy) == contents(finished / "results/losses")
    assert f"are now in {copy.relative_to(used)}" in output


def test_the_users_own_files_are_moved_aside(tmp_path):
    for name in (
        "report.html/note",
        "fits.csv",
        "figures",
        "provenance/write_report.json",
        "earlier",
    ):
        (tmp_path / name).parent.mkdir(exist_ok=True)
        (tmp_path / name).write_text(f"my {name}")
    mine = {*contents(tmp_path).values()}
    assert main(["compare", str(COUNTS), "--out", str(tmp_path), *QUICK, *PLAIN]) == 0
    assert mine < {*contents(tmp_path).values()} and (tmp_path / "report.html").is_file()
    assert json.loads((tmp_path / "result.json").read_text())["version"] == predprey.__version__


def test_results_without_records_move_aside_and_the_users_files_stay(used):
    results = used / "results/losses"
    shutil.rmtree(results / "provenance")
    shutil.copy(results / "tables/cost.csv", results / "tables/unplanned.csv")
    (results / "figures/unplanned.svg").write_text("its figure")
    old = contents(results)
    mine = [results / name for name in ("tables/mine.csv", "figures/mine.svg", "mine.parquet")]
    for path in mine:
        path.write_text("a,b\n1,2\n")
    with contextlib.chdir(used):
        plan = plan_of(used, "losses")
        prepare_folder(plan, owner(used, "losses", plan), Earlier(plan.folder))
    assert contents(only_copy(results)) == old and all(path.exists() for path in mine)


def test_a_rerun_keeps_only_what_was_edited(used):
    results = used / "results/losses"
    (results / "report.html").write_text("with my notes")
    run_in_process(used, "losses", seed=1)
    assert [*contents(only_copy(results)).values()] == [b"with my notes"]


def test_a_rerun_that_is_refused_or_fails_loses_nothing(tmp_path, capsys):
    command = ["compare", str(NUMBERS / "short.csv"), "--out", str(tmp_path), *QUICK]
    assert main([*command, *PLAIN]) == 0
    before = contents(tmp_path)
    assert main([*command, "--bounds", "tau=-1:1"]) == 2 and contents(tmp_path) == before
    for seed in "1", "2":  # no fit succeeds, which shows only once the run has ended
        assert main([*command, *PLAIN, "--bounds", "r=1e30:1e31", "--seed", seed]) == 2
    kept = [contents(copy) for copy in (tmp_path / "earlier").iterdir()]
    assert before in kept and "which this run did not replace" in capsys.readouterr().err


def test_a_quick_run_keeps_a_full_one_for_good(tmp_path):
    command = [
        "trials",
        str(NUMBERS / "deaths.csv"),
        "--models",
        "holling2",
        "--out",
        str(tmp_path),
    ]
    assert main(command) == 0
    full = contents(tmp_path)
    for seed in "1", "2":
        assert main([*command, "--quick", "--seed", seed]) == 0
    assert contents(only_copy(tmp_path)) == full


def test_long_work_is_kept_for_one_more_run(finished, used, monkeypatch):
    monkeypatch.setattr(prepare, "COSTLY_SECONDS", 0)
    results = used / "results/losses"
    run_in_process(used, "losses", losses=["process", "cb1"])
    assert differing(finished / "results/losses", only_copy(results)) == []
    second = (results / "fits.parquet").read_bytes()
    run_in_process(used, "losses", seed=1)
    assert (only_copy(results) / "fits.parquet").read_bytes() == second
    (only_copy(results) / "notes.txt").write_text("mine")
    run_in_process(used, "losses", seed=2)
    assert {second, b"mine"} < {*contents(results).values()}


def test_a_job_that_outlives_its_run_publishes_nothing(used):
    with contextlib.chdir(used):
        plan = plan_of(used, "losses")
        job, record = plan.jobs[0], plan.records[plan.jobs[0]]
        old = (plan.folder / job.output_files[0]).read_bytes()
        with (
            pytest.raises(ValueError, match="its result was dropped"),
            publishing(plan.folder, job.name, record) as (draft,),
        ):
            run_in_process(used, "losses", seed=1)
            draft.parent.mkdir(exist_ok=True)
            draft.write_bytes(old)
    assert run_in_process(used, "losses", seed=1) == []


@pytest.mark.parametrize("step", ["predprey.studies.engine.job.write_record", "os.replace"])
def test_a_job_that_is_interrupted_as_it_ends_leaves_nothing_to_keep(tmp_path, step):
    with contextlib.chdir(copy_inputs(tmp_path)):
        plan = plan_of(tmp_path, "losses")
        prepare_folder(plan, owner(tmp_path, "losses", plan), Earlier(plan.folder))
        with mock.patch(step, side_effect=KeyboardInterrupt), pytest.raises(KeyboardInterrupt):
            run_job(plan.folder, plan.jobs[0].name)
        prepare_folder(plan_of(tmp_path, "losses"), "again", Earlier(plan.folder))
    assert not (tmp_path / "results/losses/earlier").exists()


def test_a_job_refuses_an_input_that_its_maker_did_not_write(used):
    with contextlib.chdir(used):
        plan = plan_of(used, "losses", seed=1)
        path = next(plan.folder.glob("batches/*/*/*.process.parquet"))
        old = path.read_bytes()
        prepare_folder(plan, owner(used, "losses", plan), Earlier(plan.folder))
        gather = next(job for job in plan.jobs if job.name == "gather_batches")
        for job in plan.jobs[: plan.jobs.index(gather)]:
            run_job(plan.folder, job.name)
        path.write_bytes(old)
        with pytest.raises(ValueError, match="is not what this study made"):
            run_job(plan.folder, gather.name)
    assert run_in_process(used, "losses", seed=1)[0].output_files[0].endswith(path.name)


@pytest.mark.slow
def test_forcing_a_rule_renews_all_that_follows(used):
    paths = [used / "results/losses" / x for x in ("series.parquet", "report.html")]
    paths.append(next(used.glob("results/losses/batches/*/*/series.parquet")))
    before = [path.stat().st_mtime_ns for path in paths]
    run_study(used, "losses", "--forcerun", "fit_batch")
    assert [x.stat().st_mtime_ns > old for x, old in zip(paths, before, strict=True)] == [1, 1, 0]
    assert not (used / "results/losses/earlier").exists()


def test_two_jobs_cannot_share_an_output(used):
    with contextlib.chdir(used):
        plan = plan_of(used, "losses")
    with pytest.raises(ValueError, match=r"would both write report\.html"):
        Plan(plan.folder, [*plan.jobs, replace(plan.jobs[-1], wildcards={"copy": "2"})])


@pytest.mark.slow
def test_a_plan_leaves_the_users_model_file_alone(tmp_path, capsys):
    (tmp_path / "models").mkdir()
    mine = shutil.copy(COUNTS.with_name("mine.yaml"), tmp_path / "models")
    models = ["--models", mine, "--models", "ratio_dependent"]
    assert main(["compare", str(COUNTS), "--out", str(tmp_path), *models, *QUICK, *PLAIN]) == 0
    assert main(["plan", str(tmp_path)]) == 0 and "models/2/mine.yaml" in capsys.readouterr().out
    assert (tmp_path / "models/mine.yaml").read_text() == COUNTS.with_name("mine.yaml").read_text()
