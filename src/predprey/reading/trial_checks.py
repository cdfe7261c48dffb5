"""Rows that no feeding trial can have."""

import pandas as pd

MOST_PREY = 1e9


def _controls_grow(table: pd.DataFrame) -> bool:
    """One control among several is more likely a slip."""
    has_grown = table.loc[table["predators"] == 0, "eaten"] < 0
    return bool(has_grown.any() and has_grown.sum() >= min(len(has_grown), 2))


def check_trials(table: pd.DataFrame, is_replaced: bool) -> None:
    """Its index has the rows of the file."""
    counted = ["eaten"] if is_replaced else ["offered", "eaten"]
    faults = [
        (
            (table[x] - table[x].round()).abs() > 1e-9,
            f"{{{x}:g}} prey {x}, which is no whole number. Give "
            "each trial's own counts: a mean, a rate or a density has no binomial or Poisson "
            "error.",
        )
        for x in counted
    ]
    more = "{left:g} prey left of {offered:g} offered"
    faults += [
        (
            (table["eaten"] < 0) & (is_replaced or not _controls_grow(table)),
            f"{more if 'left' in table else '{eaten:g} prey eaten, which is negative'}. Correct "
            "that. If the prey multiply, add controls with 0 predators that show it.",
        ),
        (
            (table["offered"] == 0) & (table["eaten"] > 0),
            "{eaten:g} prey eaten where none were offered. Correct that.",
        ),
        (
            (table["eaten"] > table["offered"]) & (not is_replaced),
            "{eaten:g} prey eaten of {offered:g} offered. Correct that, or if eaten prey were "
            "replaced, give --replaced.",
        ),
        (
            (table["duration"] == 0) & ((table["predators"] > 0) | (table["eaten"] != 0)),
            "a duration of 0. Correct it, or remove the row.",
        ),
    ]
    for is_wrong, message in faults:
        if is_wrong.any():
            row = table[is_wrong].iloc[0]
            raise ValueError(f"row {row.name} has {message.format_map(row)}")
