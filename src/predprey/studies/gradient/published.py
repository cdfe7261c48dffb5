"""Our results on Veilleux's series beside those of Jost & Ellner (2000)."""

import math
from collections.abc import Iterator
from pathlib import Path
from statistics import NormalDist

import pandas as pd

from predprey.fitting.gradient.spline import GENERAL
from predprey.inference import ALPHA
from predprey.inference.monte_carlo import TAIL, Interval, binomial_interval
from predprey.models.yaml_file import read_mapping
from predprey.studies.engine.claims import (
    ABOUT,
    POSITIVE,
    Claim,
    format_numbers,
    outright,
    simulated,
)
from predprey.studies.gradient.veilleux import VEILLEUX

PUBLISHED = read_mapping(Path(__file__).with_name("published.yaml"))
SOURCE = "Jost & Ellner (2000)"
SAME_DELAY = 0.25  # days: half a sampling interval


def beside(table: pd.DataFrame, name: str, key: str) -> pd.DataFrame:
    rows = [
        {"series": series, key: row} | {f"published_{x}": values[i] for x, values in own.items()}
        for row, own in PUBLISHED[name].items()
        for i, series in enumerate(VEILLEUX)
    ]
    return table.merge(pd.DataFrame(rows), on=["series", key], how="left")


def _parametric_claims(table: pd.DataFrame) -> Iterator[tuple[str, str, str, bool]]:
    wide = table.pivot(index="series", columns="model")
    wssr, tau, sizes = (
        wide["wssr"].astype(float),
        wide["tau"].astype(float),
        wide["unknowns"].iloc[0],
    )
    five, six = (wssr.loc[:, sizes == size] for size in (5, 6))
    best = five.idxmin(axis=1)
    yield (
        "Ratio dependence fits best of the models with five parameters",
        "in every series",
        ", ".join(best),
        (best == "ratio_dependent").all(),
    )
    for column, words, is_ratio_better in (
        ("wssr", "With", True),
        ("wssr_without_delay", "Without", False),
    ):
        ratio = wide[column]["ratio_dependent"] / wide[column]["holling2"]
        yield (
            f"{words} a delay, {'ratio' if is_ratio_better else 'prey'} dependence fits the better",
            f"WSSR of ratio_dependent over holling2 {'under' if is_ratio_better else 'above'} 1",
            format_numbers(ratio),
            ((ratio < 1) == is_ratio_better).all(),
        )
    for model in "holling2", "ratio_dependent":
        theirs = PUBLISHED["table_1"][model]["tau"]
        is_near = (tau[model] - theirs).abs() <= SAME_DELAY
        yield (
            f"The delays of {model} are {format_numbers(theirs)} days",
            f"each within {SAME_DELAY} days",
            format_numbers(tau[model]),
            is_near.all(),
        )
    own = tau["ratio_dependent"]
    yield (
        "The delay is longest in the poorer medium",
        "12a has the longest",
        format_numbers(own),
        own.idxmax() == "12a",
    )
    gain = 1 - six.min(axis=1) / five.min(axis=1)
    yield (
        "A sixth parameter gains about 5% in 11a and 12a, and 30% in 14c",
        "under 7.5%, under 7.5%, and 20% to 45%",
        format_numbers(gain, ".0%"),
        gain.iloc[:2].max() < 0.05 * ABOUT and 0.3 / ABOUT <= gain["14c"] <= 0.3 * ABOUT,
    )
    lead = pd.concat(
        [wssr["holling_tanner"] / five.min(axis=1), wssr["leslie_beddington"] / six.min(axis=1)]
    )
    yield (
        "Models without conservation of mass are beaten by one of their size",
        "WSSR over the best of its size above 1",
        format_numbers(lead),
        (lead > 1).all(),
    )
    m, theirs = wide["m"]["hassell_varley2"], PUBLISHED["table_1"]["hassell_varley2"]["m"]
    yield (
        f"m of Hassell-Varley II is {format_numbers(theirs)}",
        f"each within a factor of {ABOUT}",
        format_numbers(m),
        (m / theirs).between(1 / ABOUT, ABOUT).all(),
    )


def _test_claims(splines: pd.DataFrame) -> Iterator[Claim]:
    rows = splines.set_index(["form", "series"]).sort_index()
    prey, ratio, general = (rows.loc[form] for form in ("g(N)", "g(N/P)", GENERAL))
    for claim, rule, holds, test in (
        (
            "g(N/P^m) fits significantly better than g(N) in every series",
            "the largest p is under 0.05",
            (0, ALPHA),
            prey.loc[prey["p_value"].idxmax()],
        ),
        ("g(N/P^m) beats g(N/P) in 14c", "p is under 0.05", (0, ALPHA), ratio.loc["14c"]),
        (
            "g(N/P^m) does not beat g(N/P) in 11a or 12a",
            "the smaller p is above 0.05",
            (ALPHA, 1),
            ratio.loc[ratio["p_value"].drop("14c").idxmin()],
        ),
    ):
        p = binomial_interval(test["p_value"], test["resamples"] + 1)
        yield simulated(SOURCE, claim, rule, holds, p, ".3f")
    gap = general["mu"]["14c"] - general["mu"]["11a"]
    margin = NormalDist().inv_cdf(1 - TAIL) * math.hypot(*general["mu_sd"][["14c", "11a"]])
    yield simulated(
        SOURCE,
        "Predators die faster in 14c, where some were removed, than in 11a",
        "the difference in mu under g(N/P^m) is above 0",
        POSITIVE,
        Interval(gap, gap - margin, gap + margin),
        ".2f",
    )


def _check_claims(checks: pd.DataFrame) -> Iterator[Claim]:
    line, gain = checks["conversion_r2"], checks["bend_r2"] - checks["conversion_r2"]
    yield outright(
        SOURCE,
        "Reproduction is linear in consumption",
        "a rising line has r² over 0.5, and a parabola adds under 0.05",
        f"r² {format_numbers(line)}; adds {format_numbers(gain)}",
        ((checks["conversion_slope"] > 0) & (line > 0.5) & (gain < 0.05)).all(),
    )
    r2 = checks.set_index("series").loc["11a", ["slope_r2", "slope_r2_low", "slope_r2_high"]]
    claim = "Slopes are accurate on a cycle sampled like 11a"
    rule = "in the median trial, r² is above 0.99 for prey and predator"
    yield simulated(SOURCE, claim, rule, (0.99, 1), Interval(*r2), ".3f")


def claims(tables: dict[str, pd.DataFrame]) -> Iterator[Claim]:
    parametric = tables["parametric"]
    parametric = parametric[parametric["model"].isin(PUBLISHED["table_1"])]
    has_all = parametric["model"].nunique() == len(PUBLISHED["table_1"])
    for claim in _parametric_claims(parametric) if has_all else ():
        yield outright(SOURCE, *claim)
    yield from _test_claims(tables["nonparametric"])
    yield from _check_claims(tables["checks"])
