"""The keys of kind `design`."""

from typing import Annotated, Self

from pydantic import Field

from predprey.fitting.options import losses_key
from predprey.models.keys import (
    Auto,
    Count,
    Different,
    FileName,
    NotNegative,
    Number,
    Positive,
    key,
)
from predprey.studies.engine.renamed import SLOW_RESPONSE, with_response_time
from predprey.studies.simulated.protocol import Culture
from predprey.studies.simulated.settings import SimulationSettings

_NOISE = "a number from 0 to 1"


class Settings(SimulationSettings):
    """The baseline design is `samples` and the five keys from `duration_factor` to `cultures`."""

    losses: Different[str] = losses_key("state_space")
    duration_factor: Number = key(
        1,
        "a number from 0.01 to 100",
        "Multiplies each parameter set's `duration`.",
        ge=0.01,
        le=100,
    )
    time_unit: str = key(
        "units of time", "a word, such as days", "What the report calls the unit of `duration`."
    )
    observation_cv: NotNegative = key(0.1, _NOISE, "The CV of the observation error.", le=1)
    process_noise: NotNegative = key(
        0.1, "a number from 0 to 100", "The size of the process noise.", le=100
    )
    perturbation: Positive | Auto = key(
        "auto",
        "auto or a factor above 0",
        "Every species starts this many times below its equilibrium; under 1 means above it. "
        "`auto` keeps the parameter set's own start.",
    )
    cultures: Count = key(
        1,
        "a whole number from 1 to 30",
        "Replicate cultures, fitted jointly. Each has its own noise.",
        le=30,
    )
    protocol: list[Culture] = key(
        [],
        "a list of cultures, each with any of removal, added, inputs, arrives and without, such as "
        "[{removal: [[6, 0.25]]}, {without: predator}]",
        "[What is done to the cultures](../docs/planning.md#transfers-additions-and-drivers): "
        "transfers, additions, drivers and controls.",
        max_length=30,
    )
    true_mechanisms: Different[FileName] = key(
        ["none"],
        "auto, none, or a list of mechanisms' names or files",
        "Each gives a further truth: the [wider model](../docs/planning.md#planning-for-m) of "
        "`true_models` with that mechanism, named as in `hassell_varley2+lag`.",
        min_length=1,
    )
    truth_weights: dict[str, NotNegative] = key(
        {},
        "a weight for each truth, such as {hassell_varley2: 0.6, hassell_varley2+lag: 0.4}",
        "The truths' shares of the experiments, which are otherwise equal. `parameter_sets` is "
        "then the mean for a truth. `predprey plan` writes the weights that a pilot gives.",
    )
    mechanisms: Different[FileName] = key(
        ["auto"],
        "auto, none, or a list of mechanisms' names or files",
        "Those that the planned analysis allows for, where a wider model contains the fitted ones.",
        min_length=1,
    )
    sweep: dict[str, Annotated[Different[Number], Field(max_length=20)]] = key(
        {},
        "lists of different values by factor, such as {samples: [10, 20], cultures: [1, 3]}",
        "Further values for `samples`, `duration_factor`, `observation_cv`, `process_noise`, "
        "`perturbation` or `cultures`, tried one factor at a time.",
        starter={"samples": [8, 12, 20], "cultures": [1, 2]},
    )
    maps: list[Annotated[Different[str], Field(min_length=2, max_length=2)]] | Auto = key(
        "auto",
        "auto, or pairs of swept factors, such as [[samples, cultures]]",
        "Pairs of swept factors to cross. `auto` crosses `samples`, or else the first swept "
        "factor, with each other one.",
    )
    target: Positive = key(
        0.8,
        "a share above 0 and below 1, such as 0.8",
        "How often a design must give a verdict that is confident and right.",
        lt=1,
    )

    def migrated(self) -> Self:
        """A truth with the shipped `slow_response` had a tau."""
        if not {SLOW_RESPONSE, "auto"} & {*self.true_mechanisms}:
            return self
        draws, ranges = dict(self.parameter_draws), dict(self.parameter_ranges)
        for truth in (name for name in {*draws, *ranges} if name.endswith(f"+{SLOW_RESPONSE}")):
            if truth in draws:
                draws[truth] = [*map(with_response_time, draws[truth])]
            if truth in ranges:
                ranges[truth] = with_response_time(ranges[truth])
        return self.model_copy(update={"parameter_draws": draws, "parameter_ranges": ranges})
