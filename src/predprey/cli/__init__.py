"""The command line: flags in, messages out."""

import argparse
import atexit
import contextlib
import errno
import gc
import io
import os
import sys
from collections.abc import Sequence
from typing import Any

import predprey
from predprey.series.remarks import Kind, Remark
from predprey.studies.engine.job_server import NO_ARROW_THREAD
from predprey.studies.engine.kinds import DEFAULT_KIND, KINDS, settings_class

SLOW_BYTES = 2_000_000  # which take over a second to read


class _Last(argparse.Action):
    """Keeps the last value of a flag that takes only one, and says so."""

    def __call__(
        self, _: Any, found: argparse.Namespace, value: Any, flag: str | None = None
    ) -> None:
        if (earlier := getattr(found, self.dest)) not in (self.default, value):
            text = f"{flag} {earlier}. The flag takes one value, and {value} came later."
            print(Remark(text, Kind.UNUSED), file=sys.stderr)
        setattr(found, self.dest, value)


class Parser(argparse.ArgumentParser):
    def __init__(self, **options: Any) -> None:
        super().__init__(**options)
        self.register("action", None, _Last)


def _add_file_arguments(command: argparse.ArgumentParser) -> None:
    from predprey.cli.flags import READING, add_flags, flags_of
    from predprey.studies.data.settings import Settings

    command.add_argument("file", metavar="FILE", help="CSV, text, Excel or Parquet")
    title = "reading the file (give a column by its name or number)"
    add_flags(command.add_argument_group(title), {x: flags_of(Settings)[x] for x in READING})


def _add_analysis_arguments(command: argparse.ArgumentParser, kind: str, *without: str) -> None:
    from predprey.cli.flags import add_flags, flags_of

    add = command.add_argument
    add("--out", metavar="DIR", required=True, help="The folder for the report and tables.")
    add(
        "--quick",
        action="store_true",
        help="A provisional answer: no simulations, a shorter search and short chains.",
    )
    add("--cores", "-c", type=int, help="Cores to use. (default: all)")
    flags = flags_of(settings_class(kind))
    add_flags(command, {key: field for key, field in flags.items() if key not in without})


def _add_options(name: str, command: argparse.ArgumentParser) -> None:
    """Only for the command that is run, since its settings take up to a second to load."""
    from predprey.cli.flags import READING

    if name == "compare":
        _add_analysis_arguments(command, "data", *READING)
    elif name == "fit":
        _add_analysis_arguments(command, "data", *READING, "models", "resamples")
    elif name == "trials":
        _add_analysis_arguments(command, "trials")
    if name in ("compare", "fit", "read"):
        _add_file_arguments(command)


def _parser(words: Sequence[str]) -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(
        prog="predprey", description="How often is the winning predator-prey model wrong?"
    )
    parser.add_argument("--version", action="version", version=predprey.__version__)
    commands = parser.add_subparsers(dest="command", required=True, parser_class=Parser)

    commands.add_parser("compare", help="which model do your data support, and how surely?")
    fit = commands.add_parser("fit", help="fit one model, with intervals and checks of fit")
    model_help = "A catalogue name or a model file."
    fit.add_argument(
        "--model", dest="models", action="append", metavar="MODEL", required=True, help=model_help
    )

    trials = commands.add_parser("trials", help="which response do your feeding trials support?")
    trials.add_argument("file", metavar="FILE", help="CSV, text, Excel or Parquet")

    plan = commands.add_parser("plan", help="print the planner's config for an analysed pilot")
    plan.add_argument("folder", metavar="DIR", help="what `compare` wrote for the pilot")
    plan.add_argument("--series", help="which one, if it has several (default: the first)")
    commands.add_parser("read", help="show how a file of counts is understood")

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
    study.add_argument("--directory", "-d", default=".", help="work there, and not in this folder")
    study.add_argument("--verbose", action="store_true", help="show Snakemake's own output")

    init = commands.add_parser("init", help="write a commented config to start from")
    init.add_argument("file", nargs="?", default="study.yaml", help="(default: study.yaml)")
    kinds = " ".join(f"{kind}: {question}" for kind, question in KINDS.items())
    init.add_argument("--kind", default=DEFAULT_KIND, help=f"{kinds} (default: {DEFAULT_KIND})")

    models = commands.add_parser("models", help="list the catalogue, or examine one model")
    models.add_argument("model", nargs="?", metavar="NAME_OR_FILE")
    if words and words[0] in commands.choices:
        _add_options(words[0], commands.choices[words[0]])
    return parser


def _announce_reading(path: str) -> None:
    with contextlib.suppress(OSError):  # the reader says what is wrong with the path
        if (size := os.path.getsize(path)) > SLOW_BYTES:
            print(f"Reading {size / 1e6:.0f} MB of {path}…", file=sys.stderr)


def _run(arguments: argparse.Namespace, snakemake_flags: list[str]) -> int:
    # Each command imports only what it needs, so that --help answers at once.
    if arguments.command == "study":
        from predprey.cli.study import run_study

        return run_study(arguments, snakemake_flags)
    if arguments.command in ("compare", "fit", "trials", "read"):
        _announce_reading(arguments.file)
    if arguments.command in ("compare", "fit"):
        from predprey.cli.compare import compare

        compare(arguments)
    elif arguments.command == "trials":
        from predprey.cli.compare import analyse_trials

        analyse_trials(arguments)
    elif arguments.command == "read":
        from predprey.cli.read import show_file

        show_file(arguments)
    elif arguments.command == "plan":
        from predprey.cli.plan import print_plan

        print_plan(arguments.folder, arguments.series)
    elif arguments.command == "init":
        from predprey.cli.init import write_config

        write_config(arguments.file, arguments.kind)
    else:
        from predprey.cli.models import describe_catalogue, describe_model

        print(describe_model(arguments.model) if arguments.model else describe_catalogue())
    return 0


def run() -> None:
    """The command. Collecting while the libraries load, and unloading them, would take a second."""
    gc.set_threshold(500_000)
    os.environ.setdefault("PYDANTIC_DISABLE_PLUGINS", "__all__")  # it searches every package
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")  # its idle threads spin, and slow our own
    os.environ.update(NO_ARROW_THREAD)
    for stream in sys.stdout, sys.stderr:  # whatever the locale, a user's names must come out
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(encoding="utf-8", errors="backslashreplace")
    status = main()
    with contextlib.suppress(BrokenPipeError):
        sys.stdout.flush()
    if "snakemake" in sys.modules:  # it tidies up at exit
        sys.exit(status)
    atexit._run_exitfuncs()  # they free semaphores and temporary folders
    os._exit(status)


def main(argv: Sequence[str] | None = None) -> int:
    words = sys.argv[1:] if argv is None else argv
    parser = _parser(words)
    if words and words[0] in ("compare", "fit", "read"):
        from predprey.cli.flags import with_limit_closed

        words = with_limit_closed(words)
    arguments, rest = parser.parse_known_args(words)
    if rest and arguments.command != "study":
        parser.error(f"unrecognized arguments: {' '.join(rest)}")
    try:
        return _run(arguments, rest)
    except BrokenPipeError:  # as in `predprey read FILE | head`
        return 0
    except (ValueError, OSError) as error:
        is_full = getattr(error, "errno", None) in (errno.ENOSPC, errno.EDQUOT)
        cure = ". Free some space, and run the same command again." if is_full else ""
        print(f"predprey: {error}{cure}", file=sys.stderr)
        return 2
    except KeyboardInterrupt:
        return 130
