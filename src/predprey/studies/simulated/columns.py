"""The declared columns of the study's three tables. The models' own names follow them."""

from collections.abc import Iterable, Sequence

from predprey.fitting.errors.law import Law
from predprey.models.model import Model

SET_KEY = {"true_model": str, "parameter_set": int}
SERIES_KEY = {"series": str, **SET_KEY, "design": str, "noise": float, "replicate": int}
_SETS = {**SET_KEY, "duration": float, "eigenvalue": float, "frequency": float}
_SERIES = {**SERIES_KEY, "redraws": int, "auto_horizon": int, "culture": int, "time": float}
_FITS = {
    **SERIES_KEY,
    "model": str,
    "loss": str,
    "horizon": int,
    "status": str,
    "reason": str,
    "objective": float,
    "ssq": float,
    "residuals": int,
    "unknowns": int,
    "starts_agreed": int,
    "on_bound": str,
    "aliased": bool,
    "equilibrium": str,
    "eigenvalue": float,
    "eigenvalue_ratio": float,
    "process_noise": float,
    "observation_cv": float,
}
# CPU time differs from run to run, so it stays out of the table of fits.
TIMINGS = {"model": str, "loss": str, "seconds": float}
RESERVED = frozenset(
    {*_SETS, *_SERIES, *_FITS, *TIMINGS, "abundance", "cluster", "sigma_lambda", "species"}
)


def _value_columns(models: Iterable[Model]) -> dict[str, type]:
    names = [(model.parameters, model.initial_names) for model in models]
    return {name: float for group in zip(*names, strict=True) for own in group for name in own}


def species_columns(model: Model) -> tuple[str, ...]:
    return ("prey", "predator") if len(model.columns) == 2 else model.column_names


def set_columns(models: Iterable[Model]) -> dict[str, type]:
    return _SETS | {"damping": float} | _value_columns(models)


def series_columns(models: Iterable[Model]) -> dict[str, type]:
    return _SERIES | {name: float for model in models for name in species_columns(model)}


def fit_columns(models: Sequence[Model], law: Law) -> dict[str, type]:
    noises = {name: float for model in models for name in law.noises(model).names}
    return _FITS | noises | _value_columns(models)
