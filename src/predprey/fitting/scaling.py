"""A fit in units near the data's size, so that the search takes one path whatever the units."""

import math
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from predprey.fitting.bounds import (
    Bounds,
    fit_dimensions,
    log_extremes,
)
from predprey.fitting.errors.noises import Noises
from predprey.fitting.problem import Space, species_series
from predprey.models.model import Model
from predprey.series.series import Series


class Scaled(NamedTuple):
    """A fit in units near the data's size."""

    series: Series
    space: Space
    shift: np.ndarray  # from its coordinates to those in the user's units


def _snap(values: np.ndarray) -> np.ndarray:
    """Drops the last digits, in which a change of units shows, so the search takes one path."""
    return np.rint(values * 2.0**32) / 2.0**32


def rescale(model: Model, series: Series, noises: Noises, given: Bounds, space: Space) -> Scaled:
    dimensions, interval = fit_dimensions(model, noises), series.interval
    own = species_series(model, series)
    if own.is_complete:
        sizes = own.logs.sum(axis=0) / len(own.logs)
    else:
        unseen = log_extremes(model, own, given).mean(axis=1)
        sizes = np.nanmean(np.where(np.isfinite(own.logs).any(axis=0), own.logs, unseen), axis=0)
    units = dimensions.freedom @ [math.log(interval), *sizes.tolist()]
    if dimensions.is_coupled:
        is_exponent = dimensions.coupling.any(axis=(0, 2))
        if dimensions.coupling[space.unit > 0].any() or dimensions.powers[is_exponent].any():
            units[:] = 0.0  # such a change of units is no shift of the coordinates
    parameter_units = dimensions.powers @ units
    runs = (len(space.low) - len(space.unit)) // len(sizes)
    shift = np.concatenate([np.where(space.unit > 0, 0.0, parameter_units), *[units[1:]] * runs])
    origin = np.zeros(1)
    if model.is_autonomous:
        origin = np.concatenate([run.times[:1].repeat(len(run.times)) for run in series.runs])
    steps = _snap((series.times - origin) / interval)
    times = steps * math.exp(_snap(np.log(interval) - units[0]))
    scaled_space = space._replace(
        low=_snap(space.low - shift),
        high=_snap(space.high - shift),
        unit=space.unit * np.exp(-parameter_units),
        coupling=_snap(space.coupling - dimensions.coupling @ units),
    )
    abundances = np.exp(_snap(series.logs - units[[1 + x.species for x in model.columns]]))
    added = {
        name: amounts / np.exp(units[1:][model.species_named(name)])
        for name, amounts in series.experiment.added.items()
    }
    experiment = replace(series.experiment, times=times, added=added)
    return Scaled(
        replace(series, experiment=experiment, abundances=abundances), scaled_space, shift
    )
