"""`predprey compare`, `fit` and `trials`: the jobs of their kinds, run here and without
Snakemake."""

import argparse
import json
import math
import sys
import textwrap
from itertools import compress
from pathlib import Path
from typing import Any

from predprey.analysis.options import QUICK
from predprey.analysis.trials import question
from predprey.analysis.units import NO_UNIT
from predprey.cli.flags import settings_from
from predprey.cli.run_here import run_here, start_reporter
from predprey.studies.data.settings import Settings, require_rivals
from predprey.studies.engine.prepare import check_folder, owner_of
from predprey.studies.engine.progress import usable_cores
from predprey.studies.trials import settings as trial_settings


def _estimate(row: dict[str, Any]) -> str:
    from predprey.report.data.parameter_tables import kind_of_interval, limits_in_words
    from predprey.report.page import number

    name = f"  {row['model']}: {row['parameter']}"
    if row["quote"] == "nothing":
        return f"{name} = {number(row['estimate'])}, not to be quoted"
    if row["low"] is None and row["high"] is None:
        return f"{name} = not determined"
    low, high = (math.nan if x is None else x for x in (row["low"], row["high"]))
    limits = limits_in_words(low, high).replace("\N{NO-BREAK SPACE}", " ")
    if row["quote"] != "limit":
        limits = f"{number(row['estimate'])} ({limits}), median {number(row['median'])}"
    unit = "" if row["unit"] == NO_UNIT else f", in {row['unit']}"
    return f"{name} = {limits} [{kind_of_interval(row['level'], row['method'])}]{unit}"


def _show(command: str, folder: Path) -> dict[str, Any]:
    """Prints the verdict, and returns the content of result.json."""
    result = json.loads((folder / "result.json").read_text(encoding="utf-8"))
    for paragraph in result["summary"]:
        print(textwrap.fill(paragraph, 100, break_on_hyphens=False))
    if command != "compare" and len(result["series"]) == 1:
        (series,) = result["series"]
        is_shown = (
            command == "fit" or x["model"] == series["featured"] for x in series["parameters"]
        )
        print(*map(_estimate, compress(series["parameters"], is_shown)), sep="\n")
    print(f"The report is {folder / 'report.html'}")
    return result


def _run(arguments: argparse.Namespace, settings: Settings | trial_settings.Settings) -> None:
    if arguments.cores is not None and arguments.cores < 1:
        raise ValueError("--cores must be 1 or more.")
    folder, source = Path(arguments.out), Path(arguments.file)
    with start_reporter() as reporter:  # first, so that it loads its libraries while we load ours
        from predprey.report.plan import plan_with_report
        from predprey.studies.engine.study import plan_study

        study = plan_study(settings, folder)
        check_folder(folder, source)
        for remark in study.remarks:
            print(remark, file=sys.stderr)
        plan = plan_with_report(study, settings, folder, source.name)
        owner = owner_of(arguments.command, source, folder)
        with run_here(plan, study, owner, reporter, arguments.cores or usable_cores()):
            if not any(series["winner"] for series in _show(arguments.command, folder)["series"]):
                cure = (
                    "Widen or drop --bounds" if settings.bounds else "Check the models' equations"
                )
                raise ValueError(
                    f"No result, since a fit failed. {cure}, and see the table of fits."
                )


def compare(arguments: argparse.Namespace) -> None:
    settings = settings_from(arguments, Settings, kind="data", **QUICK if arguments.quick else {})
    if arguments.command == "compare":
        require_rivals(settings.models)
    elif len(settings.models) > 1:
        raise ValueError("`fit` takes one model. For several, use: predprey compare --models")
    if settings.trials and Path(settings.trials).resolve() == Path(arguments.out).resolve():
        raise ValueError("The results would replace those of the trials. Give another --out.")
    _run(arguments, settings)


def analyse_trials(arguments: argparse.Namespace) -> None:
    quick = question.QUICK if arguments.quick else {}
    _run(arguments, settings_from(arguments, trial_settings.Settings, kind="trials", **quick))
