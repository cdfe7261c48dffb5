"""A model's path without noise, as it would be counted."""

import numpy as np

from predprey.kernels.columns import column_logs
from predprey.kernels.solve import log_trajectories
from predprey.models.model import Model
from predprey.series.experiment import Experiment


def noise_free_logs(
    model: Model, values: np.ndarray, start: np.ndarray, times: np.ndarray
) -> np.ndarray:
    logs = log_trajectories(model, values, start, times)[0]
    return column_logs(
        model, values, Experiment.undisturbed(times, len(model.columns)), times, logs
    )
