"""`predprey study`: the packaged workflow, run in the current folder."""

import argparse
import contextlib
import hashlib
import json
import os
import sys
import time
from pathlib import Path
from typing import NoReturn

from predprey.models.yaml_file import read_mapping, suggest
from predprey.studies.engine.config import COPY_OF, complete_settings, shipped_configs
from predprey.studies.engine.files import HOME, atomic

PROFILES = HOME / "workflow" / "profiles"


def _config_path(name: str) -> Path:
    shipped = shipped_configs()
    if Path(name).is_file():
        return Path(name).absolute()
    if name in shipped:
        return shipped[name]
    raise ValueError(
        f"{name!r} is neither a file nor a shipped study. {suggest(name, shipped)} "
        "`predprey init` writes a config to start from."
    )


def _plain_copy(path: Path) -> Path:
    """The config as JSON, since Snakemake reads fewer of the ways in which people save YAML.
    Cluster jobs read this copy, so editing the original during a run does no harm."""
    if not (content := read_mapping(path)):
        raise ValueError(f"{path} sets nothing. `predprey init` writes a config to start from.")
    settings = complete_settings(content, [path])  # with its name, and its paths from here
    given = settings.model_dump(mode="json", include={"name", *content}, exclude_none=True)
    text = json.dumps(given | {COPY_OF: str(path)})
    copy = Path(".snakemake", "configs", f"{hashlib.sha256(text.encode()).hexdigest()[:16]}.json")
    try:
        with atomic(copy) as draft:
            draft.write_text(text)
    except OSError as error:
        raise ValueError(
            f"Cannot write in {Path.cwd()}: {error.strerror}. Results go to the current folder, so "
            "free some space or change to a folder of your own."
        ) from None
    return copy.absolute()


def _cluster_flags(arguments: argparse.Namespace, config: Path) -> list[str]:
    wanted = {"account": arguments.account, "partition": arguments.partition}
    wanted = {key: value for key, value in wanted.items() if value}
    if not arguments.profile:
        if wanted:
            raise ValueError("--account and --partition need --profile slurm or --profile generic.")
        return []
    is_shipped = arguments.profile in os.listdir(PROFILES)
    flags = ["--profile", str(PROFILES / arguments.profile) if is_shipped else arguments.profile]
    if arguments.profile == "slurm":
        # A study that ends removes empty folders of logs, which another's waiting jobs would need.
        flags += ["--slurm-logdir", f".snakemake/slurm_logs/{config.stem}"]
    prefix = "" if Path(arguments.profile).name == "generic" else "slurm_"
    # Snakemake evaluates a resource, so each is passed as a quoted string.
    resources = [f"{prefix}{key}={value!r}" for key, value in wanted.items()]
    return flags + (["--default-resources", *resources] if resources else [])


def _with_lists_joined(words: list[str], parser: argparse.ArgumentParser) -> list[str]:
    """Of a flag that takes a list and is given twice, Snakemake would keep only the last."""
    actions = parser._option_string_actions
    groups: list[list[str]] = []
    lists: dict[str, list[str]] = {}
    for word in words:
        action = actions.get(word)
        if action and action.nargs in ("+", "*"):
            if action.dest not in lists:
                groups.append(lists.setdefault(action.dest, [word]))
            group = lists[action.dest]
        elif word.startswith("-"):
            groups.append(group := [word])
        else:
            group.append(word)
    return [word for group in groups for word in group]


def _refuse_flag(message: str) -> NoReturn:
    """Snakemake would first print all of its flags."""
    raise ValueError(f"Snakemake refused a flag: {message}")


def _snakemake_flags(arguments: argparse.Namespace, further: list[str]) -> list[str]:
    from snakemake.cli import get_argument_parser

    original = _config_path(arguments.study)
    Path(arguments.directory).mkdir(parents=True, exist_ok=True)
    with contextlib.chdir(arguments.directory):
        config = _plain_copy(original)
    cores = arguments.cores or (None if arguments.profile else "all")
    flags = [
        *("--snakefile", str(HOME / "Snakefile")),
        *(["--directory", arguments.directory] if arguments.directory != "." else []),
        *("--configfile", str(config), *_cluster_flags(arguments, config)),
        *(["--cores", cores] if cores else []),
    ]
    parser = get_argument_parser()
    parser.error = _refuse_flag
    flags = _with_lists_joined([*flags, "--nolock", *further], parser)
    parser.parse_args(flags)
    return flags


def _run_snakemake(flags: list[str]) -> int:
    """In this process, so that whatever stops the command stops the study."""
    from snakemake.cli import main

    try:
        main(flags)
    except SystemExit as leaving:
        return leaving.code if isinstance(leaving.code, int) else int(bool(leaving.code))
    return 0


def run_study(arguments: argparse.Namespace, further: list[str]) -> int:
    flags = _snakemake_flags(arguments, further)
    if arguments.cache_dir:
        os.environ["PREDPREY_CACHE_DIR"] = str(Path(arguments.cache_dir).expanduser().absolute())
    if chosen := os.environ.get("PREDPREY_CACHE_DIR"):
        # Snakemake keeps a cache too, and the home folder may be read-only.
        of_user = Path(chosen).expanduser().absolute() / f"user-{os.getuid()}"
        os.environ.setdefault("XDG_CACHE_HOME", str(of_user))
    os.environ["PATH"] = f"{Path(sys.executable).parent}{os.pathsep}{os.environ.get('PATH', '')}"
    if arguments.verbose:
        return _run_snakemake(flags)
    from predprey.cli.quiet import run_quietly

    name = f"{time.strftime('%Y-%m-%dT%H%M%S')}.{os.getpid()}.predprey.log"
    directory = Path(arguments.directory)
    log = directory / ".snakemake" / "log" / name
    log.parent.mkdir(exist_ok=True)
    return run_quietly(lambda logger: _run_snakemake([*logger, *flags]), log, directory)
