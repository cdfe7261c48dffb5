"""The ways in which a simulation study samples each parameter set."""

import itertools
from typing import Any, NamedTuple

from predprey.models.yaml_file import suggest
from predprey.studies.config import check_value, key_schemas
from predprey.studies.job import Settings


class Design(NamedTuple):
    design: str
    samples: int
    observation_cv: float
    process_noise: float
    duration_factor: float = 1.0
    perturbation: float | str = "auto"  # the factor below equilibrium at which cultures start
    cultures: int = 1

    @property
    def noise(self) -> float:
        return self.observation_cv or self.process_noise

    @property
    def rows(self) -> int:
        return self.samples * self.cultures


FACTORS = Design._fields[1:]


def sweep_levels(settings: Settings) -> dict[str, list[Any]]:
    """The values of each factor that is swept. The baseline's is one of them."""
    levels = {}
    for factor, values in settings["sweep"].items():
        if factor not in FACTORS:
            raise ValueError(f"sweep names {factor!r}. {suggest(factor, FACTORS)}")
        schema = key_schemas("design")[factor]
        checked = {check_value(f"sweep: {factor}", value, schema) for value in values}
        if checked and settings[factor] == "auto":
            raise ValueError(f"To sweep {factor}, give the baseline a number: `{factor}: 3`.")
        if len(checked | {settings[factor]}) > 1:
            levels[factor] = sorted(checked | {settings[factor]})
    return levels


def mapped_pairs(settings: Settings) -> list[list[str]]:
    swept = list(sweep_levels(settings))
    if settings["maps"] == "auto":
        swept.sort(key=lambda factor: factor != "samples")
        return [[swept[0], other] for other in swept[1:]]
    for factor in itertools.chain(*settings["maps"]):
        if factor not in swept:
            raise ValueError(f"maps names {factor!r}. Give it two or more values under sweep.")
    return settings["maps"]


def vary(settings: Settings, **changes: Any) -> Design:
    """The planner's baseline with some factors changed."""
    values = {factor: settings[factor] for factor in FACTORS} | changes
    words = (f"{name}={x if isinstance(x, str) else f'{x:.12g}'}" for name, x in values.items())
    return Design(" ".join(words), **values)


def _planned(settings: Settings) -> list[Design]:
    levels = sweep_levels(settings)
    groups = [[], *([factor] for factor in levels), *mapped_pairs(settings)]
    designs = [
        vary(settings, **dict(zip(group, values, strict=True)))
        for group in groups
        for values in itertools.product(*(levels[factor] for factor in group))
    ]
    if not all(design.noise for design in designs):
        raise ValueError(
            "One design has no noise of either kind, so there is nothing to plan. Keep "
            "observation_cv or process_noise above 0 in every design."
        )
    return list(dict.fromkeys(designs))


def list_designs(settings: Settings) -> list[Design]:
    if settings["kind"] == "design":
        return _planned(settings)
    return [
        Design(
            f"{level}" if kind == "both" else f"{level} {kind}",
            settings["samples"],
            observation_cv=level * (kind != "process"),
            process_noise=level * (kind != "observation"),
        )
        for kind in settings.get("noise_kinds", ["both"])
        for level in settings["noise_levels"]
    ]
