"""A rough cost of a study, to size its batches and to refuse one that is far too large."""

import math
from collections.abc import Sequence

from predprey.fitting.losses.registry import find_loss
from predprey.studies.simulated.designs import Design
from predprey.studies.simulated.settings import SimulationSettings

PUBLISHED_SEARCH_EFFORT, ALIAS_HUNT_EFFORT = 15, 4
BATCH_SECONDS = 180
MOST_FIT_JOBS = 1000


class Cost:
    def __init__(self, settings: SimulationSettings, designs: list[Design], truths: int) -> None:
        self.settings = settings
        self.series_per_set = settings.replicates * len(designs)
        self.rows_per_set = settings.replicates * sum(design.rows for design in designs)
        self.pairs = truths * len(settings.fitted_models)
        self.fits = (
            settings.parameter_sets * self.series_per_set * self.pairs * len(settings.losses)
        )

    def seconds_per_set(self, loss: str) -> float:
        """For one model fitted to all series of one parameter set."""
        is_published = self.settings.optimiser == "published"
        effort = PUBLISHED_SEARCH_EFFORT if is_published else self.settings.effort_level
        if self.settings.aliases == "allow" and not is_published:
            effort *= ALIAS_HUNT_EFFORT
        return find_loss(loss).seconds * effort * self.rows_per_set / 20

    def batch_size(self) -> int:
        """Parameter sets per job."""
        sets, losses = self.settings.parameter_sets, self.settings.losses
        if self.settings.batch_size != "auto":
            return self.settings.batch_size
        slowest = max(map(self.seconds_per_set, losses))
        most_batches = max(1, MOST_FIT_JOBS // (self.pairs * len(losses)))
        return math.ceil(sets / min(math.ceil(sets * slowest / BATCH_SECONDS), most_batches))

    def simulation_minutes(self, sets: int) -> int:
        steps = self.series_per_set * self.settings.euler_steps
        return 10 + math.ceil(sets * (1 + steps / 1e5) / 60)

    def megabytes(self, sets: int) -> int:
        return 1000 + sets * (self.rows_per_set + 20 * self.series_per_set) // 2000

    def minutes(self) -> float:
        sets = self.pairs * self.settings.parameter_sets
        return sets * sum(map(self.seconds_per_set, self.settings.losses)) / 60

    def in_words(self) -> str:
        """Refuses a study past `max_fits`."""
        if self.fits > self.settings.max_fits:
            raise ValueError(
                f"This study has {self.fits:,} fits, over the limit of {self.settings.max_fits:,}: "
                "its summary holds them all in memory at once. Lower parameter_sets or replicates, "
                "or raise max_fits."
            )
        return total_in_words([self])


def total_in_words(costs: Sequence[Cost]) -> str:
    minutes = sum(cost.minutes() for cost in costs)
    time = f"{math.ceil(minutes)} min" if minutes < 120 else f"{minutes / 60:,.0f} h"
    return f"{sum(cost.fits for cost in costs):,} fits, roughly {time} of CPU time in all."
