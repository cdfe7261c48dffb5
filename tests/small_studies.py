"""A small study of each kind, and how to run one and compare its results."""

import contextlib
import re
import shutil
import subprocess
from pathlib import Path
from unittest import mock

import pandas as pd

from predprey.kernels import imports
from predprey.models.yaml_file import read_mapping
from predprey.report.plan import plan_with_report
from predprey.studies.engine.config import complete_settings, study_owner
from predprey.studies.engine.job import run_job
from predprey.studies.engine.prepare import prepared_folder
from predprey.studies.engine.study import plan_study

SMALL = Path(__file__).parent / "data" / "small"
COUNTS = SMALL / "counts.csv"


def copy_inputs(folder):
    return shutil.copytree(SMALL, folder, dirs_exist_ok=True)


def run_study(folder, kind, *flags, status=0, **options):
    """What it prints."""
    command = ["predprey", "study", f"{kind}.yaml", "--cores", "1", *flags]
    done = subprocess.run(command, cwd=folder, capture_output=True, text=True, **options)
    assert done.returncode == status, done.stderr[-4000:]
    return done.stdout + done.stderr


def plan_of(folder, name, **changes):
    """As the workflow makes it. The current folder must be `folder`."""
    config = folder / f"{name}.yaml"
    settings = complete_settings(read_mapping(config) | changes, [config])
    results = Path("results", settings.name)
    return plan_with_report(plan_study(settings, results), settings, results)


def owner(folder, name, plan):
    config = folder / f"{name}.yaml"
    return study_owner(complete_settings(read_mapping(config)), config, plan.folder)


def run_in_process(folder, name, **changes):
    """Without Snakemake, which takes seconds to start. Returns the jobs that ran."""
    with contextlib.chdir(folder):
        plan = plan_of(folder, name, **changes)
        pending = plan.pending()
        with prepared_folder(plan, owner(folder, name, plan)):
            for job in pending:
                run_job(plan.folder, job.name)
    return pending


def without_rendering():
    """Within it each figure is still built, but saved as a blank. Rendering takes far longer."""

    def save_blank(draw, paths):
        draw()
        for path in paths:
            path.write_text('<svg xmlns="http://www.w3.org/2000/svg"/>')

    return mock.patch("predprey.report.style.save_figure", save_blank)


@contextlib.contextmanager
def edited_source(name):
    """Plans and jobs take this file of predprey for edited."""
    edited, digest_of = imports.PACKAGE / name, imports.digest_of
    assert edited.exists()
    with mock.patch.object(imports, "digest_of", lambda x: digest_of(x) + "+" * (edited in x)):
        imports.code_digest.cache_clear()
        try:
            yield
        finally:
            imports.code_digest.cache_clear()


def _content(path):
    if path.suffix == ".parquet":
        return pd.read_parquet(path).to_csv()
    return re.sub(rb"The median fit takes.*", b"", path.read_bytes())


def results_in(folder):
    """The content of each table, figure and page, by its path. Running times are left out."""
    paths = (path.relative_to(folder) for path in folder.rglob("*") if path.is_file())
    return {
        str(path): _content(folder / path)
        for path in paths
        if not {"batches", "logs", "provenance", "timings.parquet"}.intersection(path.parts)
        and not path.name.startswith((".", "cost.csv"))
    }


def differing(first, second):
    """The paths at which two results folders differ."""
    first, second = results_in(first), results_in(second)
    assert "report.html" in first
    return sorted(path for path in first | second if first.get(path) != second.get(path))
