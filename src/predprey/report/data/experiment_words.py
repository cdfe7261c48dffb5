"""What the kind of experiment adds to a verdict, in plain sentences."""

from collections.abc import Iterator
from typing import Any

import pandas as pd

from predprey.analysis.run_differences import PLAIN_ALPHA
from predprey.report.page import listed


def for_differing_runs(differences: pd.DataFrame) -> list[str]:
    """On the shared parameter on which they disagree most."""
    disputed = differences[differences["differs"].eq(True) & differences["is_by_run"].eq(False)]
    worst: Any = next(disputed.itertuples())
    name = worst.parameter
    names = " ".join([*differences.loc[differences["is_by_run"].eq(True), "parameter"], name])
    finding = f"the model may not fit the runs together: they seem to disagree on {name}"
    if worst.simulations and worst.p_value <= PLAIN_ALPHA:
        finding = f"the model does not fit the runs together: they plainly disagree on {name}"
    return [
        f"Warning: {finding}.",
        "A fit that shares it gets the other parameters wrong too.",
        f"Run again with --by-run {names}.",
    ]


def by_run_sentences(differences: pd.DataFrame, groups: str = "runs") -> Iterator[str]:
    split = differences[differences["is_by_run"].eq(True)]
    for differs, words in (True, "support a"), (False, "show no clear"):
        own = split[split["differs"].eq(differs)]
        if names := [f"{x.parameter} ({p_in_words(x.p_value)})" for x in own.itertuples()]:
            yield f"The data {words} difference between the {groups} in {listed(names)}."


def experiment_sentences(verdict: Any, differences: pd.DataFrame) -> Iterator[str]:
    yield from by_run_sentences(differences)
    if verdict.uncounted:
        lost = listed([f"the abundance of {verdict.uncounted}", *verdict.undetermined.split()])
        yield (
            f"For want of counts, {lost} are not determined: other values would fit exactly as "
            "well, so ignore those estimates. A single count would settle their scale."
        )


def p_in_words(chance: float) -> str:
    return "p under 0.001" if chance < 0.001 else f"p = {chance:.2g}"


def left_out_losses(fits: pd.DataFrame) -> Iterator[str]:
    for loss, own in fits[fits["residuals"] == 0].groupby("loss", sort=False):
        yield f"The {loss} loss was left out. {own['reason'].iloc[0]}"
