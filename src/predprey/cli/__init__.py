"""The public interface: the Python functions and the command line."""

import argparse
import sys
from collections.abc import Sequence

import predprey


def _parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(
        prog="predprey", description="How often is the winning predator-prey model wrong?"
    )
    parser.add_argument("--version", action="version", version=predprey.__version__)
    commands = parser.add_subparsers(dest="command", required=True)

    study = commands.add_parser(
        "study",
        help="run a simulation study in the current folder",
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
    elif arguments.command == "init":
        from predprey.cli.init import write_config

        write_config(arguments.file)
    else:
        from predprey.cli.models import describe_catalogue, describe_model

        print(describe_model(arguments.model) if arguments.model else describe_catalogue())


def main(argv: Sequence[str] | None = None) -> int:
    parser = _parser()
    arguments, rest = parser.parse_known_args(argv)
    if rest and arguments.command != "study":
        parser.error(f"unrecognized arguments: {' '.join(rest)}")
    try:
        _run(arguments, rest)
    except (ValueError, OSError) as error:
        print(f"predprey: {error}", file=sys.stderr)
        return 2
    except KeyboardInterrupt:
        return 130
    return 0
