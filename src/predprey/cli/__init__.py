"""The public interface: the Python functions and the command line."""

import argparse
import contextlib
import gc
import io
import os
import sys
from collections.abc import Sequence

import predprey


def _add_file_arguments(command: argparse.ArgumentParser) -> None:
    command.add_argument("file", metavar="FILE", help="CSV, text, Excel or Parquet")
    flags = command.add_argument_group("reading the file (give a column by its name or number)")
    for name, meaning in {
        "time": "the column of times or dates",
        "prey": "the prey's column, or its label in a long table",
        "predator": "the predator's column, or its label in a long table",
        "group": "the column that tells runs apart",
        "value": "the column of counts in a long table",
    }.items():
        flags.add_argument(f"--{name}", metavar="COLUMN", help=meaning)
    flags.add_argument("--species", nargs="+", metavar="COLUMN", help="for other than two species")
    flags.add_argument("--sheet", help="the sheet of a workbook")
    flags.add_argument("--decimal", choices=["point", "comma"], help="the decimal mark")
    flags.add_argument("--dates", choices=["day-first", "month-first"], help="how 01/02/2024 reads")
    flags.add_argument(
        "--detection-limit", type=float, metavar="X", help="zeros become X/2 (default: missing)"
    )


def _add_compare_arguments(command: argparse.ArgumentParser) -> None:
    add = command.add_argument
    add("--out", metavar="DIR", required=True, help="the folder for the report and tables")
    add(
        "--models",
        nargs="+",
        metavar="MODEL",
        help="names or files (default: holling2 ratio_dependent)",
    )
    add("--losses", nargs="+", metavar="LOSS", help="(default: all but cb1 and cb2)")
    add("--horizon", help="how many rows ahead the process losses predict (default: auto)")
    add("--bounds", nargs="+", metavar="NAME=LOW:HIGH", help="limits on parameters")
    add("--aliases", help="exclude (default) or allow fits that cycle between the samples")
    add("--joint", action="store_true", help="fit all runs together, with shared parameters")
    add("--quick", action="store_true", help="skip all resampling, and search less hard")
    add("--resamples", metavar="N", help="of the bootstrap (default: 50)")
    add("--simulations", metavar="N", help="from each model, to calibrate (default: 200)")
    add("--effort", help="low, default, high or a number (default: high)")
    add("--seed", help="settles every random draw")
    add("--cores", "-c", type=int, help="cores to use (default: all)")


def _parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(
        prog="predprey", description="How often is the winning predator-prey model wrong?"
    )
    parser.add_argument("--version", action="version", version=predprey.__version__)
    commands = parser.add_subparsers(dest="command", required=True)

    compare = commands.add_parser(
        "compare", help="which model do your data support, and how surely?"
    )
    _add_compare_arguments(compare)
    _add_file_arguments(compare)
    _add_file_arguments(commands.add_parser("read", help="show how a file of counts is understood"))

    study = commands.add_parser(
        "study",
        help="run a study in the current folder",
        epilog="Further flags go to Snakemake, such as --dry-run or --config parameter_sets=50.",
        allow_abbrev=False,
    )
    study.add_argument("study", metavar="CONFIG", help="a config file, or a shipped study's name")
    study.add_argument("--cores", "-c", help="cores to use (default: all)")
    study.add_argument("--profile", help="slurm, generic, or a Snakemake profile of your own")
    study.add_argument("--account", help="the cluster account to charge")
    study.add_argument("--partition", help="the cluster's partition or queue")
    study.add_argument("--cache-dir", help="where to keep compiled code")

    init = commands.add_parser("init", help="write a commented config to start from")
    init.add_argument("file", nargs="?", default="study.yaml", help="(default: study.yaml)")

    models = commands.add_parser("models", help="list the catalogue, or examine one model")
    models.add_argument("model", nargs="?", metavar="NAME_OR_FILE")
    return parser


def _run(arguments: argparse.Namespace, snakemake_flags: list[str]) -> None:
    # Each command imports only what it needs, so that --help answers at once.
    if arguments.command == "study":
        from predprey.cli.study import run_study

        run_study(arguments, snakemake_flags)
    elif arguments.command in ("read", "compare"):
        from predprey.cli.data import compare, show_file

        (compare if arguments.command == "compare" else show_file)(arguments)
    elif arguments.command == "init":
        from predprey.cli.init import write_config

        write_config(arguments.file)
    else:
        from predprey.cli.models import describe_catalogue, describe_model

        print(describe_model(arguments.model) if arguments.model else describe_catalogue())


def run() -> None:
    """The command. Collecting while the libraries load, and unloading them, would take a second."""
    gc.set_threshold(500_000)
    for stream in sys.stdout, sys.stderr:  # whatever the locale, a user's names must come out
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(encoding="utf-8", errors="backslashreplace")
    status = main()
    with contextlib.suppress(BrokenPipeError):
        sys.stdout.flush()
    os._exit(status)


def main(argv: Sequence[str] | None = None) -> int:
    parser = _parser()
    arguments, rest = parser.parse_known_args(argv)
    if rest and arguments.command != "study":
        parser.error(f"unrecognized arguments: {' '.join(rest)}")
    try:
        _run(arguments, rest)
    except BrokenPipeError:  # as in `predprey read FILE | head`
        return 0
    except (ValueError, OSError) as error:
        print(f"predprey: {error}", file=sys.stderr)
        return 2
    except KeyboardInterrupt:
        return 130
    return 0
