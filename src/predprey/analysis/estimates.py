"""The rules of the tables of estimates that series and trials share."""

import pandas as pd

from predprey.analysis.ranking import Interference
from predprey.analysis.result.rows import BY_TEST, EstimateRow, Quote
from predprey.analysis.result.table import defaults_of
from predprey.inference import ALPHA


def with_tested_interval(
    parameters: pd.DataFrame, interference: Interference, level: float | None
) -> pd.DataFrame:
    """A table by parameter, in which m has the interval of its test in place of the posterior's."""
    tested = {
        "estimate": interference.estimate,
        "low": interference.low,
        "high": interference.high,
        "level": level or 1 - ALPHA,
        "method": BY_TEST,
        "quote": interference.quote,
    }
    table = parameters.copy()
    table.loc[interference.parameter, [*tested]] = [*tested.values()]
    return table


def without_loose_estimates(table: pd.DataFrame) -> pd.DataFrame:
    """The table without an estimate or a median where the data do not fix a value. Its best fit is
    then an accident, and its median the prior's."""
    is_loose = table["quote"].eq(Quote.LIMIT)
    return table.assign(**{name: table[name].mask(is_loose) for name in ("estimate", "median")})


def for_manuscript(values: pd.DataFrame) -> pd.DataFrame:
    """Rows of fitted, fixed and derived values as the table of estimates has them."""
    table = values.reset_index(drop=True).reindex(columns=[*defaults_of(EstimateRow)])
    return without_loose_estimates(table)
