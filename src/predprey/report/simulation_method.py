"""The method of a simulation study, in words."""

from predprey.report.page import Block
from predprey.report.study_page import StudyPage

LOSS_MEANINGS = {
    "observation": "fits one whole trajectory and its start",
    "process": "predicts each sample from an earlier one",
    "cb1": "weights such predictions by their sensitivity to observation error",
    "cb2": "is a likelihood with Clutton-Brock's weights",
    "state_space": "is a Kalman filter's likelihood, with both kinds of noise",
    "observation_laplace": "fits one trajectory by absolute residuals",
    "process_laplace": "predicts from earlier samples by absolute residuals",
}
_SCALING = {"sqrt_dt": "the root of the step", "dt": "the step, as the paper prints it"}
_SEARCH = {
    "default": "a global search of many bounded Levenberg-Marquardt descents",
    "published": "the paper's genetic algorithm, Levenberg-Marquardt and annealed simplex",
}


def simulation_method(study: StudyPage) -> list[Block]:
    config = study.config
    horizon = (
        "chosen by the autocorrelation rule" if config["horizon"] == "auto" else config["horizon"]
    )
    sampling = (
        "under each design. Designs share their Brownian paths and observation errors."
        if config["kind"] == "design"
        else f"of {config['samples']} samples at each noise level. The level is the size of the "
        "process noise and the CV of the observation error, unless one of them is said to be alone."
    )
    return [
        study.equations(),
        f"Each true model has {config['parameter_sets']:,} random parameter sets, which meet the "
        f"conditions in the config below. Each set gives {config['replicates']} series {sampling} "
        f"Process noise is simulated by Euler-Maruyama in {config['euler_steps']} steps, scaled by "
        f"{_SCALING[config['noise_term']]}. Observation error is lognormal.",
        "The losses: " + "; ".join(f"{x} {LOSS_MEANINGS[x]}" for x in config["losses"]) + ". "
        f"The horizon of predictions is {horizon}. Each fit is {_SEARCH[config['optimiser']]}, "
        "within bounds taken from the data, and is confirmed by an error-controlled integrator. "
        "The winner has the smallest AICc. Among models of one size, that is the smallest sum of "
        "squared log residuals, or the best objective under the filter and the Laplace losses.",
        "Replicates share a parameter set, so intervals come from resampling whole sets. A rate "
        "gets an exact binomial interval for the number of independent series that would vary as "
        "much, so a rate of zero has an upper limit too.",
    ]
