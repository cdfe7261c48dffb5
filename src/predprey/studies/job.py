"""What a rule's script is told, and how its failures reach the user."""

import argparse
import json
import logging
import os
import sys
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path
from typing import Any, TypeVar

from tqdm import tqdm

Item = TypeVar("Item")
Settings = dict[str, Any]
logger = logging.getLogger("predprey")


@dataclass(frozen=True)
class Job:
    settings: Settings
    inputs: list[Path]
    outputs: list[Path]


def progress(items: Iterable[Item], total: int, what: str) -> Iterator[Item]:
    """The items, with a line in the job's log every few seconds."""
    meter = tqdm(items, total=total, desc=what, mininterval=5, file=_LogLines(), ascii=True)
    yield from meter


class _LogLines:
    def write(self, text: str) -> None:
        if text.strip():
            logger.info(text.strip())


@contextmanager
def current_job() -> Iterator[Job]:
    parser = argparse.ArgumentParser()
    parser.add_argument("settings", type=json.loads)
    parser.add_argument("log", type=Path)
    parser.add_argument("--inputs", type=Path, nargs="*", default=[])
    parser.add_argument("--outputs", type=Path, nargs="*", default=[])
    arguments = parser.parse_args()
    try:
        logger.addHandler(logging.FileHandler(arguments.log, "w", encoding="utf-8"))
        logger.setLevel(logging.INFO)
        yield Job(arguments.settings, arguments.inputs, arguments.outputs)
        logger.info("Done.")
    except KeyboardInterrupt:
        sys.exit(130)
    except (ValueError, OSError) as error:
        logger.exception("Failed.")
        cure = ". Mend that, then run the same command again: finished work is kept."
        print(f"\npredprey: {error}{cure * isinstance(error, OSError)}\n", file=sys.stderr)
        sys.exit(2)
    except Exception:
        logger.exception("Failed.")
        raise
    # Every output is closed by now, and unloading numba and pandas would take a third of a second.
    sys.stdout.flush()
    os._exit(0)
