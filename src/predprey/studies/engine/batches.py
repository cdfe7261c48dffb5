"""Cutting a study into batches of parameter sets, around those that earlier runs began."""

import hashlib
import re
from pathlib import Path


def folder_name(name: str) -> str:
    """The name where that is safe in a path and a wildcard, else a form that is."""
    plain = re.sub(r"[^A-Za-z0-9_]+", "_", name)[:40]
    if plain == name:
        return plain
    return f"{plain}_{hashlib.sha256(name.encode()).hexdigest()[:8]}"


def plan_batches(folder: Path, sets: int, size: int) -> list[str]:
    """Names "FIRST-LAST" that cover sets 0 to `sets` - 1. A batch that has a subfolder in `folder`
    is kept as it is, so a study that grows, or changes its batch size, computes only what is new.
    """
    matches = (re.fullmatch(r"(\d+)-(\d+)", path.name) for path in folder.glob("*-*"))
    begun = {int(match[1]): int(match[2]) for match in matches if match}
    batches, first = [], 0
    while first < sets:
        if first in begun:
            last = max(first, begun[first])
        else:
            ends = [sets, (first // size + 1) * size, *(start for start in begun if start > first)]
            last = min(ends) - 1
        batches.append(f"{first}-{last}")
        first = last + 1
    return batches


def batch_ends(batch: str) -> tuple[int, int]:
    first, last = map(int, batch.split("-"))
    return first, last


def set_count(batch: str) -> int:
    first, last = batch_ends(batch)
    return last - first + 1
