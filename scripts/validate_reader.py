"""How often the reader is right, asks or is wrong, on known series that are saved at random."""

import sys
import tempfile
from pathlib import Path

import numpy as np
import pandas as pd

from predprey.reading.choices import AS_IT_LOOKS, Choices
from predprey.reading.reader import read_file
from predprey.reading.suggested_flags import Refusal
from predprey.studies.engine.progress import progress

sys.path.insert(0, str(Path(__file__).parents[1] / "tests"))
from dressed import KINDS, dress, is_same, known_series  # type: ignore[import-not-found]
from layouts import LAYOUTS, TRAPS  # type: ignore[import-not-found]

SEEDS, MOST_KINDS = range(30_000, 31_000), 4


def outcome(seed: int, path: Path) -> dict[str, object]:
    """Every other file has further columns, and the rest a layout or a trap."""
    rng = np.random.default_rng(seed)
    series, flags = known_series(rng), dict[str, object]()
    if seed % 2:
        count = seed % (MOST_KINDS + 1)
        table = dress(series, rng, [*rng.choice(KINDS, count, replace=False)])
        kind = "further columns" if count else "ordinary"
    else:
        save = rng.choice(LAYOUTS + TRAPS)
        (table, flags), kind = save(series, rng), save.__name__
    table.to_csv(path, index=False)
    choices = Choices(**flags)  # type: ignore[arg-type]
    try:
        result = "right" if is_same(read_file(path, choices).table, series) else "WRONG"
    except Refusal as refusal:
        # The answers to a doubt differ on purpose, and the likeliest comes first.
        lines = refusal.suggestions[: 1 if AS_IT_LOOKS in str(refusal) else None]
        is_right = [is_same(read_file(path, cure).table, series) for cure in lines]
        result = "shown" if not is_right else "right line" if all(is_right) else "WRONG line"
    except ValueError:
        result = "refused"
    return {"file": kind, "result": result}


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as folder:
        seeds = progress(SEEDS, len(SEEDS), "files")
        table = pd.DataFrame(outcome(seed, Path(folder, "counts.csv")) for seed in seeds)
    print(pd.crosstab(table["file"], table["result"], margins=True).to_string())
