"""The keys of kind `identification`."""

from predprey.studies.simulated.settings import PAPER_RANGES, NoiseLevelSettings

PAPER_DAMPING = 0.1  # the one set that the paper prints, for its Fig. 4, has 0.107
# The paper's claims are about its own values of these.
_DESIGN = (
    *("replicates", "samples", "horizon", "bounds", "parameter_ranges", "euler_steps"),
    *("start_below_equilibrium", "max_equilibrium_ratio", "oscillations", "min_oscillation"),
    *("min_predator_variation", "dynamics", "damping", "duration"),
)


class Settings(NoiseLevelSettings):
    @property
    def damping_limits(self) -> list[float]:
        has_papers_sets = self.dynamics == "stable_focus" and all(
            name in PAPER_RANGES and self.parameter_ranges.get(name) == PAPER_RANGES[name]
            for name in self.true_models
        )
        is_floored = self.damping == "auto" and has_papers_sets
        return [PAPER_DAMPING] if is_floored else super().damping_limits

    @property
    def departures(self) -> list[str]:
        paper = Settings()
        changed = [name for name in _DESIGN if getattr(self, name) != getattr(paper, name)]
        # The floor on the damping is ours, so lifting it is no departure.
        return [name for name in changed if (name, self.damping) != ("damping", "any")]
