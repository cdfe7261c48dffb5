"""A rough cost of a study, to size its batches and to refuse one that is far too large."""

import math

from predprey.fitting.effort import effort_level
from predprey.fitting.losses.registry import find_loss
from predprey.studies.identification.designs import list_designs
from predprey.studies.job import Settings

PUBLISHED_SEARCH_EFFORT, ALIAS_HUNT_EFFORT = 15, 4
BATCH_SECONDS = 180
MOST_FIT_JOBS = 1000


def series_per_set(settings: Settings) -> int:
    return settings["replicates"] * len(list_designs(settings))


def rows_per_set(settings: Settings) -> int:
    return settings["replicates"] * sum(design.rows for design in list_designs(settings))


def seconds_per_set(settings: Settings, loss: str) -> float:
    """For one model fitted to all series of one parameter set."""
    is_published = settings["optimiser"] == "published"
    effort = PUBLISHED_SEARCH_EFFORT if is_published else effort_level(settings["effort"])
    if settings["aliases"] == "allow" and not is_published:
        effort *= ALIAS_HUNT_EFFORT
    return find_loss(loss).seconds * effort * rows_per_set(settings) / 20


def _pairs(settings: Settings) -> int:
    return len(settings["true_models"]) * len(settings["fitted_models"])


def batch_size(settings: Settings) -> int:
    """Parameter sets per job."""
    if settings["batch_size"] != "auto":
        return int(settings["batch_size"])
    slowest = max(seconds_per_set(settings, loss) for loss in settings["losses"])
    most_batches = max(1, MOST_FIT_JOBS // (_pairs(settings) * len(settings["losses"])))
    batches = min(math.ceil(settings["parameter_sets"] * slowest / BATCH_SECONDS), most_batches)
    return math.ceil(settings["parameter_sets"] / batches)


def fit_count(settings: Settings) -> int:
    series = settings["parameter_sets"] * series_per_set(settings)
    return series * _pairs(settings) * len(settings["losses"])


def describe_size(settings: Settings) -> str:
    """The study's number of fits and CPU time in words. Refuses a study past `max_fits`."""
    sets = _pairs(settings) * settings["parameter_sets"]
    fits = fit_count(settings)
    if fits > settings["max_fits"]:
        raise ValueError(
            f"This study has {fits:,} fits, over the limit of {settings['max_fits']:,}: its "
            "summary holds them all in memory at once. Lower parameter_sets or replicates, "
            "or raise max_fits."
        )
    minutes = sets * sum(seconds_per_set(settings, loss) for loss in settings["losses"]) / 60
    time = f"{math.ceil(minutes)} min" if minutes < 120 else f"{minutes / 60:,.0f} h"
    return f"Study {settings['name']!r}: {fits:,} fits, roughly {time} of CPU time in all."
