"""The profile of m, for its figure."""

import pandas as pd

from predprey.analysis.ranking import Interference
from predprey.inference.tested_interval import TestedInterval
from predprey.models.special_cases import declared_places


def profile_table(
    tested: TestedInterval | None, level: float | None, verdicts: Interference | None
) -> pd.DataFrame:
    """The gain over each value of m, with the limits of this test and those of the verdict."""
    if not (tested and verdicts):
        return pd.DataFrame()
    model, limits = tested.best.task.model, tested.limits(level)
    curve = tested.curve(level, [verdicts.low, verdicts.high])
    return curve.assign(
        model=model.name,
        parameter=tested.name,
        low=verdicts.low,
        high=verdicts.high,
        own_low=limits.low,
        own_high=limits.high,
        is_place=curve["value"].isin(declared_places(model, tested.name)),
    )
