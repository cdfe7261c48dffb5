"""The jobs of kind `design`."""

import itertools
from pathlib import Path

from predprey.models.keys import WrongValue, check_keys
from predprey.models.yaml_file import suggest
from predprey.studies.design.settings import Settings
from predprey.studies.design.summary import PlanExperiment
from predprey.studies.design.sweep import FACTORS, Sweep, named_design
from predprey.studies.engine.study import Study
from predprey.studies.simulated.study import Simulation

_TABLES = ("designs", "smallest_design", "design_maps", "design_precision")


def _levels(settings: Settings, factor: str) -> list[float]:
    if factor not in FACTORS:
        raise ValueError(f"sweep names {factor!r}. {suggest(factor, FACTORS)}")
    try:
        checked = [check_keys(Settings, {factor: value}) for value in settings.sweep[factor]]
    except WrongValue as error:
        raise WrongValue(f"sweep: {factor}", error.complaint) from None
    if checked and getattr(settings, factor) == "auto":
        raise ValueError(f"To sweep {factor}, give the baseline a number: `{factor}: 3`.")
    return sorted({getattr(own, factor) for own in (settings, *checked)})


def _pairs(settings: Settings, swept: list[str]) -> list[list[str]]:
    if settings.maps == "auto":
        swept = sorted(swept, key=lambda factor: factor != "samples")
        return [[swept[0], other] for other in swept[1:]]
    for factor in itertools.chain(*settings.maps):
        if factor not in swept:
            raise ValueError(f"maps names {factor!r}. Give it two or more values under sweep.")
    return settings.maps


def sweep_of(settings: Settings) -> Sweep:
    levels = {factor: _levels(settings, factor) for factor in settings.sweep}
    levels = {factor: values for factor, values in levels.items() if len(values) > 1}
    baseline = named_design({factor: getattr(settings, factor) for factor in FACTORS})
    sweep = Sweep(baseline, levels, _pairs(settings, list(levels)))
    if not all(design.noise for design in sweep.designs):
        raise ValueError(
            "One design has no noise of either kind, so there is nothing to plan. Keep "
            "observation_cv or process_noise above 0 in every design."
        )
    return sweep


def plan(settings: Settings, folder: Path) -> Study:
    sweep = sweep_of(settings)
    simulation = Simulation(settings, folder, sweep.designs, shares_draws=True)
    simulation.require_contest()
    return simulation.study(simulation.summary_job(PlanExperiment, _TABLES, sweep=sweep))
