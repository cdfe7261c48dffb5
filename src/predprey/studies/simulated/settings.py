"""The keys of the kinds that simulate series. Their defaults are the paper's study."""

from typing import Annotated, Literal

from pydantic import Field

from predprey.fitting.options import (
    LAW_NAMES,
    Errors,
    FitOptions,
    GivenBounds,
    Horizon,
    Optimiser,
    bounds_key,
    horizon_key,
    losses_key,
    optimiser_key,
)
from predprey.models.keys import (
    A_COUNT,
    AUTO_OR_COUNT,
    Auto,
    Count,
    Different,
    Limits,
    ListOf,
    ModelName,
    Number,
    Pair,
    Positive,
    Whole,
    key,
)
from predprey.studies.engine.settings import StudySettings

_MODELS = "a list of different catalogue names or model files"
_FACTOR = "a number of 1 or more"
PAPER_MODELS = ["holling2", "ratio_dependent"]
PAPER_BOUNDS = {"e": [0.001, 1]}
# The paper gives no ranges; docs/method.md says how these were chosen.
PAPER_RANGES = {
    "holling2": {
        **{"r": [0.5, 2.5], "K": [500, 1500], "a": [0.001, 0.02]},
        **{"h": [0.05, 0.5], "e": [0.1, 1], "mu": [0.1, 2.5]},
    },
    "ratio_dependent": {
        **{"r": [1, 4.5], "K": [500, 1500], "a": [1, 15]},
        **{"h": [0.05, 0.25], "e": [0.1, 1], "mu": [0.5, 4.5]},
    },
}


class SizeSettings(StudySettings):
    true_models: Different[ModelName] = key(
        PAPER_MODELS,
        _MODELS,
        "The models that make the series: catalogue names, or paths of model files from the "
        "config's folder or the current one.",
        min_length=1,
    )
    fitted_models: Different[ModelName] = key(
        PAPER_MODELS,
        _MODELS,
        "The models fitted to every series. All models must observe the same number of columns, "
        "which are matched by position.",
        min_length=1,
    )
    parameter_sets: Count = key(
        20, A_COUNT, "Random parameter sets per true model. More sets give narrower intervals."
    )
    replicates: Count = key(5, A_COUNT, "Series per parameter set and noise level or design.")
    samples: Whole = key(
        20,
        "a whole number from 4 to 10000",
        "Equally spaced samples per series, from its start to its end.",
        ge=4,
        le=10_000,
    )
    losses: Different[str] = losses_key("observation", "process", "cb1", "cb2")


