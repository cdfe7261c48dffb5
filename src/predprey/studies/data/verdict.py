"""The verdict on one series: the winner, its confidence, and what speaks against it."""

import math
from itertools import compress
from typing import Any

import pandas as pd

from predprey.inference.calibration import Confidence, judge_lead, leads
from predprey.inference.posterior import unscaled_names
from predprey.models.by_run import shared_name
from predprey.studies.data.contest import FILTER, Contest
from predprey.studies.data.misfit import misfit
from predprey.studies.data.wider import (
    Interference,
)

Tables = dict[str, pd.DataFrame]
Row = dict[str, Any]
INTERFERENCE = ("model", "parameter", "estimate", "low", "high")


def judge_contest(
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
    if not cases.loc[cases["wider_model"] == winner, "rejected"].all():
        return "simpler case stands"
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


def with_doubts(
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


def without_bounds(contest: Contest) -> Row:
    winner, lead = "", math.nan
    if contest.question.bounds and contest.is_fitted(contest.deciding_loss):
        ranked = contest.unbounded_aicc()[contest.contestants].sort_values(kind="stable")
        winner, lead = ranked.index[0], ranked.diff().shift(-1).iloc[0]
    return {"unbounded_winner": winner, "unbounded_lead": lead}
