"""The jobs of kind `identification`."""

from pathlib import Path

from predprey.models.model import Model
from predprey.studies.engine.study import Job, Study, table_files
from predprey.studies.identification.examples import ComputeExamples
from predprey.studies.identification.settings import Settings
from predprey.studies.identification.summary import SummariseFits
from predprey.studies.simulated.designs import noise_designs
from predprey.studies.simulated.study import Simulation

_EXAMPLES = ("fig1_cross_fits", "fig2_two_kinds_of_fit", "fig4_loss_slices", "loss_heights")
_TABLES = (
    *("misidentification", "confusion", "fig3_identification", "stability", "fig5_stability"),
    *("fig6_parameters", "table1_precision", "scorecard", "series_facts", "fit_facts"),
)


def examples_job(settings: Settings, simulation: Simulation) -> Job:
    def fitted(true: Model, is_same: bool) -> Model:
        fitting = (x for x in simulation.fitted if (x.name == true.name) == is_same)
        return next(fitting, simulation.fitted[0])

    first = simulation.true[0]
    stage = ComputeExamples.of(
        simulation.settings,
        true_models=simulation.true,
        cross_fits=[
            simulation.fit_stage(true, fitted(true, is_same=False), "observation")
            for true in simulation.true
        ],
        two_kinds=[
            simulation.fit_stage(first, fitted(first, is_same=True), loss)
            for loss in ("observation", "process")
        ],
    )
    return Job(stage, table_files(*_EXAMPLES), simulation.first_batches, minutes=15, megabytes=1200)


def plan(settings: Settings, folder: Path) -> Study:
    simulation = Simulation(
        settings, folder, noise_designs(settings.samples, settings.noise_levels)
    )
    summary = simulation.summary_job(SummariseFits, _TABLES, *table_files("loss_heights"))
    return simulation.study(examples_job(settings, simulation), summary)
