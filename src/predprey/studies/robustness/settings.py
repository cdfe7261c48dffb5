"""The keys of kind `robustness`."""

from typing import Annotated, Any

from pydantic import Field

from predprey.models.keys import Number, OptionalPair, Rising, key
from predprey.studies.identification.settings import Settings as PaperSettings


class Settings(PaperSettings):
    """The other keys describe the baseline, which is the paper's study."""

    variants: dict[str, dict[str, dict[str, Any]]] = key(
        {},
        "changed keys by choice and variant, such as {Horizon: {One step: {horizon: 1}}}",
        "Under a heading of your own, each variant's title and the keys that it changes, such as "
        "`{Sampling: {Twelve samples: {samples: 12}}}`. It may change any but the models and the "
        "bands. A variant with the paper's search, or with aliases, gets half the sets.",
        starter={"Horizon": {"One step ahead": {"horizon": 1}}},
    )
    damping_bands: Annotated[Rising, Field(min_length=2, max_length=12)] = key(
        [0.05, 0.1, 0.18, 0.25, 0.4],
        "two or more rising numbers, such as [0.1, 0.18, 0.25]",
        "The edges of the bands of damping in which the two models are always compared. Each gets "
        "twice the baseline's number of series, each from a set of its own.",
    )
    saturation: OptionalPair[Number] = key(
        [],
        "a range within 0 and 1, such as [0.7, 1]",
        "The range of h mu / e, the share of its time that a predator at equilibrium spends "
        "handling prey.",
    )
