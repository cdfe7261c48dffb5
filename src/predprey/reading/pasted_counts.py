"""Counts that were pasted twice. Copies would pass for counts without any error."""

import numpy as np
import pandas as pd
from scipy.special import pdtrc

from predprey.reading.context import Context
from predprey.reading.runs import combined
from predprey.reading.table import rows_in_words
from predprey.series.remarks import Kind

SHORTEST_BLOCK = 4  # different counts of one species, in rows that repeat others cell for cell
LEAST_CV = 0.03  # of real repeated counts
MOST_CHANCE = 1e-3  # that so many real counts agree
FEWEST_IN_A_RUN = 8  # different counts, that two real runs would not share


def _remark(lines: pd.Series, what: str, context: Context) -> None:
    context.remarks.add(
        f"{what} in {rows_in_words(lines)} are exact copies of others, so they are left out. If "
        "they are real, give --as-is copies.",
        Kind.COPIES,
    )


def without_pasted_rows(counts: pd.DataFrame, context: Context) -> pd.DataFrame:
    """Stretches of rows that repeat earlier ones in every cell. They would pass for another run."""
    if (
        context.choices.is_settled("copies")
        or not counts.duplicated(["track", "time", "count"]).any()
    ):
        return counts
    kinds = combined(
        [column.filled_codes if column.names_run else column.codes for column in context.columns]
    )
    is_copy = pd.Series(kinds).duplicated().to_numpy()
    stretches = np.cumsum(~is_copy)[counts["row"]]
    copies = counts["count"].where(is_copy[counts["row"]])
    different = copies.groupby([stretches, counts["track"]]).transform("nunique")
    is_block = different.groupby(stretches).transform("max") >= SHORTEST_BLOCK
    is_pasted = is_block & is_copy[counts["row"]]
    if is_pasted.any():
        _remark(counts["line"][is_pasted], "the counts", context)
    return counts[~is_pasted].reset_index(drop=True)


def _chances_of_a_tie(values: np.ndarray) -> np.ndarray:
    """That a second count has the same value, given how coarsely the values are rounded."""
    step = 10.0 ** next(
        (k for k in range(12, -12, -1) if np.allclose(values, values.round(-k), 1e-12, 0)), -12
    )
    spread = np.maximum(LEAST_CV * values, np.sqrt(step * values) / 2)
    return step / np.sqrt(step**2 + 4 * np.pi * spread**2)


def without_copied_counts(counts: pd.DataFrame, context: Context) -> pd.DataFrame:
    """Repeats of a time that are copies, as after sorting or after filling a count down beside the
    repeats of another species. Their rows stay, without a count."""
    seen = counts.dropna(subset="count")
    if (
        context.choices.is_settled("copies")
        or not seen.duplicated(["series", "time", "role"]).any()
    ):
        return counts
    pasted = []
    for _, own in seen.groupby("role", sort=False):
        earlier = own.groupby(["series", "time"]).cumcount().to_numpy()
        is_copy = own.duplicated(["series", "time", "count"]).to_numpy() & (own["count"] > 0)
        chances = np.minimum(earlier * _chances_of_a_tie(own["count"].to_numpy()), 1)
        expected = chances[own["count"] > 0].sum()
        is_every_repeat = is_copy.sum() == np.count_nonzero(earlier[own["count"] > 0])
        if is_copy.any() and (is_every_repeat or pdtrc(is_copy.sum() - 1, expected) < MOST_CHANCE):
            pasted += own.index[own.duplicated(["series", "time", "count"])].tolist()
    if pasted:
        _remark(counts["line"][pasted], "the repeated counts", context)
    return counts.assign(count=counts["count"].mask(counts.index.isin(pasted)))


def check_copied_stretches(table: pd.DataFrame, roles: list[str], context: Context) -> None:
    """Visits of one run that have the very times and counts of another's, in every species. Only
    the user knows which run they belong to."""
    if len(roles) < 2 or not (is_copy := table.duplicated(["time", *roles])).any():
        return
    is_copy &= table[roles].notna().all(axis=1) & ~table.duplicated(["series", "time", *roles])
    # Runs may share their first days, before a culture was divided among them.
    is_own_before = (~is_copy).groupby(table["series"]).cumsum() > 0
    source = table.groupby(["time", *roles])["series"].transform("first")
    stretches = (~is_copy | (source != source.shift())).cumsum()
    is_long = is_copy.groupby(stretches).transform("sum") >= SHORTEST_BLOCK
    for _, own in table[is_copy & is_own_before & is_long].groupby(stretches):
        if own[roles].nunique().sum() >= FEWEST_IN_A_RUN:
            context.doubt(
                "copies",
                f"from time {own['time'].min():g} to {own['time'].max():g}, the run "
                f"{own['series'].iloc[0]!r} has the very counts of {source[own.index[0]]!r}. If "
                "they were pasted, correct them or leave their cells empty.",
            )


def check_different_runs(counts: pd.DataFrame, context: Context) -> None:
    """A copy does no harm while each run is fitted alone."""
    if context.choices.is_settled("copies"):
        return
    first_with: dict[bytes, str] = {}
    for label, written in counts.groupby("series", sort=False)["as_written"]:
        values = written.to_numpy()
        first = first_with.setdefault(values.tobytes(), str(label))
        if first != label and len(np.unique(values)) >= FEWEST_IN_A_RUN:
            context.remarks.add(
                f"the run {label!r} has the very counts of {first!r}. If it is a copy, leave it "
                "out with --where. If it is real, give --as-is copies.",
                Kind.SAME_RUNS,
            )
            return
