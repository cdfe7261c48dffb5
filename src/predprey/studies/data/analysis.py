"""The whole analysis of one series, as tables."""

import math
from collections.abc import Iterable, Iterator
from typing import Any

import numpy as np
import pandas as pd

from predprey.inference import criteria
from predprey.inference.adequacy import PATTERN_ALPHA, pattern_p_value, unlinked_aicc
from predprey.inference.calibration import Confidence, judge_lead, leads
from predprey.inference.monte_carlo import binomial_interval
from predprey.studies.data.contest import FILTER, Contest
from predprey.studies.data.curves import curve_tables, smoothed
from predprey.studies.data.question import Question
from predprey.studies.progress import Mapper
from predprey.studies.stage import Work

Tables = dict[str, pd.DataFrame]
Row = dict[str, Any]


def _parameters(contest: Contest) -> Iterator[Row]:
    for name, limits in contest.limits.items():
        estimates, meanings = contest.fits[name, FILTER].parameters, contest.models[name].meaning
        for parameter, own in limits.items():
            labels = {"model": name, "parameter": parameter, "meaning": meanings.get(parameter, "")}
            yield labels | {"estimate": estimates[parameter]} | own._asdict()


def _picks(simulated: pd.DataFrame, models: Iterable[str]) -> Iterator[Row]:
    for (loss, true), rows in simulated.groupby(["loss", "true_model"], sort=False):
        decided = rows["winner"].dropna()
        for name in models if len(decided) else ():
            share = binomial_interval(float((decided == name).mean()), len(decided))
            counts = {"simulations": len(rows), "undecided": len(rows) - len(decided)}
            yield {"loss": loss, "true_model": true, "winner": name} | counts | share.named("share")


def _misfit(contest: Contest, fits: pd.DataFrame, confidence: Confidence) -> str:
    """Why no model describes the data, or nothing if one does."""
    good = fits[fits["status"] == "ok"]
    filters = good[good["loss"] == FILTER]
    if good.empty:
        return "no fit succeeded"
    chances = [
        criteria.likelihood(
            criteria.error_function(x.ssq, criteria.PRUDENT_CV), x.residuals - x.unknowns
        )
        for x in good.itertuples()
    ]
    if max(chances) <= criteria.LEAST_LIKELIHOOD:
        return "every fit misses the counts by more than errors of 50% would explain"
    if len(filters) and filters["aicc"].min() > unlinked_aicc(contest.case.series):
        return "the counts show no more interaction than species that ignore each other would"
    errors = (np.vstack([x.errors for x in smoothed(contest, name)]) for name in filters["model"])
    if max(map(pattern_p_value, errors), default=1.0) < PATTERN_ALPHA:
        return "every model's prediction errors follow a pattern in time"
    if confidence.is_unlike_all:
        return "the models' fits differ in a way that no simulation from any of them showed"
    return ""


def _verdict(
    contest: Contest, fits: pd.DataFrame, simulated_fits: pd.DataFrame
) -> tuple[Row, pd.DataFrame]:
    """The verdict, and the winner's lead in each simulation."""
    loss, series = contest.deciding_loss, contest.case.series
    ranked = fits[fits["loss"] == loss].sort_values("aicc", kind="stable")
    winner, runner_up, lead = "", "", math.nan
    confidence = Confidence(math.nan, math.nan, False, False)
    simulated = pd.DataFrame(columns=["loss", "true_model", "simulation", "winner", "lead"])
    if contest.is_fitted(loss):
        (winner, runner_up), lead = ranked["model"].iloc[:2], ranked["aicc"].diff().iloc[1]
        if len(simulated_fits):
            simulated = leads(simulated_fits, ["loss", "true_model", "simulation"], winner)
            confidence = judge_lead(simulated[simulated["loss"] == loss], winner, lead)
    misfit = _misfit(contest, fits, confidence)
    return {
        "times": len(series.times),
        "loss": loss,
        "winner": winner,
        "runner_up": runner_up,
        "lead": lead,
        "simulations": contest.question.simulations,
        "p_value": confidence.p_value,
        "wrong_share": confidence.wrong_share,
        "confident": confidence.is_confident and not misfit,
        "misfit": misfit,
    }, simulated


def _without_bounds(contest: Contest) -> Row:
    winner, lead = "", math.nan
    if contest.question.bounds and contest.is_fitted(contest.deciding_loss):
        ranked = contest.unbounded_aicc().sort_values(kind="stable")
        winner, lead = ranked.index[0], ranked.diff().iloc[1]
    return {"unbounded_winner": winner, "unbounded_lead": lead}


def analyse(question: Question, each: Mapper) -> Tables:
    contest = Contest(question, each)
    contest.fit()
    fits = contest.fit_table()
    judged = criteria.apply_criteria(fits, contest.bootstrap())
    verdict, simulated = _verdict(contest, fits, contest.simulate())
    verdict["consensus"] = criteria.consensus(judged) if len(judged) else ""
    verdict |= _without_bounds(contest)
    picks = ["loss", "true_model", "winner", "simulations", "undecided", "share", "share_low"]
    tables = {
        "verdicts": pd.DataFrame([verdict]),
        "fits": fits[fits["loss"].isin(question.losses)],
        "criteria": judged,
        "parameters": pd.DataFrame(
            _parameters(contest),
            columns=["model", "parameter", "meaning", "estimate", "low", "high"],
        ),
        "simulations": simulated,
        "calibration": pd.DataFrame(
            _picks(simulated, contest.models), columns=[*picks, "share_high"]
        ),
        **curve_tables(contest),
    }
    return {
        name: x.assign(series=question.case.label)[["series", *x]] for name, x in tables.items()
    }


class CompareSeries(Question):
    def run(self, work: Work) -> None:
        work.write_tables(analyse(self, work.each))
