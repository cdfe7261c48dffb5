"""The keys of kind `identification`."""

from predprey.studies.simulated.settings import NoiseLevelSettings

# The paper's claims are about its own values of these.
_DESIGN = (
    *("replicates", "samples", "horizon", "bounds", "parameter_ranges", "euler_steps"),
    *("start_below_equilibrium", "max_equilibrium_ratio", "oscillations", "min_oscillation"),
    *("min_predator_variation", "dynamics", "duration"),
)


class Settings(NoiseLevelSettings):
    @property
    def departures(self) -> list[str]:
        paper = Settings()
        return [name for name in _DESIGN if getattr(self, name) != getattr(paper, name)]
