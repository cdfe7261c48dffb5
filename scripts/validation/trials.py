"""Whether m's interval covers, and a true response stands, in feeding trials from a separate
simulator. It solves the depletion in closed form, or eats the prey one by one."""

import itertools
import math
from collections.abc import Iterator

import numpy as np
import pandas as pd
from scipy.special import wrightomega

from predprey.analysis.rehearsal import Rehearsal, rehearse, tally
from predprey.analysis.result import Result, TrialResult
from predprey.analysis.trials.question import TrialOptions, TrialQuestion
from predprey.report.page import interval
from predprey.series.trials import Trials
from predprey.studies.trials.study import models_for

SIMULATIONS = 39
TRUTHS = {0.0: "holling2", 0.5: "hassell_varley2", 1.0: "ratio_dependent"}
ERRORS = (
    *("binomial", "beta-binomial", "the rate varies", "eaten one by one"),
    *("Poisson", "Poisson, the rate varies"),
)
OFFERED, PREDATORS, REPLICATES = (5, 10, 20, 40, 80), (1, 2, 4, 8), (2, 4)
CORRELATION, RATE_CV = 0.1, 0.4


def _one_by_one(prey: int, rate: float, handling: float, rng: np.random.Generator) -> int:
    left = np.arange(prey, 0, -1)
    return int((rng.exponential((1 + handling * left) / (rate * left)).cumsum() < 1).sum())


def simulated(errors: str, m: float, rng: np.random.Generator) -> Trials:
    cells = [*itertools.product(OFFERED, PREDATORS)] * int(rng.choice(REPLICATES))
    prey, predators = np.transpose(cells)
    attack = math.exp(rng.uniform(math.log(0.1), math.log(0.5))) * (3 / predators) ** m
    handling = attack * math.exp(rng.uniform(math.log(0.05), math.log(0.3)))
    rate = attack * predators
    if "rate varies" in errors:
        rate = rate * rng.gamma(RATE_CV**-2, RATE_CV**2, len(prey))
    load = handling * prey
    share = 1 - wrightomega(np.log(load) + load - rate) / load
    if is_replaced := errors.startswith("Poisson"):
        eaten = rng.poisson(rate * prey / (1 + load))
    elif errors == "eaten one by one":
        eaten = np.array([_one_by_one(*x, rng) for x in zip(prey, rate, handling, strict=True)])
    else:
        total = 1 / CORRELATION - 1
        eaten = rng.binomial(
            prey, rng.beta(share * total, (1 - share) * total) if "beta" in errors else share
        )
    ones = [1.0] * len(prey)
    return Trials(
        prey.tolist(), predators.tolist(), ones, eaten.tolist(), [""] * len(prey), is_replaced
    )


def _fails(result: Result) -> dict[str, bool]:
    return {"fails": isinstance(result, TrialResult) and result.verdict.misses_pattern}


def _rehearsals(number: int) -> Iterator[Rehearsal]:
    """One set of trials, for a full analysis and then for a quick one."""
    turn, place = divmod(number, len(ERRORS))
    errors, m = ERRORS[place], [*TRUTHS][turn % len(TRUTHS)]
    trials = simulated(errors, m, np.random.default_rng([32, number]))
    models, wider = models_for(trials, [])
    for count in SIMULATIONS, 0:
        question = TrialQuestion(trials, models, TrialOptions(simulations=count), number, wider)
        yield Rehearsal({"errors": errors, "m": m}, question, TRUTHS[m], m, _fails)


def trial(number: int) -> dict[str, object]:
    full, quick = rehearse(_rehearsals, [number]).to_dict("records")
    return full | {f"{name}_quick": quick[name] for name in ("covered", "truth_ruled_out")}


def rates(table: pd.DataFrame) -> pd.DataFrame:
    def share(events: pd.Series) -> str:
        return interval(*tally(events), "%")

    groups = [*table.groupby("errors", sort=False), ("All", table)]
    return pd.DataFrame(
        {
            "Errors": errors,
            "Sets": len(rows),
            "m is covered": share(rows["covered"]),
            "The truth is ruled out": share(rows["truth_ruled_out"]),
            "Both under --quick": "{:.0%}, {:.0%}".format(*rows.filter(like="_quick").mean()),
            "Another fits best": f"{rows['wrong_winner'].mean():.0%}",
            "False warning of a pattern": f"{rows['fails'].mean():.0%}",
        }
        for errors, rows in groups
    )


def summary(table: pd.DataFrame) -> str:
    return rates(table).to_string(index=False)
