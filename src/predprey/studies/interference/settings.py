"""The keys of kind `interference`."""

from typing import Annotated

from pydantic import Field

from predprey.models.keys import Different, NotNegative, key
from predprey.studies.identification.settings import PAPER_DAMPING
from predprey.studies.simulated.settings import NoiseLevelSettings


class Settings(NoiseLevelSettings):
    """It simulates `hassell_varley2`, and fits that and the paper's two models. Its sets are drawn
    as for `holling2`, from that model's `parameter_ranges`."""

    exponents: Different[Annotated[NotNegative, Field(le=1)]] = key(
        [0, 0.25, 0.5, 0.75, 1],
        "a list of different numbers from 0 to 1",
        "The true values of m. Each gets `parameter_sets` sets.",
        min_length=1,
        max_length=21,
    )

    @property
    def damping_limits(self) -> list[float]:
        return [PAPER_DAMPING] if self.damping == "auto" else super().damping_limits
