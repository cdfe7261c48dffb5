"""The tables behind a manuscript's figures, its table of estimates and its methods."""

import pandas as pd

from predprey.analysis.treatments import Treatment, treatments_of
from predprey.analysis.verdict import Verdict
from predprey.inference import Mapper
from predprey.inference.calibration import LEAST_LEAD
from predprey.inference.drawn import Drawn
from predprey.inference.posterior import Chains
from predprey.inference.tested_interval import TestedInterval
from predprey.models.special_cases import declared_places
from predprey.series.series import Case
from predprey.studies.data.estimates import estimate_table
from predprey.studies.data.response_curves import phase_table, response_table

PROFILE_COLUMNS = [
    "model",
    "parameter",
    "value",
    "gain",
    "critical",
    "low",
    "high",
    "own_low",
    "own_high",
    "is_place",
]


def profile_table(
    tested: TestedInterval | None, level: float | None, limits: tuple[float, ...] = ()
) -> pd.DataFrame:
    """`limits` are those to shade, if not the test's own. A special case lies at each place."""
    if not tested:
        return pd.DataFrame(columns=PROFILE_COLUMNS)
    model, (low, high) = tested.best.task.model, limits or tested.limits(level)
    curve = tested.curve(level, [low, high])
    curve["own_low"], curve["own_high"] = tested.limits(level)
    curve["is_place"] = curve["value"].isin(declared_places(model, tested.name))
    return curve.assign(model=model.name, parameter=tested.name, low=low, high=high)[
        PROFILE_COLUMNS
    ]


def _doubted(verdict: Verdict) -> dict[str, list[Chains]]:
    """Where the verdict is open, the winner's response alone would look surer than it is. The wider
    model's has a band for the whole doubt, and without one the rival's stands beside it."""
    contest, tested = verdict.contest, verdict.structures.plain.tests.interval
    ranking = contest.ranking
    is_clear = verdict.is_confident or (
        verdict.simulations.empty and not verdict.doubt and ranking.lead >= LEAST_LEAD
    )
    if is_clear or not ranking.runner_up or verdict.featured != ranking.winner:
        return {}
    if tested:
        return {tested.best.task.model.name: [tested.alternative.chains]}
    return {ranking.runner_up: []} if ranking.runner_up in contest.posteriors else {}


def _experiment_facts(case: Case) -> pd.DataFrame:
    series = case.series
    done = series.experiment
    facts = {
        "runs": len(case.runs),
        "controls": int((~done.is_present.all(axis=1)).sum()),
        "times": len(series.times),
        "counts": int(pd.notna(series.counts).sum()),
        "zeros_left_out": int(((series.as_recorded == 0) & pd.isna(series.counts)).sum()),
        "removals": int((done.removal > 0).sum()),
        "additions": sum(int((amounts > 0).sum()) for amounts in done.added.values()),
        "time_name": case.names[0],
        "species": " and ".join(case.names[1:]),
    }
    return pd.DataFrame([facts])


def manuscript_tables(verdict: Verdict, each: Mapper) -> dict[str, pd.DataFrame]:
    contest, doubted = verdict.contest, _doubted(verdict)
    question, case, level = contest.question, contest.question.case, contest.question.options.level
    chains = doubted | {
        name: [x.around(contest.filtered[name]).chains, *x.distant]
        for name, x in contest.posteriors.items()
    }
    treatments: dict[str, list[Treatment]] = {}
    drawn: dict[str, Drawn] = {}
    for name, own in chains.items():
        allowed = contest.posteriors[name].allowed if name in contest.posteriors else None
        drawn[name] = Drawn.of(own, allowed, level, question.rng("derived", name))
        treatments[name] = treatments_of(own[0].fitted, drawn[name], case.runs)
    shown = [
        x for name in dict.fromkeys([verdict.featured, *doubted]) for x in treatments.get(name, [])
    ]
    found, tested = verdict.interference, verdict.structures.plain.tests.interval
    steps = {
        "profile": lambda: profile_table(tested, level, (found.low, found.high) if found else ()),
        "estimates": lambda: estimate_table(verdict, drawn, treatments),
        "response": lambda: response_table(shown, case),
        "phase_plane": lambda: phase_table(treatments.get(verdict.featured, []), case),
        "experiment": lambda: _experiment_facts(
            Case(case.label, contest.series, case.names, case.runs)
        ),
    }
    return dict(zip(steps, each(lambda step: step(), [*steps.values()], "Deriving"), strict=True))
