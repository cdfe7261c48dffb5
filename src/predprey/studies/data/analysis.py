"""The whole analysis of one series, as tables."""

from collections.abc import Iterable, Iterator

import numpy as np
import pandas as pd

from predprey.analysis.jost1998 import criteria
from predprey.inference.monte_carlo import binomial_interval
from predprey.inference.profile import Limits
from predprey.models.by_run import shared_name
from predprey.studies.data.contest import FILTER, Contest
from predprey.studies.data.curves import curve_tables
from predprey.studies.data.misfit import checks
from predprey.studies.data.question import Question
from predprey.studies.data.run_differences import run_differences
from predprey.studies.data.verdict import Row, Tables, judge_contest, with_doubts, without_bounds
from predprey.studies.data.wider import (
    interference,
    needed_wider_models,
    special_cases,
)
from predprey.studies.engine.progress import Mapper
from predprey.studies.engine.stage import Work


def _parameters(contest: Contest) -> Iterator[Row]:
    for name in filter(contest.limits.__contains__, contest.all_models):
        estimates = contest.fits[name, FILTER].parameters
        meanings = contest.all_models[name].meaning
        for parameter, own in contest.limits[name].items():
            labels = {
                "model": name,
                "parameter": parameter,
                "meaning": meanings.get(shared_name(parameter), ""),
            }
            yield labels | {"estimate": estimates[parameter]} | own._asdict()


def _picks(simulated: pd.DataFrame, models: Iterable[str]) -> Iterator[Row]:
    for (loss, true), rows in simulated.groupby(["loss", "true_model"], sort=False):
        decided = rows["winner"].dropna()
        for name in models if len(decided) else ():
            share = binomial_interval(float((decided == name).mean()), len(decided))
            counts = {"simulations": len(rows), "undecided": len(rows) - len(decided)}
            yield {"loss": loss, "true_model": true, "winner": name} | counts | share.named("share")


def _draws(contest: Contest) -> pd.DataFrame:
    """With the start of the first run that has every species, as the smoother has it."""
    run, parts = contest.series.is_present.all(axis=1).argmax(), [pd.DataFrame(columns=["model"])]
    for name in filter(contest.draws.__contains__, contest.models):
        names, logs = contest.models[name].initial_names, contest.replicas[name].states[run].starts
        starts = dict(zip(names, np.exp(logs), strict=True))
        own = pd.DataFrame(contest.draws[name])
        parts.append(
            own.assign(model=name, **{x: own.get(x, start) for x, start in starts.items()})
        )
    return pd.concat(parts)


def judge_series(question: Question, each: Mapper) -> tuple[Contest, Tables]:
    """All tables but those of the figures."""
    contest = Contest(question, each)
    contest.fit()
    if needed := needed_wider_models(contest):
        contest.find_limits(needed)
    found = interference(contest)
    if found and found.model in contest.limits:
        contest.limits[found.model][found.parameter] = Limits(found.low, found.high)
    fits = contest.fit_table()
    judged = criteria.apply_criteria(fits, contest.bootstrap())
    verdict, confidence, simulated = judge_contest(contest, fits, contest.simulate())
    tests = {
        "checks": checks(contest),
        "special_cases": special_cases(contest),  # anew, since finding limits can better a fit
        "run_differences": run_differences(contest, verdict["winner"]),
    }
    verdict |= with_doubts(contest, verdict["winner"], confidence, tests, found)
    verdict["consensus"] = criteria.consensus(judged) if len(judged) else ""
    verdict |= without_bounds(contest)
    picks = ["loss", "true_model", "winner", "simulations", "undecided", "share", "share_low"]
    tables = {
        "verdicts": pd.DataFrame([verdict]),
        "fits": fits[fits["loss"].isin(question.losses)],
        "criteria": judged,
        **tests,
        "draws": _draws(contest),
        "parameters": pd.DataFrame(
            _parameters(contest),
            columns=["model", "parameter", "meaning", "estimate", "low", "high"],
        ),
        "simulations": simulated,
        "calibration": pd.DataFrame(
            _picks(simulated, contest.contestants), columns=[*picks, "share_high"]
        ),
    }
    return contest, tables


class CompareSeries(Question):
    def run(self, work: Work) -> None:
        contest, tables = judge_series(self, work.each)
        tables |= curve_tables(contest)
        label = self.case.label
        work.write_tables(
            {name: x.assign(series=label)[["series", *x]] for name, x in tables.items()}
        )
