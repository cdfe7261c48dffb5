"""The whole analysis of one series, as tables."""

import math
from collections.abc import Iterable, Iterator
from itertools import compress
from typing import Any

import numpy as np
import pandas as pd

from predprey.inference import criteria
from predprey.inference.calibration import Confidence, judge_lead, leads
from predprey.inference.monte_carlo import binomial_interval
from predprey.inference.posterior import unscaled_names
from predprey.inference.profile import Limits
from predprey.models.by_run import shared_name
from predprey.studies.data.contest import FILTER, Contest
from predprey.studies.data.curves import curve_tables
from predprey.studies.data.misfit import checks, misfit
from predprey.studies.data.question import Question
from predprey.studies.data.run_differences import run_differences
from predprey.studies.data.wider import (
    Interference,
    interference,
    needed_wider_models,
    special_cases,
)
from predprey.studies.progress import Mapper
from predprey.studies.stage import Work

Tables = dict[str, pd.DataFrame]
Row = dict[str, Any]
INTERFERENCE = ("model", "parameter", "estimate", "low", "high")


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


def _judged(
    contest: Contest, fits: pd.DataFrame, simulated_fits: pd.DataFrame
) -> tuple[Row, Confidence, pd.DataFrame]:
    """The contest among the listed models, and the winner's lead in each simulation."""
    loss = contest.deciding_loss
    ranked = fits[(fits["loss"] == loss) & fits["model"].isin(contest.contestants)]
    ranked = ranked.sort_values("aicc", kind="stable")
    winner, runner_up, lead = "", "", math.nan
    confidence = Confidence(math.nan, math.nan, False, False)
    simulated = pd.DataFrame(columns=["loss", "true_model", "simulation", "winner", "lead"])
    if contest.is_fitted(loss):
        winner, runner_up = [*ranked["model"], ""][:2]
        lead = ranked["aicc"].diff().iloc[1] if runner_up else math.nan
        if len(simulated_fits):
            simulated = leads(simulated_fits, ["loss", "true_model", "simulation"], winner)
            confidence = judge_lead(simulated[simulated["loss"] == loss], winner, lead)
    facts = {
        "times": len(contest.series.times),
        "loss": loss,
        "winner": winner,
        "runner_up": runner_up,
        "lead": lead,
        "simulations": contest.question.simulations,
        "p_value": confidence.p_value,
        "wrong_share": confidence.wrong_share,
    }
    return facts, confidence, simulated


def _doubt(contest: Contest, winner: str, tests: Tables, found: Interference | None) -> str:
    """What forbids confidence in the winner, however clear its lead over the rivals."""
    differences, cases = tests["run_differences"], tests["special_cases"]
    if (differences["differs"].eq(True) & differences["is_by_run"].eq(False)).any():
        return "runs differ"
    if cases.loc[cases["model"] == winner, "rejected"].any():
        return "rejected"
    if tests["checks"]["interaction_lead"].max() < 0:
        return "no interaction"
    if any(wide in contest.contestants and narrow == winner for wide, narrow in contest.links):
        return "special case"
    if found and contest.bridge and winner in contest.bridge.places.keys() - found.nearest:
        return "halfway"
    return ""


def _uncounted(contest: Contest, winner: str) -> Row:
    """The species without any count, and the winner's parameters that this leaves open."""
    if not winner or not (unscaled := unscaled_names(contest.tasks[winner, FILTER])):
        return {"uncounted": "", "undetermined": ""}
    species = compress(contest.case.names[1:], contest.series.is_never_counted)
    names = {shared_name(name) for name in unscaled}
    return {
        "uncounted": ", ".join(species),
        "undetermined": " ".join(x for x in contest.all_models[winner].parameters if x in names),
    }


def _verdict(
    contest: Contest, winner: str, confidence: Confidence, tests: Tables, found: Interference | None
) -> Row:
    reason, doubt = misfit(contest, tests["checks"]), _doubt(contest, winner, tests, found)
    if confidence.is_unlike_all and not found and not reason:
        reason = "the models' fits differ in a way that no simulation from any of them showed"
    wider = found or Interference("", "", math.nan, math.nan, math.nan)
    return {
        "confident": confidence.is_confident and not reason and not doubt,
        "misfit": reason,
        "doubt": doubt,
        "interaction_lead": tests["checks"]["interaction_lead"].max(),
        "errors": contest.errors,
        **{f"interference_{name}": getattr(wider, name) for name in INTERFERENCE},
        **_uncounted(contest, winner),
    }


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


def _without_bounds(contest: Contest) -> Row:
    winner, lead = "", math.nan
    if contest.question.bounds and contest.is_fitted(contest.deciding_loss):
        ranked = contest.unbounded_aicc()[contest.contestants].sort_values(kind="stable")
        winner, lead = ranked.index[0], ranked.diff().shift(-1).iloc[0]
    return {"unbounded_winner": winner, "unbounded_lead": lead}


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
    verdict, confidence, simulated = _judged(contest, fits, contest.simulate())
    tests = {
        "checks": checks(contest),
        "special_cases": special_cases(contest),
        "run_differences": run_differences(contest, verdict["winner"]),
    }
    verdict |= _verdict(contest, verdict["winner"], confidence, tests, found)
    verdict["consensus"] = criteria.consensus(judged) if len(judged) else ""
    verdict |= _without_bounds(contest)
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
