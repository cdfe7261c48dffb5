"""The study's stages: each series' fits, their resamples, and the summary."""

import math
from collections.abc import Iterator, Sequence
from pathlib import Path

import numpy as np
import pandas as pd

from predprey.inference.response_test import p_value
from predprey.series.series import Series
from predprey.series.slopes import check_for_slopes
from predprey.studies.gradient import views
from predprey.studies.gradient.responses import (
    GENERAL,
    as_series,
    count_errors,
    parametric_table,
    spline_table,
    target_of,
)
from predprey.studies.job import Settings
from predprey.studies.tables import read_csv

Tables = dict[str, pd.DataFrame]
GOOD_SLOPES = 0.9  # r² in the trial


def read_pair(paths: Sequence[Path]) -> tuple[Series, Series | None]:
    """A series, and that of its prey alone if there is one."""
    series, *alone = (as_series(read_csv(path)) for path in paths)
    return series, next(iter(alone), None)


def _other_smoothers(
    series: Series, alone: Series | None, settings: Settings
) -> Iterator[pd.DataFrame]:
    for smoothing in settings["other_smoothings"]:
        target = target_of(series, alone, settings | {"smoothing": smoothing})
        table = parametric_table(target, settings, without_delay=False)
        both = pd.concat([table, spline_table(target, table).rename(columns={"form": "model"})])
        yield both.assign(smoothing=f"{smoothing:g}")


def analyse(series: Series, alone: Series | None, settings: Settings) -> Tables:
    warnings = check_for_slopes(series, settings["label"])
    target = target_of(series, alone, settings)
    parametric = parametric_table(target, settings)
    splines = spline_table(target, parametric)
    trial = pd.concat(views.slope_trial(target, settings))
    r2 = {name: rows["x"].corr(rows["y"]) ** 2 for name, rows in trial.groupby("species")}
    if min(r2.values()) < GOOD_SLOPES:
        warnings.append(
            f"Warning: series {settings['label']} is too coarse or too noisy for good slopes: on a "
            f"known cycle sampled like it, r² is only {min(r2.values()):.2f}."
        )
    conversion, bend = views.conversion(target, splines, settings)
    facts = {
        "points": len(target.times),
        "longest_delay": target.longest_delay,
        **(target.growth._asdict() if target.growth else {"r": math.nan, "K": math.nan}),
        **dict(zip(["prey_error", "predator_error"], count_errors(series, settings), strict=True)),
        **{f"{name}_slope_r2": value for name, value in r2.items()},
        **bend,
        "remark": " ".join(warnings),
    }
    own = pd.concat([parametric, splines.rename(columns={"form": "model"})])
    smoothers = [
        own.assign(smoothing=str(settings["smoothing"])),
        *_other_smoothers(series, alone, settings),
    ]
    no_growth = [pd.DataFrame(columns=["x", "y", "delay", "kind"])]
    tables = {
        "parametric": parametric,
        "splines": splines,
        "checks": pd.DataFrame([facts]),
        "smoothers": pd.concat(smoothers)[["smoothing", "model", "dependence", "wssr", "tau", "m"]],
        "fig1_series": pd.concat(views.data_view(target)),
        "fig2_prey_growth": pd.concat(
            views.growth_view(alone, settings) if alone else no_growth
        ).assign(alone=settings["alone"]),
        "fig3_conversion": conversion,
        "fig4_responses": pd.concat(views.response_view(target, splines, parametric, settings)),
        "slope_trial": trial,
    }
    return {name: x.assign(series=settings["label"])[["series", *x]] for name, x in tables.items()}


def with_bootstrap(splines: pd.DataFrame, resamples: pd.DataFrame) -> pd.DataFrame:
    """The splines with their estimates' standard deviations, and the test of each simpler form."""
    general = splines[splines["form"] == GENERAL].set_index("series")["wssr"]
    groups, rows = resamples.groupby(["series", "form"]), []
    for row in splines.drop(columns="start_e").to_dict("records"):
        own = groups.get_group((row["series"], row["form"]))
        gain = row["wssr"] - general[row["series"]]
        test = np.nan if row["form"] == GENERAL else p_value(gain, own["gain"].to_numpy())
        spreads = own[["wssr", "e", "tau", "mu", "m"]].std().add_suffix("_sd").to_dict()
        rows.append(row | spreads | {"resamples": len(own), "p_value": test})
    return pd.DataFrame(rows)
