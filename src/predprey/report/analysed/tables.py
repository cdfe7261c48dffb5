"""The parts of tables that the reports on series and on trials share."""

import math
from collections.abc import Iterable, Sequence
from typing import TypeVar

from predprey.analysis.result.rows import CalibrationRow, FitRow, RunDifferenceRow, SpecialCaseRow
from predprey.analysis.result.series_rows import SeriesFitRow
from predprey.report.page import Table, interval, number
from predprey.report.style import Titles

AnyFit = TypeVar("AnyFit", bound=FitRow)


def p_and_source(test: SpecialCaseRow | RunDifferenceRow) -> tuple[str, str]:
    source = f"{test.simulations:,} simulations" if test.simulations else "an approximation"
    return number(test.p_value), source


def fit_remark(fit: FitRow) -> str:
    """Why a fit failed, whether it is an alias, and which estimates rest on a bound."""
    remarks = [fit.reason]
    if isinstance(fit, SeriesFitRow) and fit.aliased:
        remarks.append("cycles between samples: distrust it")
    held = {"on your bound": fit.held_by_user, "at the edge of the search": fit.held_by_search}
    remarks += [f"{where}: {', '.join(names)}" for where, names in held.items() if names]
    return "; ".join(filter(None, remarks))


def ranked(fits: Iterable[AnyFit]) -> list[tuple[AnyFit, float]]:
    """By loss and then by AICc, each with its distance from the best fit by that loss."""
    ordered = sorted(fits, key=lambda fit: (fit.loss, math.isnan(fit.aicc), fit.aicc))
    best = {fit.loss: fit.aicc for fit in reversed(ordered)}
    return [(fit, fit.aicc - best[fit.loss]) for fit in ordered]


def one_decimal(value: float) -> str:
    return "n/a" if math.isnan(value) else f"{value:.1f}".replace("-", "\N{MINUS SIGN}")


def calibration(shares: Sequence[CalibrationRow], titles: Titles) -> Table:
    by_truth = dict[tuple[str, str], list[CalibrationRow]]()
    for row in shares:
        by_truth.setdefault((row.loss, row.true_model), []).append(row)
    winners = dict.fromkeys(row.winner for row in shares)
    return Table(
        "How often each model is picked when the data come from each, with 95% intervals.",
        [
            "Loss",
            "Simulated from",
            "Simulations",
            "Failed",
            *(f"{titles[x]} picked" for x in winners),
        ],
        [
            [loss, titles[true_model], rows[0].simulations, rows[0].undecided]
            + [interval(row.share, row.share_low, row.share_high, "%") for row in rows]
            for (loss, true_model), rows in by_truth.items()
        ],
    )
