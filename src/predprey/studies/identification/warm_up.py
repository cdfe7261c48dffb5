"""Compiling all that a study's jobs will need, before they run side by side."""

import numpy as np

from predprey.dynamics.equilibrium import find_equilibria
from predprey.fitting.fit import run_fit
from predprey.fitting.task import build_task
from predprey.models.model_file import load_model
from predprey.series.series import Series
from predprey.studies.job import Settings, progress


def warm_up(settings: Settings) -> None:
    rng = np.random.default_rng(0)
    for source in progress(settings["fitted_models"], len(settings["fitted_models"]), "models"):
        model = load_model(source)
        rows = len(model.parameters) + 4
        series = Series(np.arange(rows, dtype=float), rng.uniform(1, 2, (rows, len(model.species))))
        find_equilibria(model, np.ones(len(model.parameters)), series.abundances[0])
        for loss in settings["losses"]:
            run_fit(build_task(model, series, loss, 1, 0.1, None), rng, 0.1, settings["optimiser"])
