"""Where the filter starts each species, and how surely."""

from collections.abc import Container

import numpy as np

from predprey.fitting.errors.law import Law
from predprey.fitting.problem import filter_prior
from predprey.models.model import Model
from predprey.series.series import Series


def known_starts(model: Model, names: Container[str]) -> np.ndarray:
    return np.array([name in names for name in model.initial_names])


def filter_start(
    model: Model,
    by_species: Series,
    law: Law,
    is_known: np.ndarray,
    prior: tuple[np.ndarray, np.ndarray] | None = None,
) -> dict[str, np.ndarray]:
    """Those fields of a Problem. A hidden species starts exactly at its fitted start, and so does
    a counted one whose start is known. `prior` is `filter_prior`, if that is at hand."""
    is_known = is_known & ~by_species.is_never_counted
    mean, variance = prior or filter_prior(by_species, law)
    is_fitted, noises = by_species.experiment.is_present & is_known, law.noises(model)
    leads = np.array(model.leading_columns)
    return {
        "prior_mean": np.where(is_fitted, np.nan, mean),
        "prior_variance": np.where(is_fitted, 0.0, variance),
        "start_places": np.where(
            is_known | (leads < 0), -1, noises.places(model, noises.counting)[leads]
        ),
    }
