"""`predprey compare`, `fit` and `trials`: the jobs of their kinds, run here and without
Snakemake."""

import argparse
import json
import sys
from pathlib import Path

from predprey.analysis.options import QUICK
from predprey.analysis.trials import question
from predprey.cli.flags import settings_from
from predprey.cli.run_here import run_here, start_reporter
from predprey.studies.data.settings import Settings, require_rivals
from predprey.studies.engine.earlier import remove
from predprey.studies.engine.prepare import check_folder, owner_of
from predprey.studies.engine.progress import usable_cores
from predprey.studies.trials import settings as trial_settings


def _show(command: str, folder: Path) -> bool:
    """Prints the verdict, and returns whether any series has a winner."""
    import pandas as pd

    from predprey.analysis.result.rows import ParameterRow
    from predprey.analysis.result.table import TypedTable
    from predprey.report.analysed.answer import as_plain_text, headed_parts
    from predprey.report.analysed.estimate_words import parameter_in_words

    summary = json.loads((folder / "result.json").read_text(encoding="utf-8"))
    print(as_plain_text(headed_parts(summary)), end="\n\n")
    if command != "compare" and len(summary["series"]) == 1:
        (series,) = summary["series"]
        for row in TypedTable.of(ParameterRow, pd.DataFrame(series["parameters"])):
            if command == "fit" or row.model == series["featured"]:
                print(f"  {parameter_in_words(row)}")
        if details := series.get("details"):
            print(f"\n{as_plain_text([('', details)])}")
        print()
    print(f"The report is {folder / 'report.html'}")
    return any(series["winner"] for series in summary["series"])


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
            # The tables hold the same. Among several, each spares a later run an unchanged series.
            if len(study.results) == 1:
                remove(folder, [folder / study.results[0]])
            if not _show(arguments.command, folder):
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
