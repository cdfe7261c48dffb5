"""`predprey read` and `predprey compare`."""

import argparse
import json
import os
import re
import signal
import sys
import tempfile
import textwrap
from collections.abc import Callable, Sequence
from concurrent.futures import ProcessPoolExecutor, ThreadPoolExecutor
from pathlib import Path
from typing import Any

from tqdm import tqdm

from predprey.series.reader import read_file, without_zeros
from predprey.series.roles import Choices
from predprey.studies.config import complete_settings, key_schemas
from predprey.studies.job import Settings
from predprey.studies.tables import as_text_cells, write_csv

QUICK = {"resamples": 0, "simulations": 0, "effort": 1}


def _tell(remarks: list[str]) -> None:
    for remark in remarks:
        print(remark, file=sys.stderr)


def show_file(arguments: argparse.Namespace) -> None:
    choices = Choices(**{name: getattr(arguments, name) for name in Choices.__dataclass_fields__})
    reading = read_file(arguments.file, choices)
    fitted = without_zeros(reading, arguments.detection_limit)
    table = (fitted if arguments.detection_limit else reading).table
    table = table if table["series"].nunique() > 1 else table.drop(columns="series")
    _tell(fitted.remarks)
    as_text_cells(table).to_csv(sys.stdout, index=False, float_format="%.15g", lineterminator="\n")


def _bounds(texts: list[str]) -> dict[str, list[str]]:
    found = [re.fullmatch(r"(\w+)=([^:]+)(?::(.+))?", text) for text in texts]
    if not all(found):
        raise ValueError(
            "Write each of --bounds as NAME=LOW:HIGH or NAME=VALUE, such as e=0.001:1."
        )
    return {x[1]: [x[2], x[3] or x[2]] for x in found if x}


def _settings(arguments: argparse.Namespace) -> Settings:
    given = {k: x for k, x in vars(arguments).items() if k in key_schemas("data") and x is not None}
    for key in given.keys() & {"models", "losses"}:
        parts = ([x] if Path(x).is_file() else x.split(",") for x in given[key])
        given[key] = [name.strip() for names in parts for name in names if name.strip()]
    given |= {"kind": "data", "data": arguments.file, "bounds": _bounds(arguments.bounds or [])}
    given["prey"] = [arguments.prey] if arguments.prey else []
    try:
        settings = complete_settings((QUICK if arguments.quick else {}) | given)
    except ValueError as error:
        as_flag = re.sub(
            r"The config key '(\w+)'", lambda x: "--" + x[1].replace("_", "-"), str(error)
        )
        raise ValueError(as_flag) from None
    return settings | {"name": Path(arguments.file).name}


def _check_folder(folder: Path, source: Path) -> None:
    try:
        folder.mkdir(parents=True, exist_ok=True)
        tempfile.TemporaryFile(dir=folder).close()
    except OSError as error:
        raise ValueError(
            f"Cannot write in {folder}: {error.strerror}. Give another --out."
        ) from None
    if source.resolve() == (folder / "fits.csv").resolve() or (
        source.resolve().parent == (folder / "tables").resolve()
    ):
        raise ValueError(f"The results could overwrite {source}. Give another --out.")


def _analyse_all(cases: Sequence[Any], settings: Settings, cores: int) -> dict[str, Any]:
    """The compiled code releases Python's lock, so threads use every core."""
    from predprey.studies.data.analysis import analyse, join_tables

    pool, parts = ThreadPoolExecutor(cores), []
    try:
        for number, case in enumerate(cases, 1):
            place = f"{number}/{len(cases)} " * (len(cases) > 1)

            def each(
                work: Callable[[Any], Any], items: Sequence[Any], what: str, place: str = place
            ) -> Any:
                return tqdm(
                    pool.map(work, items),
                    place + what,
                    len(items),
                    False,
                    mininterval=0.5,
                    disable=not items,
                )

            parts.append(analyse(case, settings, each))
    finally:
        pool.shutdown(wait=False, cancel_futures=True)
    return join_tables(parts)


def _warm_up() -> None:
    from predprey.report.data import page  # noqa: F401
    from predprey.report.style import warm_up

    signal.signal(signal.SIGINT, signal.SIG_IGN)  # the main process answers Ctrl-C
    warm_up(["svg"])


def _write_report(page: Settings) -> list[str]:
    from predprey.report.pages import write_report

    return write_report(page, Path(page["folder"], "report.html"))


def compare(arguments: argparse.Namespace) -> None:
    # A second process loads the plotting library and its fonts while this one fits.
    with ProcessPoolExecutor(1) as reporter:
        reporter.submit(_warm_up)
        page = _compare(arguments)
        for paragraph in reporter.submit(_write_report, page).result():
            print(textwrap.fill(paragraph, 100))
    print(f"The report is {Path(arguments.out, 'report.html')}")


def _compare(arguments: argparse.Namespace) -> Settings:
    """Writes the tables, and returns what the report needs to know."""
    from predprey.studies.data.study import DataStudy

    if arguments.cores is not None and arguments.cores < 1:
        raise ValueError("--cores must be 1 or more.")
    study, folder = DataStudy(_settings(arguments)), Path(arguments.out)
    _check_folder(folder, Path(arguments.file))
    _tell(study.remarks)
    cores = arguments.cores or os.cpu_count() or 1
    tables = _analyse_all([*study.cases.values()], study.settings, cores)
    write_csv(folder / "fits.csv", tables["fits"])
    for name, table in tables.items():
        write_csv(folder / "tables" / f"{name}.csv", table)
    study.folder = str(folder)
    return json.loads(study.page_job()) | {"cores": cores}
