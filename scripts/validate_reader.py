"""How often the reader is right, asks or is wrong, on known series that are dressed at random."""

import sys
import tempfile
from pathlib import Path

import numpy as np
import pandas as pd

from predprey.reading.choices import Choices
from predprey.reading.reader import read_file
from predprey.reading.suggested_flags import Refusal
from predprey.studies.engine.progress import progress

sys.path.insert(0, str(Path(__file__).parents[1] / "tests"))
from dressed import KINDS, dress, is_same, known_series  # type: ignore[import-not-found]

SEEDS = range(10_000, 11_000)
MOST_KINDS = 4


def outcome(seed: int, path: Path) -> dict[str, object]:
    rng, count = np.random.default_rng(seed), seed % (MOST_KINDS + 1)
    series = known_series(rng)
    dress(series, rng, [*rng.choice(KINDS, count, replace=False)]).to_csv(path, index=False)
    try:
        result = "right" if is_same(read_file(path, Choices()).table, series) else "wrong"
    except Refusal as refusal:
        is_right = [is_same(read_file(path, cure).table, series) for cure in refusal.suggestions]
        place = "first" if is_right[0] else "later" if any(is_right) else "absent"
        result = f"asks, right flags {place}"
    return {"kinds of further column": count, "result": result}


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as folder:
        seeds = progress(SEEDS, len(SEEDS), "files")
        table = pd.DataFrame(outcome(seed, Path(folder, "counts.csv")) for seed in seeds)
    print(pd.crosstab(*(table[name] for name in table), margins=True).to_string())
