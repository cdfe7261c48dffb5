"""What a verdict hangs on, and how a fit fails its checks, in plain sentences."""

import json
import math
from collections.abc import Iterator
from typing import Any

import pandas as pd

from predprey.inference import ALPHA
from predprey.inference.calibration import LEAST_LEAD
from predprey.models.mechanism import NONE
from predprey.report.data.experiment_words import p_in_words
from predprey.report.page import listed, number
from predprey.report.style import Titles

FEATURES = {
    "period": "the period",
    "regularity": "the regularity",
    "phase_lag": "the predator's phase lag",
    "prey_swing": "the prey's swing",
    "predator_swing": "the predator's swing",
    "pattern": "the pattern in the errors",
    "largest_error": "the largest error",
}


def tried(mechanisms: pd.DataFrame) -> pd.DataFrame:
    """With the plain models first."""
    return mechanisms[mechanisms["aicc"].notna()]


def needs_mechanism(mechanisms: pd.DataFrame) -> bool:
    return bool(mechanisms.loc[mechanisms["mechanism"] == NONE, "allowed"].eq(False).any())


def better_mechanism(mechanisms: pd.DataFrame) -> str:
    """The title of the one that fits best, if it leads the plain models by more than a tie."""
    rows = tried(mechanisms)
    leading = rows[rows["aicc"] < rows["aicc"].head(1).sum() - LEAST_LEAD]
    return next(iter(leading.sort_values("aicc")["title"]), "")


def rough(value: float) -> str:
    return number(float(f"{value:.2g}"))


def _span(low: float, high: float) -> str:
    low, high = round(low, 2), round(high, 2)
    if math.isnan(low):
        return "anything" if math.isnan(high) else f"{number(high)} or less"
    if math.isnan(high):
        return f"{number(low)} or more"
    return f"{number(low)} to {number(high)}"


def _strengths(low: float, high: float) -> str:
    """A limit is NaN where the data set none within the search."""
    if math.isnan(high):
        return f"at least {rough(low)}" if abs(low) > 0 else "more than 0"
    if math.isnan(low) or not low:
        return f"up to {rough(high)}"
    return rough(low) if rough(low) == rough(high) else f"{rough(low)} to {rough(high)}"


def _phrase(row: Any) -> str:
    unit = f" {row.time_unit}" if row.time_unit else ""
    span = _strengths(row.strength_low, row.strength_high)
    return row.phrase.replace("{range}", span).replace("{time_unit}", unit)


def contradicted_ranges(mechanisms: pd.DataFrame) -> Iterator[str]:
    """Two mechanisms may share a parameter, and one of them may suit the user's range."""
    for given, rows in mechanisms[mechanisms["given"] != ""].groupby("given", sort=False):
        if (rows["given_p_value"] <= ALPHA).all():
            ranges = json.loads(str(given)).items()
            asked = listed(f"{name}, {_strengths(*ends)}" for name, ends in ranges)
            yield (
                f"Warning: the data contradict your range of {asked} "
                f"({p_in_words(rows['given_p_value'].max())}), so this verdict does not use it. "
                "Check its unit, and whether it was measured under the same conditions."
            )


def contradicted_ranges_in(mechanisms: pd.DataFrame) -> list[str]:
    """For a file of several series."""
    groups = mechanisms.groupby("series", sort=False)
    names = [f"“{label}”" for label, own in groups if any(contradicted_ranges(own))]
    if not names:
        return []
    return [
        f"The data of {listed(names)} contradict your range for a mechanism, so it is not used."
    ]


def hangs_on(verdict: Any, mechanisms: pd.DataFrame, titles: Titles) -> list[str]:
    """One finding, and what to do about it."""
    rows = tried(mechanisms)
    if not (deciding := [*rows[rows["decides"].eq(True)].itertuples()]):
        return []
    row: Any = deciding[0]
    if row.is_measured:
        return ["For the other parameters' estimates with that mechanism, put it in a model file."]
    if needs_mechanism(rows):
        gain = f"by {rows['aicc'].iloc[0] - row.aicc:.0f} in AICc"
        best = f", and the {titles[row.rescues]} model is not ruled out" if row.rescues else ""
        finding = f"the fit is far better, {gain}{best}"
    elif row.rescues:
        finding = f"the {titles[row.rescues]} model stands, though without that it is ruled out"
    elif row.winner != verdict.winner:
        finding = f"the {titles[row.winner]} model fits best"
    elif verdict.interference_model:
        plain = rows.iloc[0]
        finding = (
            f"{verdict.interference_parameter} may be {_span(row.low, row.high)}, against "
            f"{_span(plain['low'], plain['high'])} without"
        )
    else:
        finding = f"its lead is {row.lead:.1f} in AICc"
    what = row.advice if not verdict.is_field else f"Seek other evidence on {row.title}"
    advice = f"{what}, and give it as a prior: --priors {row.parameter}=LOW:HIGH."
    if row.is_given:
        advice = f"Your range of {row.parameter} still allows that: narrow it, or count more."
    return [f"With {_phrase(row)}, {finding}.", advice]


def as_measured(mechanisms: pd.DataFrame) -> str:
    """The mechanism that the user knows to be there, if any."""
    is_shown = mechanisms["decides"].eq(True) & mechanisms["is_measured"].eq(True)
    return next(map(_phrase, mechanisms[is_shown].itertuples()), "")


def holds_anyway(mechanisms: pd.DataFrame) -> str:
    count = len(tried(mechanisms)) - 1
    if count == 1:
        return f"This allows for {tried(mechanisms)['title'].iloc[-1]}."
    return f"This allows for any of {count} mechanisms that the models may lack." * (count > 1)


def not_tried(mechanisms: pd.DataFrame) -> Iterator[str]:
    left_out = mechanisms[mechanisms["aicc"].isna() & (mechanisms["mechanism"] != NONE)]
    for reason, rows in left_out.groupby("reason", sort=False):
        yield f"Not tried: {listed(rows['title'])}, since {reason}."


def failures(resemblance: pd.DataFrame, model: str) -> str:
    """Of the plain model, beside its own simulations."""
    is_own = (resemblance["model"] == model) & (resemblance["mechanism"] == NONE)
    parts = [
        "its errors follow a pattern in time"
        if row.feature == "pattern"
        else f"{FEATURES[str(row.feature)]} is {rough(row.observed)} in your counts, and "
        f"{rough(row.low)} to {rough(row.high)} in its simulations"
        for row in resemblance[is_own & resemblance["fails"].eq(True)].itertuples()
    ]
    return "; ".join(parts)


def never_simulated(resemblance: pd.DataFrame, model: str) -> list[str]:
    own = resemblance[(resemblance["model"] == model) & (resemblance["mechanism"] == NONE)]
    if own.empty or own["median"].notna().any():
        return []
    return [
        "Warning: every series simulated from the best model crashed, unlike yours. So its cycles "
        "could not be checked: trust neither this verdict nor its estimates."
    ]
