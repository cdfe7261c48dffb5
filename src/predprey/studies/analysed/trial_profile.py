"""What `predprey trials` found, for a time series to stand beside."""

import contextlib
from pathlib import Path

import pandas as pd

from predprey.analysis.result import TrialResult
from predprey.studies.analysed.folder import NoResults, read_folder

LARGEST_GAIN = 1e9  # in place of an infinite one, which a job's record cannot hold


def _results_in(folder: str) -> list[TrialResult]:
    with contextlib.suppress(NoResults):
        return [x for x in read_folder(Path(folder)).results if isinstance(x, TrialResult)]
    return []


def trial_profile(folder: str) -> pd.DataFrame | None:
    """The profile of m in a folder of results, with the `critical` gains of tests at 5%."""
    if not folder:
        return None
    if not (results := _results_in(folder)):
        raise ValueError(
            f"{folder} holds no results of feeding trials. First run: predprey trials FILE --out "
            f"{folder}"
        )
    if len(results) > 1:
        raise ValueError(
            f"{folder} holds {len(results)} sets of trials, each with its own interference. "
            "Analyse the one that goes with this series alone, or join the treatments with --joint."
        )
    profile = results[0].profile.frame
    if profile.empty:
        raise ValueError(
            f"The trials in {folder} did not measure interference, which needs several numbers of "
            "predators, and one m for all. Drop --trials."
        )
    return profile[["parameter", "value", "gain", "low", "high"]].assign(
        estimate=results[0].verdict.interference_estimate,
        gain=profile["gain"].clip(upper=LARGEST_GAIN),
        critical=profile["test_critical"],
    )
