"""The manual's page on the tables of an analysis, from the classes of their rows."""

import inspect

from predprey.analysis.result import Result, SeriesResult, TrialResult
from predprey.analysis.result.table import Row, defaults_of

_OPENING = """# The tables of an analysis

`predprey compare`, `fit` and `trials` write these as CSV: `fits.csv` beside the report, and the
others in `tables/`. In Python they are `result.tables`, by their names.

A table is written only if it has a row. So there is no `forecast.csv` unless you ask for a
forecast, no `far_out.csv` unless a count lies far out, and no `calibration.csv` under `--quick`.

Each has the column `series` first, and `format_version` last. An empty limit is one that the data
do not set, unless the row's `quote` is `nothing`: such a row is not to be quoted at all.

`scripts/write_reference.py` writes this page.
"""


def _line(name: str, row_type: type[Row]) -> str:
    meaning = " ".join((inspect.getdoc(row_type) or "").split())
    return f"| `{name}.csv` | {meaning} | `{', '.join(defaults_of(row_type))}` |"


def _section(title: str, row_types: dict[str, type[Row]]) -> str:
    lines = (_line(name, row_type) for name, row_type in row_types.items())
    return "\n".join(
        [f"## {title}", "", "| File | What it holds | Columns |", "|---|---|---|", *lines, ""]
    )


def _without(result_type: type[Result], shared: dict[str, type[Row]]) -> dict[str, type[Row]]:
    return {name: rows for name, rows in result_type.row_types().items() if name not in shared}


def tables_page() -> str:
    of_trials = TrialResult.row_types()
    shared = {x: rows for x, rows in SeriesResult.row_types().items() if of_trials.get(x) is rows}
    sections = {
        "For series and trials alike": shared,
        "For a time series": _without(SeriesResult, shared),
        "For feeding trials": _without(TrialResult, shared),
    }
    return "\n".join([_OPENING, *(_section(*pair) for pair in sections.items())])
