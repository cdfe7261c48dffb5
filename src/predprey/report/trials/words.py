"""The verdict on feeding trials, in plain sentences, and result.json."""

from collections.abc import Iterator, Sequence
from typing import Any

import pandas as pd

from predprey.analysis.outcomes import Doubt
from predprey.analysis.trials.question import TrialOptions
from predprey.fitting.trials.scatter import NO_SCATTER
from predprey.inference import ALPHA
from predprey.inference.predictive import FEATURE_ALPHA
from predprey.models.arena import BACKGROUND_GROWTH, BACKGROUND_LOSS
from predprey.models.by_run import shared_name
from predprey.report.data.bound_words import names_in
from predprey.report.data.estimate_words import cautions, conflicts
from predprey.report.data.experiment_words import by_run_sentences, p_in_words
from predprey.report.data.far_out_words import far_out_overview, without_far_out
from predprey.report.data.summary import MOST_WARNINGS, Tables, by_series, records, verdict_facts
from predprey.report.data.words import (
    PROVISIONAL,
    WITHOUT_QUICK,
    interference_in_words,
    rejected_models,
)
from predprey.report.page import listed, number
from predprey.report.style import Titles
from predprey.series.remarks import Remark
from predprey.studies.engine.tables import FORMAT_VERSION
from predprey.version import VERSION

NOTABLE_DISPERSION = 1.5  # at which plain intervals are a fifth too narrow
_LONE = {"offered": "{:g} prey", "predators": "{:g} predators", "duration": "a duration of {:g}"}


def _responses(names: Sequence[str], titles: Titles) -> str:
    return f"the {listed(titles[name] for name in names)} response{'s' * (len(names) > 1)}"


def _form(verdict: Any, own: Tables, titles: Titles) -> Iterator[str]:
    tested, best = own["special_cases"], _responses([verdict.winner], titles)
    rejected = rejected_models(tested)
    standing = [name for name in tested["model"] if name not in (*rejected, verdict.winner)]
    if verdict.featured != verdict.winner:
        yield f"Your trials rule out {_responses(rejected, titles)}."
        yield f"Use the estimates of {_responses([verdict.featured], titles)}."
        return
    if not verdict.runner_up:
        yield f"Only {best} was fitted, so nothing shows that it is the right one."
    elif verdict.confident:
        yield f"Your trials support {best} over the others, with 95% confidence."
    elif standing:
        verb = "are" if len(standing) > 1 else "is"
        yield (
            f"Your trials are fitted best by {best}, but {_responses(standing, titles)} {verb} not "
            "ruled out."
        )
    else:
        yield f"Your trials are fitted best by {best}, by {verdict.lead:.1f} in AICc."
    if rejected:
        yield f"They rule out {_responses(rejected, titles)}."


def _interference(verdict: Any, own: Tables, titles: Titles) -> Iterator[str]:
    if verdict.predator_levels == 1:
        yield "Interference cannot be measured, since every trial has the same number of predators."
    elif verdict.interference_model:
        places = own["profile"].loc[own["profile"]["is_place"].eq(True), "value"].tolist()
        finding = (
            "The predators interfere"
            if verdict.tested_low > 0
            else "They show no clear interference"
        )
        scale = ", where 0 is none and 1 is ratio dependence" * (places == [0, 1])
        yield (
            f"{finding}: in {_responses([verdict.interference_model], titles)}, "
            f"{interference_in_words(verdict)}{scale}."
        )
    if pd.notna(verdict.estimate_if_sigmoid):
        yield (
            f"With a sigmoid response, which fits better, {verdict.interference_parameter} is "
            f"{verdict.estimate_if_sigmoid:.2f}. The interval allows for both."
        )