class SimulationSettings(FitOptions, SizeSettings):
    horizon: Horizon = horizon_key(2)
    bounds: GivenBounds = bounds_key(
        PAPER_BOUNDS,
        "The default cap on `e` suits biomasses, not counts, and yields to a model file's own.",
    )
    known_noise: Different[Literal["process_noise", "observation_cv"]] = key(
        [],
        "a list of process_noise, observation_cv, both or neither",
        "Which of `process_noise` and `observation_cv` the `state_space` loss is told. It "
        "estimates the others.",
    )
    errors: Errors = key(
        "shared",
        LAW_NAMES,
        "The [law of the counting errors](../docs/state-space.md#laws-of-error), which is "
        f"simulated and which the `state_space` loss fits: {LAW_NAMES}. Under `counts` an "
        "abundance is the mean count, and the other losses take a zero as missing.",
    )
    process_errors: Literal["shared", "by_species"] = key(
        "shared",
        "shared or by_species",
        "Whether the `state_space` loss fits one process noise, or one for each species.",
    )
    cv_factors: ListOf[Annotated[Positive, Field(le=100)]] = key(
        [],
        "a factor above 0 and up to 100 for each species, such as [1, 0.2]",
        "Multiplies each species' observation CV in the simulation, such as `[1, 0.2]` for a "
        "predator that is counted five times as precisely as its prey.",
    )
    optimiser: Optimiser = optimiser_key()
    parameter_ranges: dict[str, dict[str, Number | Pair[Number]]] = key(
        PAPER_RANGES,
        "ranges or values by model and parameter, such as {holling2: {r: [0.5, 2], K: 900}}",
        "By true model and parameter: `[low, high]` to draw from, evenly in the logarithm, or one "
        "fixed value. A parameter without one varies twofold around the model file's `example`. "
        "Initial abundances, such as `N0`, may be given too.",
    )
    parameter_draws: dict[str, list[dict[str, Number]]] = key(
        {},
        "lists of whole parameter sets by model, such as {holling2: [{r: 1.2, K: 900, ...}]}",
        "By true model: parameter sets that are taken in turn, in place of `parameter_ranges`. "
        "`predprey plan` writes those that a pilot allows.",
    )
    dynamics: Literal["stable_focus", "limit_cycle", "any"] = key(
        "stable_focus",
        "stable_focus, limit_cycle or any",
        "Which [draws to keep](../docs/method.md#parameter-sets): `stable_focus`, `limit_cycle`, "
        "or `any`, which ignores `max_equilibrium_ratio` and `min_predator_variation`.",
    )
    damping: Limits | Literal["auto", "any"] = key(
        "auto",
        "auto, any, a least value such as 0.1, or a range such as [0.18, 0.4]",
        "The least [damping](../docs/method.md#parameter-sets) of a set, or a range. `auto` is at "
        "least 0.1 in a study of the paper's claims with its models and ranges, and else `any`.",
    )
    duration: Positive | Auto = key(
        "auto",
        "auto or a time above 0",
        "The length of every series. `auto` follows `oscillations`; under `dynamics: any`, a set "
        "without them lasts 5 over the size of its dominant eigenvalue.",
    )
    start_below_equilibrium: Pair[Positive] = key(
        [2, 10],
        "two positive factors, such as [2, 10]",
        "Each species starts below its equilibrium by a factor drawn evenly from this range.",
    )
    max_equilibrium_ratio: Number = key(
        100,
        _FACTOR,
        "The largest equilibrium abundance is at most this many times the smallest.",
        ge=1,
    )
    oscillations: Count = key(
        2,
        "a whole number from 1 to 100",
        "The series lasts until every species has passed this many peaks, and the trough after "
        "the last.",
        le=100,
    )
    min_oscillation: Number = key(
        1.01,
        _FACTOR,
        "An oscillation counts if its peak is at least this many times the following trough.",
        ge=1,
    )
    min_predator_variation: Number = key(
        2,
        _FACTOR,
        "Without noise, the last species' largest value is at least this many times its smallest.",
        ge=1,
    )
    euler_steps: Whole = key(
        500,
        "a whole number from 20 to 1000000",
        "Euler-Maruyama steps over the whole series. Neutral cycles get at least 50,000, or they "
        "would spiral outward.",
        ge=20,
        le=1_000_000,
    )
    noise_term: Literal["sqrt_dt", "dt"] = key(
        "sqrt_dt",
        "sqrt_dt or dt",
        "`sqrt_dt` scales process noise by the root of the step, as Euler-Maruyama does. `dt` "
        "scales it by the step, as the paper prints it.",
    )
    batch_size: Count | Auto = key(
        "auto",
        AUTO_OR_COUNT,
        "Parameter sets per job. `auto` aims at jobs of three minutes, and at most 1,000 fitting "
        "jobs. It never changes a result.",
        changes_results=False,
    )
    max_fits: Count = key(
        5_000_000, A_COUNT, "A study with more fits than this is refused.", changes_results=False
    )

    @property
    def damping_limits(self) -> list[float]:
        return [] if isinstance(self.damping, str) else self.damping


class NoiseLevelSettings(SimulationSettings):
    noise_levels: Different[Annotated[Positive, Field(le=1)]] = key(
        [0.05, 0.1],
        "a list of different numbers above 0 and up to 1, such as [0.05, 0.1]",
        "Each level is both the process noise and the CV of the observation error. Kind `design` "
        "has two keys in its place.",
        min_length=1,
    )
