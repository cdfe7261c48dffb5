"""The keys of kind `dynamics`."""

from typing import Annotated, Any, Literal

from pydantic import BeforeValidator, Field

from predprey.models.keys import A_COUNT, Count, Different, NotNegative, Pair, Positive, key
from predprey.studies.dynamics.entries import (
    FeedingTrial,
    PhasePlane,
    Plane,
    Portrait,
    Sweep,
    Trajectory,
)
from predprey.studies.engine.settings import StudySettings


def _entries(
    needed: str, optional: str, meaning: str, starter: dict[str, Any] | None = None
) -> Any:
    must_be = f"a list of entries with {needed}, and any of {optional}"
    return key([], must_be, meaning, starter=starter and [starter], max_length=40)


class Settings(StudySettings):
    """An entry names a `model`, and may have a `title` and `values`, which include starts such as
    `N0`. `x` and `y` name parameters, with `x_range` and `y_range`."""

    portraits: list[Portrait] = _entries(
        "model, x and y",
        "x_range, y_range, values, title and control",
        "Stability over two parameters: entries with `x` and `y`. `control: 0.2` outlines where "
        "the prey is stable under 0.2 K.",
        {"model": "holling2", "x": "mu", "y": "K"},
    )
    phase_planes: list[PhasePlane] = _entries(
        "model",
        "values, title, duration and window",
        "Entries of two species. `window` is the largest prey and predator shown, and `duration` "
        "settles fates.",
        {"model": "holling2"},
    )
    sweeps: list[Sweep] = _entries(
        "model and x",
        "x_range, values, title and duration",
        "The equilibrium along one parameter: entries with `x`, and an optional `duration`.",
        {"model": "holling2", "x": "K", "x_range": [200, 2500]},
    )
    trajectories: list[Trajectory] = _entries(
        "model",
        "values, title and duration",
        "Entries with an optional `duration`. Their equations may contain `t`.",
        {"model": "holling2", "values": {"K": 1400}, "duration": 50},
    )
    outcome_maps: list[Plane] = _entries(
        "model, x and y",
        "x_range, y_range, values and title",
        "Entries with `x` and `y`, run with whole individuals.",
    )
    cells: Pair[Annotated[Count, Field(ge=2, le=200)]] = key(
        [24, 21], "two whole numbers from 2 to 200", "Cells of a map along `x` and `y`."
    )
    starts: Different[Pair[Annotated[Count, Field(le=10**9)]]] = key(
        [[300, 100]],
        "a list of different pairs of whole numbers, such as [[90, 35], [300, 100]]",
        "Pairs of prey and predators. Each gets a map.",
        min_length=1,
        max_length=12,
    )
    removals: Different[NotNegative] = key(
        [0],
        "a list of different rates of 0 or more",
        "Rates at which each prey is removed. Each gets a map.",
        min_length=1,
        max_length=6,
    )
    replicates: Count = key(25, A_COUNT, "Runs for each cell of a map.")
    curve_replicates: Count = key(
        100,
        A_COUNT,
        "Runs for each point of the enrichment curves, which follow `x` at six levels of `y`.",
    )
    duration: Positive = key(30, "a time above 0", "The length of a run with whole individuals.")
    waiting: Literal["exponential", "mean"] = key(
        "exponential",
        "exponential or mean",
        "The time between events: `exponential`, or `mean` for Jensen's step of one over the total "
        "rate.",
    )
    max_events: Count = key(10_000_000, A_COUNT, "The cap on a run's events.")
    depletion: Annotated[FeedingTrial | None, BeforeValidator(lambda x: None if x == {} else x)] = (
        key(
            {},
            "empty, or a, h, and lists for interference, prey, predators and intervals",
            "A feeding trial: `a`, `h`, and lists for `interference`, `prey`, `predators` and the "
            "two ends of `intervals`.",
        )
    )
    scorecard: bool = key(
        False, "true or false", "Checks the sources' claims on the shipped cases."
    )
