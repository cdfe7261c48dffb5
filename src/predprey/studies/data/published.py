"""The file of published verdicts, and what it says of each series."""

from pathlib import Path

import pandas as pd

from predprey.analysis.jost1998.published import COMPARED, KEY
from predprey.series.series import Case

# Optional columns that describe a whole series, and may stand on any of its rows.
OF_A_SERIES = ["thesis_row", "points", "horizon", "remark"]


def _check(table: pd.DataFrame, path: str) -> None:
    if missing := [name for name in KEY + COMPARED if name not in table]:
        raise ValueError(f"{path} lacks the columns {', '.join(missing)}. Add them.")
    if len(repeated := table.loc[table.duplicated(KEY), KEY]):
        raise ValueError(
            f"{path} has two rows for {', '.join(map(str, repeated.iloc[0]))}. Delete one."
        )
    for name in table.columns.intersection(["points", "horizon"]):
        for label, values in table.dropna(subset=name).groupby("series")[name]:
            if values.nunique() > 1 or not values.str.fullmatch(r"[1-9]\d*(\.0)?").all():
                raise ValueError(
                    f"{path} gives {label} the {name} {' and '.join(values.unique())}. Give each "
                    "series one whole number of 1 or more, or leave its cells empty."
                )


def read_published(path: str) -> pd.DataFrame:
    if not path:
        return pd.DataFrame(columns=KEY + COMPARED)
    if not Path(path).is_file():
        raise ValueError(f"published names {path}, which is no file. Check its path.")
    try:
        table = pd.read_csv(path, dtype=str)
    except ValueError as error:
        raise ValueError(f"{path} cannot be read: {error}. Save it as CSV in UTF-8.") from None
    _check(table, path)
    return table


def series_facts(published: pd.DataFrame) -> pd.DataFrame:
    """The columns `OF_A_SERIES`, by the series' label."""
    facts = published.reindex(columns=["series", *OF_A_SERIES]).groupby("series").first()
    return facts.astype({"points": float, "horizon": float})


def published_horizons(published: pd.DataFrame, cases: list[Case]) -> dict[str, int]:
    """By label, for the series that have one."""
    if "horizon" not in published:
        return {}
    printed = series_facts(published)["horizon"].dropna()
    horizons = {x.label: int(printed[x.label]) for x in cases if x.label in printed}
    for case in cases:
        rows = max(len(run.times) for run in case.series.runs)
        if horizons.get(case.label, 0) >= rows:
            raise ValueError(
                f"The published horizon of {case.label} is {horizons[case.label]}, but the series "
                f"has only {rows} rows. Correct that file, or set `horizon` in the config."
            )
    return horizons
