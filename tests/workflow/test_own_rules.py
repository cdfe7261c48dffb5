"""A user's own rules and modules around a study, as workflow/README.md shows them."""

import os
import re
import shutil
import subprocess
import sys

import pandas as pd
import pytest
from reference import ROOT
from small_studies import SMALL, copy_inputs, run_in_process

README = (ROOT / "workflow/README.md").read_text("utf-8")
OWN_RULE, MODULES = re.findall(r"```python\n(.*?)```", README, re.S)
(PROFILE,) = re.findall(r"```yaml\n(.*?)```", README, re.S)
TABLE = "results/paper/tables/misidentification.csv"
TO_THE_TABLE = {
    *("draw_parameter_sets", "simulate_series", "fit_batch", "gather_batches"),
    "summarise_fits",
}
pytestmark = pytest.mark.xdist_group("own rules")


def snakemake(folder, *flags, status=0):
    command = [sys.executable, "-m", "snakemake", *flags, "-c", "1", "--configfile", "paper.yaml"]
    done = subprocess.run(command, cwd=folder, capture_output=True, text=True)
    assert done.returncode == status, (done.stdout + done.stderr)[-4000:]
    return done.stdout + done.stderr


def rules_in(output):
    return set(re.findall(r"^(?:local)?rule (\w+):", output, re.M))


def state_of(folder):
    files = (path for path in folder.rglob("*") if path.is_file())
    return {path: (path.stat().st_mtime_ns, path.read_bytes()) for path in files}


def rows_of_process(folder):
    return [line for line in (folder / TABLE).read_text().splitlines() if "process" in line]


def with_study(folder, snakefile):
    shutil.copy(SMALL / "identification.yaml", copy_inputs(folder) / "paper.yaml")
    (folder / "Snakefile").write_text(snakefile)
    return folder


@pytest.fixture(scope="module")
def finished(tmp_path_factory):
    """The whole study, and then the user's rule."""
    folder = with_study(tmp_path_factory.mktemp("own"), OWN_RULE)
    run_in_process(folder, "paper")
    assert rules_in(snakemake(folder, "mine")) == {"mine"}
    return folder


@pytest.fixture
def used(finished, tmp_path):
    return shutil.copytree(finished, tmp_path / "used")


def test_a_new_seed_remakes_what_the_users_rule_needs_and_loses_nothing(used):
    old_rows, old_report = rows_of_process(used), (used / "results/paper/report.html").read_bytes()
    (used / "results/mine.csv").unlink()
    # A user's hooks and shell prefix neither take the place of ours, nor are lost.
    with (used / "Snakefile").open("a") as file:
        file.write('shell.prefix("set -e; ")\nonstart:\n    print("my own hook")\n')
    output = snakemake(used, "mine", "--config", "seed=7")
    assert rules_in(output) == {*TO_THE_TABLE, "mine"} and "my own hook" in output
    assert (used / "results/mine.csv").read_text().splitlines() == rows_of_process(used)
    assert pd.read_parquet(used / "results/paper/fits.parquet").size and old_rows
    (kept,) = used.glob("results/paper/earlier/*/report.html")
    assert kept.read_bytes() == old_report and not (used / "results/paper/report.html").exists()
    assert (kept.parent / "fits.parquet").read_bytes() != (
        used / "results/paper/fits.parquet"
    ).read_bytes()


def test_old_numbers_do_not_pass_for_a_new_seeds_and_a_dry_run_changes_nothing(finished):
    before = state_of(finished / "results")
    output = snakemake(finished, "mine", "--dry-run", "--config", "seed=7")
    assert rules_in(output) == {*TO_THE_TABLE, "mine"}
    assert "would move to results/paper/earlier" in output
    assert state_of(finished / "results") == before


def test_new_params_rerun_the_users_rule_alone(used):
    shutil.rmtree(used / "results/paper/batches")  # which nothing needs any more
    os.utime(used / "results/paper/fits.parquet")  # newer than what was made from it
    before = state_of(used / "results/paper")
    assert rules_in(snakemake(used, "mine", "--config", "my_loss=mine")) == {"mine"}
    assert state_of(used / "results/paper") == before


