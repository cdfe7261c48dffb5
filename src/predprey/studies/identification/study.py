"""The jobs of kind `identification`."""

from pathlib import Path

from predprey.models.model import Model
from predprey.studies.engine.study import Job, Study, table_files
from predprey.studies.identification.examples import ComputeExamples
from predprey.studies.identification.settings import Settings
from predprey.studies.identification.slices import SLICE_TABLES, ComputeSlices
from predprey.studies.identification.summary import SummariseFits
from predprey.studies.simulated.designs import noise_designs
from predprey.studies.simulated.study import Simulation

_EXAMPLES = ("fig1_cross_fits", "fig2_two_kinds_of_fit")
_TABLES = (
    *("misidentification", "confusion", "fig3_identification", "stability", "fig5_stability"),
    *("fig6_parameters", "series_facts", "fit_facts"),
)


def slices_job(simulation: Simulation) -> Job:
    stage = ComputeSlices.of(simulation.settings, model=simulation.true[-1])
    sets = [path for path in simulation.first_batches if path.endswith("parameter_sets.parquet")]
    return Job(stage, table_files(*SLICE_TABLES), sets, minutes=15, megabytes=1200)


def _examples_job(simulation: Simulation) -> Job:
    def fitted(true: Model, is_same: bool) -> Model:
        fitting = (x for x in simulation.fitted if (x.name == true.name) == is_same)
        return next(fitting, simulation.fitted[0])

    first = simulation.true[0]
    stage = ComputeExamples(
        true_names=[true.name for true in simulation.true],
        cross_fits=[
            simulation.fit_stage(true, fitted(true, is_same=False), "observation")
            for true in simulation.true
        ],
        two_kinds=[
            simulation.fit_stage(first, fitted(first, is_same=True), loss)
            for loss in ("observation", "process")
        ],
    )
    inputs, megabytes = ["series.parquet", "fits.parquet"], 1200 + simulation.cost.fits // 2000
    return Job(stage, table_files(*_EXAMPLES), inputs, minutes=15, megabytes=megabytes)


def plan(settings: Settings, folder: Path) -> Study:
    simulation = Simulation(
        settings, folder, noise_designs(settings.samples, settings.noise_levels)
    )
    summary = simulation.summary_job(SummariseFits, _TABLES)
    return simulation.study(slices_job(simulation), _examples_job(simulation), summary)
