"""`predprey.smooth`: the true abundances behind the counts."""

import warnings
from collections.abc import Mapping
from dataclasses import dataclass
from itertools import compress

import numpy as np
from numpy.typing import ArrayLike

from predprey.api.arguments import (
    checked_series,
    number,
    parameter_values,
    rows_of,
)
from predprey.api.notices import warn_of
from predprey.fitting.errors.names import BY_SPECIES, DEFAULT
from predprey.fitting.errors.noises import (
    column_cvs,
    process_noise_of,
)
from predprey.fitting.errors.registry import find_law
from predprey.fitting.problem import species_series
from predprey.fitting.processes.process import Estimated
from predprey.fitting.processes.smoother import BAND, smooth_run
from predprey.models.model_content import with_columns_by_name
from predprey.models.model_file import ModelSource, load_model
from predprey.series.checks import as_numbers, check_times
from predprey.series.detection import GivenLimit
from predprey.series.series import is_whole


@dataclass(frozen=True)
class Smoothed:
    """The true abundances' median and 95% band, with one row per time."""

    times: np.ndarray
    median: np.ndarray
    low: np.ndarray
    high: np.ndarray


def smooth(
    t: ArrayLike,
    y: ArrayLike,
    model: ModelSource,
    parameters: Mapping[str, float],
    *,
    times: ArrayLike | None = None,
    errors: str | None = None,
    detection_limit: GivenLimit = None,
) -> Smoothed:
    """The true abundances behind the counts `y`, at `times` or else at `t`.

    `parameters` and `errors` are those of a state_space fit. The band takes them as known.
    """
    checked = load_model(model)
    parameter_values(checked, parameters)
    if errors is None and column_cvs(checked)[0] in parameters:
        errors = BY_SPECIES
        if is_whole(as_numbers(y, "y")):
            message = "The errors are taken as by_species. Give errors=fit.errors to be sure."
            warnings.warn(message, stacklevel=2)
    is_by_species = process_noise_of(checked.species[0]) in parameters
    law = find_law(errors or DEFAULT, BY_SPECIES if is_by_species else DEFAULT)
    rows = rows_of([checked], t, y)
    checked = with_columns_by_name(checked, rows.known_as)
    warn_of(rows.remarks, depth=1)
    series = checked_series(rows, checked, errors or DEFAULT, detection_limit)
    noises = law.noises(checked).names
    unseen = compress(checked.initial_names, species_series(checked, series).is_uncounted[0])
    for name in (*noises, *unseen):
        if name not in parameters:
            raise ValueError(f"parameters lacks {name}. Pass those of a state_space fit.")
        number(parameters[name], name, 0.0 if name in noises else 1e-300)
    if not any(parameters[name] for name in noises):
        raise ValueError("With no noise of either kind there is nothing to smooth. Give one.")
    wanted = series.times if times is None else check_times(times)
    if wanted[0] < series.times[0]:
        raise ValueError(f"times must not begin before the first count, at {series.times[0]:g}.")
    states = smooth_run(Estimated(checked, series, law, 0, parameters), 0, wanted)
    places = np.searchsorted(states.times, wanted)
    mean, variance = states.mean[places], states.covariance[places].diagonal(0, 1, 2)
    reach = BAND * np.sqrt(variance.clip(min=0))
    return Smoothed(wanted, np.exp(mean), np.exp(mean - reach), np.exp(mean + reach))
