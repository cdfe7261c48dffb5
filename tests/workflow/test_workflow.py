"""Small studies through Snakemake itself."""

import contextlib
import os
import re
import shutil
import signal
import subprocess
import sys
import time

import pandas as pd
import pytest
from reference import NAMES, ROOT, losses
from small_studies import differing, edited_source, plan_of

SMALL = {
    "name": "small study",
    "parameter_sets": 2,
    "replicates": 2,
    "noise_levels": [0.1],
    "losses": ["process", "cb2"],
    "effort": "low",
}
RESULTS = "results/small study"
pytestmark = pytest.mark.xdist_group("workflow")  # its tests share one finished study


def command(*flags, **changes):
    settings = [f"{key}={value}" for key, value in (SMALL | changes).items()]
    return [
        sys.executable,
        "-m",
        "snakemake",
        "-s",
        ROOT / "Snakefile",
        *flags,
        "--config",
        *settings,
    ]


def run(folder, arguments, status=0, **options):
    done = subprocess.run(arguments, cwd=folder, capture_output=True, text=True, **options)
    assert done.returncode == status, done.stderr[-4000:]
    return done.stdout + done.stderr


def write_config(folder):
    (folder / "small.yaml").write_text("".join(f"{key}: {x}\n" for key, x in SMALL.items()))


def fit_files(folder):
    paths = (folder / RESULTS).glob("batches/*/*/[!.]*.*.parquet")
    return {str(path.relative_to(folder)): path.stat().st_mtime_ns for path in paths}


def assert_same_tables(first, second):
    assert differing(first / RESULTS, second / RESULTS) == []


@pytest.fixture(scope="module")
def finished(tmp_path_factory):
    folder = tmp_path_factory.mktemp("finished")
    run(folder, command("--cores", "2"))
    return folder


def test_the_study_gives_its_figures_and_tables(finished):
    results = finished / RESULTS
    assert len(list(results.glob("figures/*"))) == 6
    assert all((results / f"tables/{x.stem}.csv").exists() for x in results.glob("figures/*"))
    fits, series = (pd.read_parquet(results / f"{name}.parquet") for name in ("fits", "series"))
    assert len(fits) == 2 * 2 * 2 * 2 * 2 and (fits["status"] == "ok").all()
    for fit in fits.iloc[::7].to_dict("records"):
        data = series[series["series"] == fit["series"]]
        observed = data["time"].to_numpy(), data[["prey", "predator"]].to_numpy()
        expected = losses(fit["model"], {name: fit[name] for name in NAMES}, *observed, fit["loss"])
        assert (fit["objective"], fit["ssq"]) == pytest.approx(expected, rel=1e-4)

    ssq = fits.pivot(index=["loss", "true_model", "series"], columns="model", values="ssq")
    wrong = ssq.idxmin(axis=1) != ssq.index.get_level_values("true_model")
    rates = pd.read_csv(results / "tables/misidentification.csv").query("true_model == '(all)'")
    assert rates.set_index("loss")["rate"].to_dict() == wrong.groupby("loss").mean().to_dict()
    assert not re.search(r'(src|href)="(?!data:|#)', (results / "report.html").read_text())


def test_a_second_call_does_nothing_and_snakemakes_report_builds(finished):
    assert "Nothing has changed" in run(finished, command("--cores", "1", batch_size=1))
    run(finished, command("--report", "snakemake.html"))
    assert "fig3_identification" in (finished / "snakemake.html").read_text()


def test_a_misspelt_key_stops_the_run_before_any_job(tmp_path):
    output = run(tmp_path, command("--cores", "1", parameter_set=3), status=2)
    assert "Did you mean 'parameter_sets'" in output and "Traceback" not in output
    assert not (tmp_path / "results").exists()


