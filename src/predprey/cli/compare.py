"""`predprey compare`: the jobs of kind `data`, run here and without Snakemake."""

import argparse
import json
import os
import sys
import tempfile
import textwrap
from pathlib import Path

from predprey.cli.flags import settings_from
from predprey.cli.run_here import run_here, start_reporter

QUICK = {"resamples": 0, "simulations": 0, "effort": 1}


def _check_folder(folder: Path, source: Path) -> None:
    try:
        folder.mkdir(parents=True, exist_ok=True)
        tempfile.TemporaryFile(dir=folder).close()
    except OSError as error:
        raise ValueError(
            f"Cannot write in {folder}: {error.strerror}. Give another --out."
        ) from None
    ours = [(folder / name).resolve() for name in ("fits.csv", "tables", "batches")]
    if any(source.resolve().is_relative_to(place) for place in ours):
        raise ValueError(f"The results could overwrite {source}. Give another --out.")


def compare(arguments: argparse.Namespace) -> None:
    if arguments.cores is not None and arguments.cores < 1:
        raise ValueError("--cores must be 1 or more.")
    settings = settings_from(arguments, **QUICK if arguments.quick else {})
    folder, source = Path(arguments.out), Path(arguments.file)
    with start_reporter() as reporter:  # first, so that it loads its libraries while we load ours
        from predprey.report.plan import plan_with_report
        from predprey.studies.study import plan_study

        study = plan_study(settings, folder)
        _check_folder(folder, source)
        for remark in study.remarks:
            print(remark, file=sys.stderr)
        plan = plan_with_report(study, settings, folder, source.name)
        run_here(plan, study, reporter, arguments.cores or os.cpu_count() or 1)
    for paragraph in json.loads((folder / "result.json").read_text(encoding="utf-8"))["summary"]:
        print(textwrap.fill(paragraph, 100))
    print(f"The report is {folder / 'report.html'}")
