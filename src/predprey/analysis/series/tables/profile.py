"""The profile of m, for its figure."""

import pandas as pd

from predprey.analysis.ranking import Interference
from predprey.analysis.series.weighed_tests import WeighedTests
from predprey.models.special_cases import declared_places


def profile_table(tests: WeighedTests, interference: Interference | None) -> pd.DataFrame:
    """The gain over each value of m, with the limits of that curve and those of the verdict."""
    plain = tests.structures.plain
    tested, level = plain.tests.interval, plain.contest.question.options.level
    if not (tested and interference):
        return pd.DataFrame()
    areas = tests.tail_areas
    limits = (areas or tested).limits(level)
    curve = (
        areas.curve(level) if areas else tested.curve(level, [interference.low, interference.high])
    )
    model = tested.best.task.model
    return curve.assign(
        model=model.name,
        parameter=tested.name,
        low=interference.low,
        high=interference.high,
        own_low=limits.low,
        own_high=limits.high,
        is_place=curve["value"].isin(declared_places(model, tested.name)),
    )
