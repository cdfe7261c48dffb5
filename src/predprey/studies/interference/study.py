"""The jobs of kind `interference`."""

from pathlib import Path

from predprey.models.model import Model
from predprey.studies.engine.batches import batch_ends
from predprey.studies.engine.study import Study
from predprey.studies.interference.sets import DrawAlikeSets
from predprey.studies.interference.settings import Settings
from predprey.studies.interference.summary import SummariseInterference
from predprey.studies.simulated.designs import noise_designs
from predprey.studies.simulated.settings import PAPER_MODELS, PAPER_RANGES
from predprey.studies.simulated.study import Simulation

WIDER = "hassell_varley2"


class AlikeSimulation(Simulation):
    def __init__(self, settings: Settings, folder: Path) -> None:
        own = {
            "true_models": [WIDER],
            "fitted_models": [*PAPER_MODELS, WIDER],
            "parameter_sets": settings.parameter_sets * len(settings.exponents),
        }
        designs = noise_designs(settings.samples, settings.noise_levels)
        super().__init__(settings.model_copy(update=own), folder, designs)

    def draw_stage(self, true: Model, batch: str) -> DrawAlikeSets:
        holling = self.fitted[0]
        own = {"model": true, "prey_dependent": holling, "conditions": self.conditions(holling)}
        return DrawAlikeSets.of(self.settings, ends=batch_ends(batch), **own)


def plan(settings: Settings, folder: Path) -> Study:
    has_own_models = not settings.true_models == settings.fitted_models == PAPER_MODELS
    has_own_ranges = settings.parameter_ranges.keys() - PAPER_RANGES
    if has_own_models or has_own_ranges or settings.dynamics != "stable_focus":
        raise ValueError(
            "A study of kind interference derives its sets from stable ones of holling2. "
            "Remove true_models, fitted_models and dynamics, and give parameter_ranges for "
            "holling2 alone."
        )
    simulation = AlikeSimulation(settings, folder)
    return simulation.study(simulation.summary_job(SummariseInterference, ("winners", "exponent")))
