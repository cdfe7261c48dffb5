"""What the analysis of one series is given."""

from dataclasses import dataclass

from predprey.studies.engine.by_value import StoredSeries, WholeModel
from predprey.studies.engine.stage import Stage


@dataclass(frozen=True)
class Case:
    label: str
    series: StoredSeries
    names: list[str]  # of the time, then of each species
    runs: list[str]


class Question(Stage):
    case: Case
    models: list[WholeModel]
    wider: WholeModel | None  # that contains some of the models; it may be one of them
    catalogue_models: list[str]  # those whose bounds are ours, and not the user's
    seed: int
    losses: list[str]
    horizon: int | str
    bounds: dict[str, tuple[float, float]]
    aliases: str
    errors: str
    by_run: list[str]
    forecast: float | None
    effort: float | str
    resamples: int
    simulations: int
