"""The jobs that judge each variant and band of kind `robustness`, and the one that joins them."""

from dataclasses import replace

from predprey.replication.robustness.bands import SummariseBands
from predprey.replication.robustness.standing import GatherVariants
from predprey.replication.robustness.variant import JudgeVariant
from predprey.studies.engine.settings import StudySettings
from predprey.studies.engine.study import Job, Study, outputs_of, table_files
from predprey.studies.robustness.study import BandSimulation, RobustnessStudy, Variant

_OF_VARIANT = ("claims_by_variant", "table1_by_variant", "table1_distance", "stability_by_variant")
_OF_BANDS = ("by_damping", "asymmetry")


def _variant_job(variant: Variant) -> Job:
    choice, title, simulation = variant
    dips = table_files("loss_dips")
    job = simulation.summary_job(JudgeVariant, _OF_VARIANT, *dips, choice=choice, variant=title)
    return simulation.placed(job)


def _bands_job(simulation: BandSimulation) -> Job:
    tables = [*_OF_BANDS, "claims_by_band"]
    return simulation.placed(simulation.summary_job(SummariseBands, tables, bands=simulation.bands))


def add_scoring(study: RobustnessStudy, settings: StudySettings) -> Study:
    judging = [*map(_variant_job, study.variants), _bands_job(study.bands)]
    tables = table_files(*_OF_VARIANT, *_OF_BANDS, "claim_standing")
    gather = Job(GatherVariants(), tables, outputs_of(judging), is_local=True)
    return replace(study, jobs=[*study.jobs, *judging, gather])
