"""What `predprey trials` found, for a time series to stand beside."""

from pathlib import Path

import pandas as pd
from scipy.special import chdtri

from predprey.inference import ALPHA
from predprey.studies.engine.tables import read_csv


def _critical_gains(folder: str, profile: pd.DataFrame) -> pd.Series:
    """Of tests at 5%. Version 0.2 stored only those at the level of its intervals."""
    if "test_critical" in profile:
        return profile["test_critical"]
    parameters = read_csv(Path(folder, "tables", "parameters.csv"))
    level = parameters.loc[parameters["method"] == "test", "level"].iloc[0]
    return profile["critical"] * chdtri(1, ALPHA) / chdtri(1, 1 - level)


def trial_profile(folder: str) -> pd.DataFrame | None:
    if not folder:
        return None
    paths = [Path(folder, "tables", f"{name}.csv") for name in ("trials", "verdicts", "profile")]
    if not all(path.is_file() for path in paths):
        raise ValueError(
            f"{folder} holds no results of feeding trials. First run: predprey trials FILE --out "
            f"{folder}"
        )
    verdicts, profile = map(read_csv, paths[1:])
    if len(verdicts) > 1:
        raise ValueError(
            f"{folder} holds {len(verdicts)} sets of trials, each with its own interference. "
            "Analyse the one that goes with this series alone, or join the treatments with --joint."
        )
    if profile.empty:
        raise ValueError(
            f"The trials in {folder} did not measure interference, which needs several numbers of "
            "predators, and one m for all. Drop --trials."
        )
    return profile[["parameter", "value", "gain", "low", "high"]].assign(
        estimate=verdicts["interference_estimate"].iloc[0],
        gain=profile["gain"].clip(upper=1e9),
        critical=_critical_gains(folder, profile),
    )
