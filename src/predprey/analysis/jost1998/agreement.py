"""How often our winners are the published ones, and how often chance would make them so."""

import itertools
import math

import numpy as np
import pandas as pd

from predprey.analysis.jost1998.criteria import NAMES, SIGNIFICANT
from predprey.analysis.jost1998.published import KEY

SHUFFLES = 9999
ALL, ANY_OTHER = "all", "any other"
_AGREEMENT = ["criterion", "winners", "same", "by_chance", "p_value", "least_p_value"]


def _matches(first: pd.DataFrame, second: pd.DataFrame) -> np.ndarray:
    """[i, j]: in how many columns series i of the first has the winner of series j of the second.
    An empty cell matches nothing."""
    return np.sum([first[x].to_numpy()[:, None] == second[x].to_numpy() for x in first], axis=0)


def _winners_by_series(cells: pd.DataFrame, side: str) -> pd.DataFrame:
    return cells.pivot(index="series", columns=KEY[1:], values=side).astype(object)


def _by_chance(cells: pd.DataFrame) -> float:
    """The agreement expected if each side dealt its winners in each column to series at random."""
    columns = (column for _, column in cells.groupby(KEY[1:]))
    pairs = (x["winner"].to_numpy()[:, None] == x["published_winner"].to_numpy() for x in columns)
    return float(sum(same.sum() / len(same) for same in pairs))


def _shuffled_p(matches: np.ndarray, rng: np.random.Generator) -> float:
    """A permutation test: the share of the pairings of series that agree as well as the true one.
    A series' criteria hang together, so they move together."""
    series = np.arange(len(matches))
    if math.factorial(len(series)) <= SHUFFLES:
        orders = np.array([*itertools.permutations(series)])
    else:
        orders = np.vstack([series, rng.permuted(np.tile(series, (SHUFFLES, 1)), axis=1)])
    return float((matches[series, orders].sum(axis=1) >= matches.trace()).mean())


def agreement(cells: pd.DataFrame, rng: np.random.Generator) -> pd.DataFrame:
    """From `published_criteria`, a row for each criterion and one for all. `least_p_value` is what
    a perfect agreement would get."""
    rows = []
    parts = {name: cells[cells["criterion"] == name] for name in NAMES} | {ALL: cells}
    for name, part in parts.items():
        if part.empty:
            continue
        ours, theirs = (_winners_by_series(part, x) for x in ("winner", "published_winner"))
        p_values = [_shuffled_p(_matches(x, theirs), rng) for x in (ours, theirs)]
        same = int((part["winner"] == part["published_winner"]).sum())
        rows.append([name, len(part), same, _by_chance(part), *p_values])
    return pd.DataFrame(rows, columns=_AGREEMENT)


def window_winners(criteria: pd.DataFrame, published: pd.DataFrame, main: str) -> pd.DataFrame:
    """The criteria of every `window` beside those of the `main` one, and the published winners."""
    of_main = criteria.loc[criteria["window"] == main, [*KEY, "winner", "significance"]]
    theirs = published[[*KEY, "winner"]].astype(str).rename(columns={"winner": "published_winner"})
    cells = criteria[["window", *KEY, "times", "winner", "significance"]]
    return cells.merge(of_main, on=KEY, suffixes=("", "_in_main")).merge(theirs, "left", on=KEY)


def _flips(cells: pd.DataFrame) -> dict[str, int]:
    """A winner that flips in several windows counts once."""
    is_flipped = cells["winner"] != cells["winner_in_main"]
    is_significant = cells["significance_in_main"].isin(SIGNIFICANT)
    counted = {
        "winners": cells,
        "flipped": cells[is_flipped],
        "significant": cells[is_significant],
        "significant_flipped": cells[is_flipped & is_significant],
    }
    return {name: len(rows.drop_duplicates(KEY)) for name, rows in counted.items()}


def window_summary(winners: pd.DataFrame, main: str) -> pd.DataFrame:
    """For each window, the winners that differ from the main window's, and those that are the
    published ones. The last row has those that differ in any window."""
    rows = []
    for window, cells in winners.groupby("window", sort=False):
        known = cells.dropna(subset="published_winner")
        rows.append(
            {"window": window, "median_times": cells["times"].median()}
            | _flips(cells)
            | {"published": len(known), "by_chance": _by_chance(known)}
            | {"same": int((known["winner"] == known["published_winner"]).sum())}
        )
    rows.append({"window": ANY_OTHER, **_flips(winners[winners["window"] != main])})
    columns = ["window", "median_times", *_flips(winners), "published", "same", "by_chance"]
    return pd.DataFrame(rows, columns=columns)