@pytest.mark.parametrize(
    ("edited", "refitted"),
    [
        ("report/identification/distribution_figures.py", 0),
        ("fitting/errors/clutton_brock.py", 8),
        ("fitting/search.py", 8),
    ],
)
def test_an_edit_refits_what_depends_on_it(finished, edited, refitted):
    write_config(finished)
    with edited_source(edited), contextlib.chdir(finished):
        rules = [job.stage.rule() for job in plan_of(finished, "small").pending()]
    assert rules.count("fit_batch") == refitted and "plot_figure" in rules


@pytest.mark.parametrize(
    ("edited", "refitted"), [("fitting/search.py", 8), ("models/catalogue/holling2.yaml", 6)]
)
def test_snakemake_follows_an_edit_of_the_package(finished, tmp_path, edited, refitted):
    for name in "src", "config", "workflow":
        shutil.copytree(ROOT / name, tmp_path / name)
    path = tmp_path / "src/predprey" / edited
    path.write_text(path.read_text().replace("- mu * P", "- 2 * mu * P") + "# edited\n")
    environment = os.environ | {"PYTHONPATH": str(tmp_path / "src")}
    plan = run(finished, command("--dry-run"), env=environment)
    assert plan.count("rule fit_batch:") == refitted and "rule plot_figure:" in plan


@pytest.mark.slow
def test_a_study_that_grows_computes_only_what_is_new(finished, tmp_path):
    smaller = {"parameter_sets": 1, "losses": ["process"], "fitted_models": ["holling2"]}
    run(tmp_path, command("--cores", "2", **smaller))
    before = fit_files(tmp_path)
    output = run(tmp_path, command("--cores", "2"))
    assert len(before) == 2 and before.items() <= fit_files(tmp_path).items()
    assert (output.count("rule fit_batch:"), output.count("rule simulate_series:")) == (16 - 2, 2)
    assert_same_tables(finished, tmp_path)


def test_a_killed_run_resumes_and_redoes_no_finished_batch(finished, tmp_path):
    write_config(tmp_path)
    study, log = ["predprey", "study", "small.yaml", "--verbose", "--cores", "1"], tmp_path / "log"
    with log.open("w") as file:
        process = subprocess.Popen(study, cwd=tmp_path, stderr=file, start_new_session=True)
        while log.read_text().count("rule fit_batch:") < 2 and process.poll() is None:
            time.sleep(0.05)
        os.killpg(process.pid, signal.SIGSTOP)  # or it would finish while the second run starts
        try:
            assert "another run is writing" in run(tmp_path, study, status=2)
        finally:
            os.killpg(process.pid, signal.SIGKILL)
            process.wait()
    done = log.read_text().count("(Rule: fit_batch)")
    assert 0 < done < 8
    assert run(tmp_path, [*study[:-1], "2"]).count("rule fit_batch:") == 8 - done
    assert_same_tables(finished, tmp_path)


@pytest.mark.slow
def test_a_users_three_species_models_run_from_a_folder_of_their_own(tmp_path):
    (tmp_path / "my files").mkdir()
    chain = (ROOT / "src/predprey/models/catalogue/food_chain.yaml").read_text()
    chain = chain.replace("title: Three-level chain, prey-dependent", "title: <b>$x$</b>")
    (tmp_path / "my files/=my {chain}.yaml").write_text(chain)
    (tmp_path / "my files/web.yaml").write_text(
        "true_models: ['=my {chain}.yaml']\nfitted_models: ['=my {chain}.yaml', kuang_chain]\n"
        "dynamics: any\nparameter_sets: 2\nreplicates: 1\nlosses: [observation]\neffort: low\n"
    )
    run(tmp_path, ["predprey", "study", "my files/web.yaml", "--cores", "2"])
    fits = pd.read_parquet(tmp_path / "results/web/fits.parquet")
    assert fits.groupby("model")["unknowns"].max().to_dict() == {
        "=my {chain}": 12,
        "kuang_chain": 13,
    }
    page = (tmp_path / "results/web/report.html").read_text()
    assert "&lt;b&gt;$x$&lt;/b&gt; wins" in page and "<b>" not in page
