"""The stage that analyses one series, and the tables of its verdict."""

import contextlib
import math
from collections.abc import Sequence
from typing import Any

import numpy as np
import pandas as pd

from predprey.analysis.analyse import analyse
from predprey.analysis.beside_trials import beside_trials
from predprey.analysis.contest import Contest
from predprey.analysis.far_counts import far_table
from predprey.analysis.far_out import without_table
from predprey.analysis.jost1998.criteria import consensus
from predprey.analysis.options import Options
from predprey.analysis.question import Question
from predprey.analysis.verdict import Verdict
from predprey.analysis.wider import Interference
from predprey.inference import Mapper
from predprey.inference.fitted import Fitted
from predprey.inference.monte_carlo import binomial_interval
from predprey.inference.posterior import Chains
from predprey.inference.refit import Estimates
from predprey.models.mechanism import Mechanism
from predprey.reading.names import time_unit
from predprey.series.series import Case
from predprey.studies.data.curves import curve_tables
from predprey.studies.data.diagnostics import diagnostic_tables
from predprey.studies.data.manuscript import manuscript_tables
from predprey.studies.engine.by_value import StoredCase, StoredTable, WholeModel
from predprey.studies.engine.stage import Stage, Work

Row = dict[str, Any]
_INTERFERENCE = ("model", "parameter", "estimate", "low", "high")
FIELD_DAYS = 1000  # few cultures are kept so long
CALENDAR_YEARS = 1700, 2100
_DAYS = {"days": 1, "weeks": 7, "months": 30}
OPEN_DRAWS = 80  # for each mechanism, of which a plan takes those that last
_PICKS = [
    *("loss", "true_model", "winner", "simulations", "undecided"),
    *("share", "share_low", "share_high"),
]


def is_field_record(case: Case) -> bool:
    """Whether its times are years, so that nobody can repeat it."""
    unit, times = time_unit(case.names[0]), case.series.times
    if unit:
        return unit == "years" or bool(np.ptp(times) * _DAYS.get(unit, 0) > FIELD_DAYS)
    return CALENDAR_YEARS[0] <= times.min() and times.max() <= CALENDAR_YEARS[1]


def interference_columns(found: Interference | None) -> Row:
    found = found or Interference("", "", math.nan, math.nan, math.nan)
    columns = {f"interference_{name}": getattr(found, name) for name in _INTERFERENCE}
    return columns | {"tested_low": found.tested.low, "tested_high": found.tested.high}


def verdict_row(verdict: Verdict) -> Row:
    contest, question = verdict.contest, verdict.contest.question
    uncounted, undetermined = verdict.left_open()
    return {
        "times": len(contest.series.times),
        "loss": question.deciding_loss,
        **contest.ranking._asdict(),
        "simulations": question.options.simulations if len(question.listed) > 1 else 0,
        "p_value": verdict.confidence.p_value,
        "wrong_share": verdict.confidence.wrong_share,
        "confident": verdict.is_confident,
        "misfit": verdict.misfit.value,
        "doubt": verdict.doubt.value,
        "interaction_lead": verdict.checks["interaction_lead"].max(),
        "errors": contest.laws.errors,
        **interference_columns(verdict.interference),
        "uncounted": ", ".join(uncounted),
        "undetermined": " ".join(undetermined),
        "consensus": consensus(verdict.criteria) if len(verdict.criteria) else "",
        "unbounded_winner": verdict.without_bounds.winner,
        "unbounded_lead": verdict.without_bounds.lead,
        "provisional": verdict.is_provisional,
        "particle_lead": verdict.confirmation.lead,
        "process_errors": contest.laws.process_errors,
        "featured": verdict.featured,
        "is_field": is_field_record(question.case),
    }


def _checks(verdict: Verdict) -> pd.DataFrame:
    """With the particle filter's objective beside the fit's own, where it was run."""
    fits, estimates = verdict.contest.filtered, verdict.confirmation.estimates
    rows = [[x.objective, *estimates.get(name, (math.nan, math.nan))] for name, x in fits.items()]
    columns = ["objective", "particle_objective", "particle_error"]
    return verdict.checks.join(pd.DataFrame(rows, columns=columns))


def picks(simulations: pd.DataFrame, contestants: Sequence[str]) -> pd.DataFrame:
    """How often each model wins on the data simulated from each."""
    found = []
    for (loss, true), rows in simulations.groupby(["loss", "true_model"], sort=False):
        decided = rows["winner"].dropna()
        for name in contestants if len(decided) else ():
            share = binomial_interval(float((decided == name).mean()), len(decided))
            found.append([loss, true, name, len(rows), len(rows) - len(decided), *share])
    return pd.DataFrame(found, columns=_PICKS)


