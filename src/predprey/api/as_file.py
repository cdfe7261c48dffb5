"""A user's arrays or table as if they were a file, so that they take the command's own way."""

from collections.abc import Sequence
from typing import Any

import numpy as np
import pandas as pd

from predprey.api.arguments import Rows, as_observed
from predprey.models.model import Model
from predprey.reading.beside_counts import with_handling
from predprey.reading.reader import Reading
from predprey.series.checks import as_numbers, check_series
from predprey.series.detection import GivenLimit, by_names


def as_file(
    rows: Rows, models: Sequence[Model], limit: GivenLimit
) -> tuple[Reading, dict[str, Any]]:
    """What the reader would make of these rows, and the keys of a config that go with it."""
    model = min((as_observed(x, rows) for x in models), key=lambda x: len(x.columns))
    check_series(rows.t, rows.y, model.column_names, rows.runs, 0, "counted", rows.handling)
    times = as_numbers(rows.t, "The times").ravel()
    table = pd.DataFrame(as_numbers(rows.y, "y").reshape(len(times), -1), columns=rows.roles)
    table.insert(0, "time", times)
    labels = "" if rows.runs is None else [*map(str, np.asarray(rows.runs, object))]
    table.insert(0, "series", labels)
    names = dict(zip(["time", *rows.roles], rows.names, strict=True))
    reading = Reading(
        with_handling(table, rows.roles, rows.handling), names, rows.origin, rows.remarks
    )
    return reading, {
        "kind": "data",
        "inputs": {name: name for name in rows.handling.inputs},
        "added": {name: name for name in rows.handling.added},
        "detection_limit": by_names(rows.limit_for(model, limit), rows.names[1:]),
    }