def test_a_rule_that_needs_no_study_leaves_it_alone_and_may_write_beside_it(used):
    figure = "results/paper/figures/mine.svg"
    with (used / "Snakefile").open("a") as file:
        file.write(f'rule draw:\n    output: touch("{figure}")\n')
    before = state_of(used / "results")
    assert rules_in(snakemake(used, figure, "--config", "seed=7")) == {"draw"}
    (used / figure).unlink()
    assert state_of(used / "results") == before


@pytest.mark.slow
def test_a_study_does_not_use_a_file_that_the_same_run_would_replace(used):
    with (used / "Snakefile").open("a") as file:
        file.write('rule model:\n    input: "newer"\n    output: "mine.yaml"\n    shell: "false"\n')
    (used / "newer").touch()
    output = snakemake(used, "mine", status=2)
    assert "would make mine.yaml again" in output and (used / "mine.yaml").exists()


@pytest.mark.parametrize(
    ("imported", "message"),
    [
        ("use rule plot_figure from study", "leaves out the rules that make them: draw_param"),
        (
            "use rule * from study\n"
            "use rule summarise_fits from study with:\n    input: 'mine.yaml'",
            "the rule summarise_fits changes which files",
        ),
    ],
)
@pytest.mark.slow
def test_a_module_that_cannot_bring_a_table_up_to_date_stops(used, imported, message):
    (used / "Snakefile").write_text(
        "import predprey\nmodule study:\n    snakefile: predprey.snakefile()\n    config: config\n"
        f"{imported}\nrule mine:\n    input: {TABLE!r}\n    output: touch('results/mine.csv')\n"
    )
    assert message in snakemake(used, "mine", "--config", "seed=7", status=2)


def test_two_modules_with_and_without_a_prefix(tmp_path):
    # The second module's checkpoint brings in its jobs only in the middle of the run.
    later = (
        'checkpoint first:\n    output: touch("first")\n'
        "rule later:\n"
        '    input: lambda _: checkpoints.first.get() and "long/results/paper/fits.parquet"\n'
        '    output: touch("later")\n'
        "use rule fit_batch from short as short_fit_batch with:\n    threads: 1\n"
    )
    with_study(tmp_path, MODULES + later)
    targets = "results/short/fits.parquet", "later"
    snakemake(tmp_path, *targets)
    folders = tmp_path / "results/short", tmp_path / "long/results/paper"
    residuals = [set(pd.read_parquet(x / "fits.parquet")["residuals"]) for x in folders]
    assert residuals == [{2 * (12 - 2)}, {2 * (40 - 2)}]
    rest = {"short_summarise_fits", "long_summarise_fits"}
    assert rules_in(snakemake(tmp_path, "--dry-run")) == {*rest, "both_rates", "all"}


def test_two_studies_cannot_share_a_folder(tmp_path):
    with_study(tmp_path, MODULES.replace('"name": "short", ', "").replace('prefix: "long"', ""))
    assert "would both write results/paper" in snakemake(tmp_path, "--dry-run", status=2)


def test_a_profile_sets_one_rules_resources(tmp_path):
    (with_study(tmp_path, OWN_RULE) / "my_profile").mkdir()
    (tmp_path / "my_profile/config.yaml").write_text(PROFILE)
    output = snakemake(tmp_path, "mine", "--dry-run", "--workflow-profile", "my_profile")
    changed = {
        job.partition(":")[0]
        for job in output.split("\nrule ")[1:]
        if "mem_mb=4000" in job and "runtime=120" in job
    }
    assert changed == {"fit_batch"}


@pytest.mark.slow
def test_a_rule_can_read_a_table_that_an_analysis_writes_only_if_it_has_rows(tmp_path):
    copy_inputs(tmp_path)
    (tmp_path / "paper.yaml").write_text((tmp_path / "trials.yaml").read_text() + "name: mine\n")
    (tmp_path / "Snakefile").write_text(
        "import predprey\ninclude: predprey.snakefile()\n"
        "rule copy:\n    input: 'results/mine/tables/estimates.csv'\n"
        "    output: 'copy.csv'\n    shell: 'cp {input} {output}'\n"
    )
    assert rules_in(snakemake(tmp_path, "copy")) == {"analyse_trials", "gather_results", "copy"}
    assert not (tmp_path / "results/mine/tables/calibration.csv").exists()
    assert not rules_in(snakemake(tmp_path, "copy"))
    assert "analyse_trials" not in rules_in(snakemake(tmp_path, "all"))
    snakemake(tmp_path, "all", "--report", "snakemake.html")