def _starts(fitted: Fitted) -> dict[str, float]:
    """Of the first run that has every species, as the smoother has them."""
    run = fitted.task.series.experiment.is_present.all(axis=1).argmax()
    return dict(
        zip(fitted.task.model.initial_names, np.exp(fitted.states[run].starts), strict=True)
    )


def _with_starts(draws: Sequence[Estimates], fitted: Fitted) -> pd.DataFrame:
    table = pd.DataFrame(draws)
    return table.assign(**{name: table.get(name, x) for name, x in _starts(fitted).items()})


def _draws(contest: Contest) -> pd.DataFrame:
    names = (name for name in contest.reported if name in contest.posteriors)
    parts = (
        _with_starts(contest.draws(name), contest.filtered[name]).assign(model=name)
        for name in names
    )
    return pd.concat([pd.DataFrame(columns=["model"]), *parts])


def _truths(chains: Chains, rng: np.random.Generator) -> pd.DataFrame:
    """Where a count is no species by itself, the start depends on the draw."""
    fitted, draws = chains.fitted, chains.drawn(OPEN_DRAWS, rng)
    if not fitted.task.model.observe:
        return _with_starts(draws, fitted)
    return pd.DataFrame([draw | _starts(fitted.at(draw)) for draw in draws])


def _open_truths(verdict: Verdict) -> pd.DataFrame:
    """Draws of the wider model, alone and with each mechanism that the data allow."""
    parts = [pd.DataFrame(columns=["model", "mechanism"])]
    for structure in verdict.structures.allowed:
        if tested := structure.tests.interval:
            chains, rng = tested.alternative.chains, verdict.contest.question.rng("truths")
            with contextlib.suppress(
                ValueError
            ):  # a fit too stiff to smooth is no truth to plan for
                parts.append(
                    _truths(chains, rng).assign(
                        model=chains.fitted.task.model.name, mechanism=structure.name
                    )
                )
    return pd.concat(parts)


def verdict_tables(verdict: Verdict) -> dict[str, pd.DataFrame]:
    question = verdict.contest.question
    return {
        "verdicts": pd.DataFrame([verdict_row(verdict)]),
        "fits": verdict.fits[verdict.fits["loss"].isin(question.options.losses)],
        "criteria": verdict.criteria,
        "checks": _checks(verdict),
        "resemblance": verdict.resemblance.table,
        "far_out": far_table(verdict.contest, verdict.resemblance.far_counts),
        "without_far_out": without_table(verdict.without_far_counts),
        "mechanisms": verdict.mechanisms.assign(time_unit=time_unit(question.case.names[0])),
        "special_cases": verdict.special_cases,
        "run_differences": verdict.run_differences,
        "draws": _draws(verdict.contest),
        "open_truths": _open_truths(verdict),
        "parameters": verdict.parameters,
        "simulations": verdict.simulations,
        "calibration": picks(verdict.simulations, verdict.contest.contestants),
    }


def analysis_tables(
    question: Question, each: Mapper, of_trials: pd.DataFrame | None = None
) -> dict[str, pd.DataFrame]:
    """Those of the verdict, and those of the figures."""
    verdict = analyse(question, each)
    tables = verdict_tables(verdict) | curve_tables(verdict.contest, each)
    tables |= manuscript_tables(verdict, each) | diagnostic_tables(verdict.contest, each)
    tables["beside_trials"] = beside_trials(verdict, of_trials, each)
    label = question.case.label
    return {name: table.assign(series=label)[["series", *table]] for name, table in tables.items()}


class CompareSeries(Stage, Options):
    case: StoredCase
    models: list[WholeModel]
    wider: WholeModel | None
    catalogue_models: list[str]
    seed: int
    tried_mechanisms: Sequence[Mechanism] = ()
    trial_profile: StoredTable | None = None

    @property
    def question(self) -> Question:
        options = Options.of(self)
        return Question(
            self.case,
            self.models,
            options,
            self.seed,
            self.wider,
            self.catalogue_models,
            self.tried_mechanisms,
        )

    def tables(self, each: Mapper) -> dict[str, pd.DataFrame]:
        return analysis_tables(self.question, each, self.trial_profile)

    def run(self, work: Work) -> None:
        work.write_tables(self.tables(work.each))