def _cautions(verdict: Any, own: Tables, options: TrialOptions) -> Iterator[str]:
    plain = "Poisson" if verdict.replaced or verdict.can_multiply else "binomial"
    if verdict.dispersion > NOTABLE_DISPERSION:
        times = f"The counts vary {verdict.dispersion:.1f} times as much as {plain} ones"
        if verdict.scatter != NO_SCATTER:
            yield f"{times}, and the intervals allow for that."
        elif options.scatter == NO_SCATTER:
            yield (
                f"Warning: {times[0].lower()}{times[1:]}, so these intervals and tests are too "
                "sure. Drop --scatter none."
            )
    if verdict.pattern_p_value <= FEATURE_ALPHA:
        yield (
            "Warning: the best response misses a pattern in the counts "
            f"({p_in_words(verdict.pattern_p_value)}), so take its estimates as rough. Look at the "
            "residuals, and at whether the trials differ in something else, such as the day "
            "(--group)."
        )
    if verdict.prey_levels == 1:
        yield (
            "Every trial offers the same number of prey, which says little of the response's "
            "shape, and so of the size of any interference. Offer several numbers."
        )
    if held := names_in(
        " ".join(own["fits"].loc[own["fits"]["model"] == verdict.featured, "on_given_bound"])
    ):
        yield f"Caution: your bounds hold {listed(held)}."
    parameters, estimates = (
        own[name][own[name]["model"] == verdict.featured] for name in ("parameters", "estimates")
    )
    yield from conflicts(parameters)
    yield from cautions(parameters, estimates, options.simulations > 0)
    if verdict.provisional:
        yield PROVISIONAL


def _far_out(table: pd.DataFrame) -> Iterator[str]:
    for row in table.itertuples():
        eaten = f"{row.eaten:g} of {row.offered:g} prey were eaten"
        expected = f"the other trials lead one to expect {number(round(row.expected, 1))}"
        if row.eaten < 0:
            eaten = f"{row.offered:g} prey became {row.offered - row.eaten:g}"
            expected = f"the other trials lead one to expect {row.offered - row.expected:.0f}"
        findings = [f"{eaten}, where {expected}"] if row.p_value <= ALPHA else []
        if row.lone:
            lone = _LONE[row.lone].format(getattr(row, row.lone))
            findings.insert(0, f"no other trial has {lone}")
        yield f"Check row {row.row}: {', and '.join(findings)}."


def _background(verdict: Any, own: Tables) -> Iterator[str]:
    names = own["parameters"].query("model == @verdict.featured")["parameter"].map(shared_name)
    for name, fate in (BACKGROUND_LOSS, "vanish"), (BACKGROUND_GROWTH, "multiply"):
        if verdict.controls and names.eq(name).any():
            yield f"The prey {fate} in the controls too, which the fit allows for with {name}."


def verdict_text(own: Tables, options: TrialOptions, titles: Titles) -> str:
    verdict = next(own["verdicts"].itertuples())
    findings = [
        *_form(verdict, own, titles),
        *_interference(verdict, own, titles),
        *by_run_sentences(own["run_differences"], "treatments"),
        *_background(verdict, own),
    ]
    far_out = [*_far_out(own["far_out"]), *without_far_out(own, titles, "response")]
    return " ".join([*findings, *far_out, *_cautions(verdict, own, options)])


def _overview(tables: Tables, titles: Titles) -> str:
    verdicts = tables["verdicts"]
    wins = (
        f"{titles[name]} in {count}" for name, count in verdicts["winner"].value_counts().items()
    )
    measured = verdicts[verdicts["interference_model"] != ""]
    sentences = [f"Of {len(verdicts)} sets of trials, the best response is {listed(wins)}."]
    if unsure := (~verdicts["confident"]).sum():
        sentences.append(f"For {unsure} of them that is not sure, and the report says why.")
    sentences.append("Each was analysed alone. --by-run tests whether treatments differ.")
    if len(measured):
        count = (measured["tested_low"] > 0).sum()
        sentences.append(
            f"The predators clearly interfere in {count} of the {len(measured)} that can show it."
        )
    if failing := (verdicts["doubt"] == Doubt.FAILS_CHECKS).sum():
        sentences.append(f"In {failing}, the best response misses a pattern in the counts.")
    sentences += far_out_overview(tables)
    if verdicts["provisional"].any():
        sentences.append(f"These verdicts are provisional: {WITHOUT_QUICK}")
    return " ".join(sentences)


def summarise(
    tables: Tables, options: TrialOptions, titles: Titles, remarks: Sequence[Remark]
) -> dict[str, Any]:
    """The content of result.json."""
    entries = [
        verdict_facts(own, verdict_text(own, options, titles))
        | {
            x: records(own[x].drop(columns="series"))
            for x in ("calibration", "parameters", "run_differences", "far_out")
        }
        for own in by_series(tables).values()
    ]
    answer = entries[0]["verdict"] if len(entries) == 1 else _overview(tables, titles)
    return {
        "format_version": FORMAT_VERSION,
        "version": VERSION,
        "summary": [answer, *[str(x) for x in remarks if x.is_warning][:MOST_WARNINGS]],
        "remarks": [*map(str, remarks)],
        "series": entries,
    }
