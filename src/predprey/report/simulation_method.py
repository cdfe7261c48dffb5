"""The method of a simulation study, in words."""

from predprey.fitting.errors.registry import LAWS
from predprey.fitting.losses.registry import LOSSES
from predprey.report.page import Block, listed, number
from predprey.report.study_page import StudyPage
from predprey.studies.simulated.settings import SimulationSettings

_SCALING = {"sqrt_dt": "the root of the step", "dt": "the step, as the paper prints it"}
_SEARCH = {
    "default": "a global search of many bounded Levenberg-Marquardt descents",
    "published": "the paper's genetic algorithm, Levenberg-Marquardt and annealed simplex",
}


def at_each_noise_level(samples: int) -> str:
    return (
        f"of {samples} samples at each noise level. The level is the size of the process noise and "
        "the CV of the observation error, unless one of them is said to be alone."
    )


def _factors(factors: list[float]) -> str:
    return (
        f", but the species' CVs are multiplied by {listed(map(number, factors))}"
        if factors
        else ""
    )


def simulation_method(study: StudyPage[SimulationSettings], sampling: str) -> list[Block]:
    """`sampling` completes "Each set gives 5 series ..."."""
    config = study.config
    horizon = "chosen by the autocorrelation rule" if config.horizon == "auto" else config.horizon
    return [
        study.equations(),
        *map(str, study.remarks),
        f"Each true model has {config.parameter_sets:,} random parameter sets, which meet the "
        f"conditions in the config below. Each set gives {config.replicates} series {sampling} "
        f"Process noise is simulated by Euler-Maruyama in {config.euler_steps} steps, scaled by "
        f"{_SCALING[config.noise_term]}. "
        f"The counting errors are {LAWS[config.errors].meaning}{_factors(config.cv_factors)}.",
        "The losses: " + "; ".join(f"{x} {LOSSES[x].meaning}" for x in config.losses) + ". "
        f"The horizon of predictions is {horizon}. Each fit is {_SEARCH[config.optimiser]}, "
        "within bounds taken from the data, and is confirmed by an error-controlled integrator. "
        "The winner has the smallest AICc. Among models of one size, that is the smallest sum of "
        "squared log residuals, or the best objective under the filter and the Laplace losses.",
        "Replicates share a parameter set, so intervals come from resampling whole sets. A rate "
        "gets an exact binomial interval for the number of independent series that would vary as "
        "much, so a rate of zero has an upper limit too.",
    ]
