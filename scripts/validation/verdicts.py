"""`predprey compare` on simulated series: its confident verdicts, and its intervals' coverage."""

from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

import predprey
from predprey.inference.monte_carlo import binomial_interval
from predprey.models.model_file import load_model
from predprey.series.series import Series
from predprey.studies.data.analysis import analyse
from predprey.studies.data.question import Case, Question
from predprey.studies.data.settings import Settings
from predprey.studies.simulated.designs import noise_designs
from predprey.studies.simulated.settings import SimulationSettings
from predprey.studies.simulated.study import Simulation

MODELS = ("holling2", "ratio_dependent")
DESIGNS = ((20, 0.1), (20, 0.2), (12, 0.2), (12, 0.3))  # samples, and both noises
SETTINGS = Settings(losses=["state_space"], simulations=39, effort=2)


def trial(number: int) -> dict[str, Any]:
    model, (samples, noise) = load_model(MODELS[number % 2]), DESIGNS[number // 2 % len(DESIGNS)]
    paper = Simulation(SimulationSettings(), Path("unused"), noise_designs(samples, [noise]))
    drawn = paper.draw_stage(model, f"{number}-{number}").draw().iloc[0]
    truth, times = (
        drawn[list(model.parameters)].to_dict(),
        np.linspace(0, drawn["duration"], samples),
    )
    truth |= {"process_noise": noise, "observation_cv": noise}
    start = drawn[["N0", "P0"]].to_numpy(float)
    counts = predprey.simulate(
        model.name, truth, start, times, process_noise=noise, observation_cv=noise, seed=number
    )
    case = Case("all", Series(times, counts), ["time", "prey", "predator"], [""])
    models = [load_model(name) for name in MODELS]
    question = Question.of(SETTINGS, case=case, models=models, catalogue_models=MODELS)
    tables = analyse(question, lambda work, items, _: map(work, items))
    verdict = tables["verdicts"].iloc[0]
    found = {
        "design": f"{samples} samples, noise {noise}",
        "wrong": verdict["winner"] != model.name,
    }
    found |= {"confident": verdict["confident"], "misfit": verdict["misfit"] != ""}
    for row in tables["parameters"].query(f"model == '{model.name}'").itertuples():
        found[f"covers {row.parameter}"] = not (
            truth[row.parameter] < row.low or truth[row.parameter] > row.high
        )
        found[f"open {row.parameter}"] = np.isnan(row.low + row.high)
    return found


def summary(trials: pd.DataFrame) -> str:
    sure = trials[trials["confident"]]
    wrong = "{:.1%} ({:.1%} to {:.1%})".format(*binomial_interval(sure["wrong"].mean(), len(sure)))
    shares = trials.set_index("design").astype(float)
    table = shares.groupby("design").mean().T.assign(all=shares.mean()).round(3).to_string()
    return f"{sure['wrong'].sum()} of {len(sure)} confident verdicts are wrong: {wrong}\n{table}"
