"""Series of known truth for the checks of `predprey compare`. They are simulated here, in plain
numpy, so that a fault in predprey's own simulator cannot hide one in its fits."""

import math
from pathlib import Path
from typing import NamedTuple

import numpy as np

from predprey.models.model_file import load_model
from predprey.studies.interference.settings import Settings as InterferenceSettings
from predprey.studies.interference.study import AlikeSimulation
from predprey.studies.simulated.designs import noise_designs
from predprey.studies.simulated.settings import SimulationSettings
from predprey.studies.simulated.study import Simulation

MODELS = ("holling2", "ratio_dependent")  # at m = 0 and 1
STEPS_PER_SAMPLE, MOST_PATHS = 50, 2000
DAMPINGS = {"weak": [0.03, 0.1], "strong": [0.3, 0.8]}
NOISE = 0.1  # of both kinds, in series of a given damping


class AlwaysCrashes(Exception):
    """No path from these parameters lasts."""


class Experiment(NamedTuple):
    process_noise: float
    cvs: tuple[float, float]  # every second pair of series has them the other way round
    samples: int = 20
    is_halfway: bool = False
    mean_counts: tuple[float, float] | None = None  # negative binomial, overdispersed by the CVs
    first: int = 0  # of its series' numbers; the ones before it were used in tuning


EXPERIMENTS = {
    "Halfway": Experiment(0.05, (0.1, 0.1), is_halfway=True),
    "Shared errors": Experiment(0.15, (0.15, 0.15)),
    "Unequal errors": Experiment(0.05, (0.5, 0.05)),
    "Counts": Experiment(0.05, (0.2, 0.2), mean_counts=(40, 3), first=1000),
    "Short and noisy": Experiment(0.2, (0.2, 0.2), samples=12),
}


class Drawn(NamedTuple):
    model: str
    truth: dict[str, float]  # with m and the noises
    times: np.ndarray
    counts: np.ndarray


def _parameter_set(experiment: Experiment, number: int) -> tuple[str, dict[str, float]]:
    """From the paper's ranges, at any damping unless it is halfway."""
    designs, batch = noise_designs(experiment.samples, [0.1]), f"{number}-{number}"
    if experiment.is_halfway:
        study: Simulation = AlikeSimulation(InterferenceSettings(exponents=[0.5]), Path("unused"))
        model = study.true[0]
    else:
        study = Simulation(SimulationSettings(), Path("unused"), designs)
        model = load_model(MODELS[number % 2])
    drawn = study.draw_stage(model, batch).draw().iloc[0]
    names = [*model.parameters, "N0", "P0", "duration"]
    return model.name, {"m": number % 2} | drawn[names].to_dict()


def true_path(p: dict[str, float], times: np.ndarray, rng: np.random.Generator) -> np.ndarray:
    """By Heun's scheme on the logs."""

    def drift(logs: np.ndarray) -> np.ndarray:
        prey, predator = np.exp(logs)
        attack = p["a"] / (predator ** p["m"] + p["a"] * p["h"] * prey)
        rates = p["r"] * (1 - prey / p["K"]) - attack * predator, p["e"] * attack * prey - p["mu"]
        return np.array(rates) - p["process_noise"] ** 2 / 2

    path, step = [np.log([p["N0"], p["P0"]])], times[1] / STEPS_PER_SAMPLE
    for kick in (
        p["process_noise"] * step**0.5 * rng.standard_normal((len(times) * STEPS_PER_SAMPLE, 2))
    ):
        slope = drift(path[-1])
        path.append(path[-1] + kick + step * (slope + drift(path[-1] + step * slope + kick)) / 2)
    return np.exp(path[:-1:STEPS_PER_SAMPLE])


def _in_units(p: dict[str, float], prey: float, predator: float) -> dict[str, float]:
    """The parameters for abundances that are multiplied by these factors."""
    return p | {
        "K": p["K"] * prey,
        "a": p["a"] * predator ** (p["m"] - 1),
        "h": p["h"] * predator / prey,
        "e": p["e"] * predator / prey,
    }


def lasting_path(p: dict[str, float], times: np.ndarray, rng: np.random.Generator) -> np.ndarray:
    """A path that falls a thousandfold is drawn again: nobody would fit a culture that crashed."""
    for _ in range(MOST_PATHS):
        if ((path := true_path(p, times, rng)) > path[0] / 1000).all():
            return path
    raise AlwaysCrashes


def with_errors(path: np.ndarray, cvs: np.ndarray | float, rng: np.random.Generator) -> np.ndarray:
    return path * np.exp(np.sqrt(np.log1p(cvs**2)) * rng.standard_normal(path.shape))


def draw(name: str, number: int) -> Drawn:
    experiment = EXPERIMENTS[name]
    number += experiment.first
    rng = np.random.default_rng([number, list(EXPERIMENTS).index(name)])
    model, truth = _parameter_set(experiment, number)
    cvs = np.array(experiment.cvs[:: 1 if number // 2 % 2 else -1])
    truth |= {"process_noise": experiment.process_noise, "observation_cv": np.mean(cvs**2) ** 0.5}
    truth |= {"observation_cv[N]": cvs[0], "observation_cv[P]": cvs[1]}
    truth |= {f"process_noise[{name}]": experiment.process_noise for name in "NP"}
    times = np.linspace(0, truth["duration"], experiment.samples)
    path = lasting_path(truth, times, rng)
    if experiment.mean_counts is None:
        return Drawn(model, truth, times, with_errors(path, cvs, rng))
    factors = experiment.mean_counts / path.mean(axis=0)
    counts = rng.negative_binomial(cvs**-2, 1 / (1 + cvs**2 * path * factors))
    return Drawn(model, _in_units(truth, *factors), times, counts.astype(float))


def draw_damped(model: str, damping: str, samples: int, cycles: int, number: int) -> Drawn:
    """From the paper's ranges, at one of the `DAMPINGS`."""
    settings = SimulationSettings(damping=DAMPINGS[damping])
    study = Simulation(settings, Path("unused"), noise_designs(samples, [NOISE]))
    truth = study.draw_stage(load_model(model), f"{number}-{number}").draw().iloc[0].to_dict()
    truth |= {"m": MODELS.index(model), "process_noise": NOISE, "observation_cv": NOISE}
    times = np.linspace(0, cycles * 2 * math.pi / truth["frequency"], samples)
    rng = np.random.default_rng(number)
    return Drawn(model, truth, times, with_errors(lasting_path(truth, times, rng), NOISE, rng))
