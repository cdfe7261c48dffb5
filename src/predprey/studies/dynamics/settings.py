"""The keys of kind `dynamics`."""

from typing import Annotated, Any, Literal

from pydantic import BeforeValidator, Field

from predprey.models.keys import A_COUNT, Count, Different, NotNegative, Pair, Positive, key
from predprey.studies.dynamics.entries import (
    Entry,
    FeedingTrial,
    Isoclines,
    Line,
    NoisyRuns,
    PhasePlane,
    Plane,
    Portrait,
    Rivals,
    SweepEntry,
    TrajectoryEntry,
)
from predprey.studies.engine.settings import StudySettings

Start = Pair[Annotated[Count, Field(le=10**9)]]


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
    sweeps: list[SweepEntry] = _entries(
        "model and x",
        "x_range, values, title and duration",
        "The equilibrium along one parameter: entries with `x`, and an optional `duration`.",
        {"model": "holling2", "x": "K", "x_range": [200, 2500]},
    )
    trajectories: list[TrajectoryEntry] = _entries(
        "model",
        "values, title and duration",
        "Entries with an optional `duration`. Their equations may contain `t`.",
        {"model": "holling2", "values": {"K": 1400}, "duration": 50},
    )
    food_chains: list[Line] = _entries(
        "model and x",
        "x_range, values and title",
        "Whether each species' equilibrium rises, falls or stays along `x`.",
    )
    growth_curves: list[Entry] = _entries(
        "model", "values and title", "The first species' growth per capita when it is alone."
    )
    isoclines: list[Isoclines] = _entries(
        "model, x and levels",
        "values, title and window",
        "The predator's isocline at up to six `levels` of the parameter `x`.",
    )
    transitions: list[Entry] = _entries(
        "model", "values and title", "The orders in which peaks and troughs can follow each other."
    )
    examinations: list[Entry] = _entries(
        "model",
        "values and title",
        "Kuang's criteria and properties, and structural identifiability.",
    )
    rivals: list[Rivals] = _entries(
        "model and rival",
        "values and title",
        "Whether any parameters of the model `rival` give the same rates as `model`.",
    )
    weighted_fits: list[NoisyRuns] = _entries(
        "model",
        "values, title, duration, noise and replicates",
        "Fits by the losses `process` and `cb1` to `replicates` series (100), with both errors at "
        "`noise` (0.1).",
    )
    expectations: list[NoisyRuns] = _entries(
        "model",
        "values, title, duration, noise and replicates",
        "The mean of `replicates` paths (100) under process `noise` (0.1), and the model's best "
        "fit to it.",
    )
    outcome_maps: list[Plane] = _entries(
        "model, x and y",
        "x_range, y_range, values and title",
        "Entries with `x` and `y`, run with whole individuals.",
    )
    cells: Pair[Annotated[Count, Field(ge=2, le=200)]] = key(
        [24, 21], "two whole numbers from 2 to 200", "Cells of a map along `x` and `y`."
    )
    starts: Different[Start] = key(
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
    removal_starts: Different[Start] = key(
        [],
        "a list of different pairs of whole numbers, such as [[300, 35]]",
        "The starts of the maps with a removal above 0. If empty, they are all of `starts`.",
        max_length=12,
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
