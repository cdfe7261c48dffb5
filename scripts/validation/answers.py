"""The default verdict and its estimates, on cultures of many kinds (fresh_truths.py)."""

import math
from collections.abc import Iterator
from typing import Any

import numpy as np
import pandas as pd

from predprey.analysis.analyse import analyse
from predprey.analysis.options import Options
from predprey.analysis.rehearsal import score
from predprey.analysis.result import SeriesResult
from predprey.analysis.result.rows import Quote
from predprey.analysis.series.question import FILTER, SeriesQuestion
from predprey.inference import in_turn
from predprey.models.mechanism import load_mechanisms
from predprey.models.model_file import load_model
from predprey.series.series import Case, Series
from predprey.simulation.seeds import DEFAULT_SEED
from validation.fresh_truths import KNOWN, PAIRS, PLAIN, UNKNOWN, Culture, culture
from validation.verdicts import rate

RIVALS = "holling2", "ratio_dependent"
MOST_M = 3.0  # the model's bound, which stands in for an open limit
MISS_COST = 40  # in the interval score of a 95% interval (Gneiting & Raftery 2007)
Row = dict[str, Any]


def _question(true: Culture) -> SeriesQuestion:
    """With the default options, but for the losses that decide nothing."""
    case = Case("", Series.undisturbed(true.times, true.counts), ["time", "N", "P"], [""])
    options = Options(losses=[FILTER], forecast=true.later_time)
    rivals, wider = [*map(load_model, RIVALS)], load_model("hassell_varley2")
    mechanisms = load_mechanisms(["auto"])
    return SeriesQuestion(case, rivals, options, DEFAULT_SEED, wider, RIVALS, mechanisms)


def _parameters(result: SeriesResult, true: Culture) -> Row:
    """Of those that keep their meaning, how many are offered, with an estimate or as limits."""
    rows = [row for row in result.featured_parameters if row.parameter in true.comparable]
    counts = {}
    for name, quotes in ("estimates", (Quote.ESTIMATE, Quote.MEDIAN)), ("limits", (Quote.LIMIT,)):
        offered = [(row, true.comparable[row.parameter]) for row in rows if row.quote in quotes]
        counts[name] = len(offered)
        counts[f"{name}_held"] = sum(not (x < row.low or x > row.high) for row, x in offered)
    return counts


def _bands(result: SeriesResult, true: Culture) -> Row:
    """The share of the response that its band holds, and of the last point of the forecast."""
    featured, response, forecast = result.verdict.featured, result.response, result.forecast
    if not (result.verdict.quotable and len(response) and len(forecast)):
        return {}
    curve = response.frame.query("model == @featured and is_covered")
    eaten = pd.Series(
        true.eaten(curve["prey"].to_numpy(), curve["predator"].to_numpy()), curve.index
    )
    last = forecast.frame[forecast.frame["model"] == featured].tail(2)
    return {
        "response": eaten.between(curve["low"], curve["high"]).where(eaten.notna()).mean(),
        "forecast": np.mean((last["low"] <= true.later) & (true.later <= last["high"])),
    }


def trial(number: int) -> Row:
    true = culture(number)
    result, m = analyse(_question(true), in_turn), true.truth["m"]
    assert isinstance(result, SeriesResult)
    true_model = RIVALS[int(m)] if m in (0, 1) else ""
    return {
        "number": number,
        **true.design._replace(m=m)._asdict(),
        **vars(score(result, true_model, m)),
        "confident": result.verdict.confident,
        "heaviest": result.verdict.featured_mechanism,
        **_parameters(result, true),
        **_bands(result, true),
    }


def interval_scores(trials: pd.DataFrame) -> pd.Series:
    """The width of m's interval, and a cost for its distance from a truth that it misses."""
    low, high, m = trials["low"].fillna(0), trials["high"].fillna(MOST_M), trials["m"]
    return high - low + MISS_COST * ((low - m).clip(lower=0) + (m - high).clip(lower=0))


def _share(held: float, count: float) -> str:
    return f"{held / count:.0%}" if count and not math.isnan(held) else ""


def _cells(rows: pd.DataFrame) -> Row:
    """A confident winner is wrong unless it is the truth itself."""
    return {
        "Series": len(rows),
        "m is covered": _share(rows["covered"].sum(), len(rows)),
        "Interval score": f"{interval_scores(rows).mean():.2f}",
        "Confident": int(rows["confident"].sum()),
        "Confident and wrong": int((rows["confident"] & rows["wrong_winner"].ne(0)).sum()),
        "Estimates": _share(rows["estimates_held"].sum(), rows["estimates"].sum()),
        "Limits alone": _share(rows["limits_held"].sum(), rows["limits"].sum()),
        "Response": _share(rows["response"].sum(), rows["response"].count()),
        "Forecast": _share(rows["forecast"].sum(), rows["forecast"].count()),
    }


def rates(trials: pd.DataFrame) -> pd.DataFrame:
    """A row for each kind of truth, for each length and damping, and for all."""
    kinds = (PLAIN, *KNOWN, *PAIRS, *UNKNOWN)
    groups = {f"`{x}`" + " *" * (x in UNKNOWN): trials[trials["kind"] == x] for x in kinds}
    groups |= {f"{count} samples": rows for count, rows in trials.groupby("samples")}
    groups |= {"Strongly damped": trials[trials["damping"] == "strong"], "All": trials}
    return pd.DataFrame({"The truth has": x, **_cells(rows)} for x, rows in groups.items())


def _power_rows(trials: pd.DataFrame) -> Iterator[Row]:
    exact = trials[trials["kind"] == PLAIN]
    for (m, samples), rows in exact.groupby(["m", "samples"]):
        rejected = rows["rejected"].fillna("")
        yield {
            "The truth": f"`{RIVALS[int(m)]}`",
            "Samples": samples,
            "Series": len(rows),
            "Its rival is ruled out": rate(rejected.str.contains(RIVALS[1 - int(m)])),
            "It is ruled out itself": rate(rows["truth_ruled_out"]),
        }


def power(trials: pd.DataFrame) -> pd.DataFrame:
    """How often each rival is ruled out where one of them is exactly true."""
    return pd.DataFrame(_power_rows(trials))


def summary(trials: pd.DataFrame) -> str:
    return "\n\n".join(table.to_string(index=False) for table in (rates(trials), power(trials)))
