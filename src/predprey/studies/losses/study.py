"""The jobs of kind `losses`."""

from pathlib import Path

from predprey.studies.engine.study import Study
from predprey.studies.losses.settings import Settings
from predprey.studies.losses.summary import CompareLosses
from predprey.studies.simulated.designs import noise_designs
from predprey.studies.simulated.study import Simulation

_TABLES = ("loss_comparison", "loss_means", "agreement", "cost")


def plan(settings: Settings, folder: Path) -> Study:
    designs = noise_designs(settings.samples, settings.noise_levels, settings.noise_kinds)
    simulation = Simulation(settings, folder, designs)
    simulation.require_contest()
    return simulation.study(simulation.summary_job(CompareLosses, _TABLES, designs=designs))
