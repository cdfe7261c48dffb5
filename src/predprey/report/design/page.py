"""The page that plans an experiment."""

from typing import Any

import pandas as pd

from predprey.report.design.figures import FACTOR_NAMES
from predprey.report.page import Page, Section, Table, interval_of, listed, number
from predprey.report.simulation_method import simulation_method
from predprey.report.study_page import StudyPage
from predprey.studies.design.settings import Settings


def _in_words(row: Any, config: Settings) -> str:
    cultures = "one culture" if row.cultures == 1 else f"each of {row.cultures} cultures"
    duration = (
        f"{row.duration_factor:g} times " * (row.duration_factor != 1) + "the standard duration"
        if config.duration == "auto"
        else f"{row.duration_factor * config.duration:g} {config.time_unit}"
    )
    start = ""
    if row.perturbation != "auto":
        start = f", started at {number(1 / row.perturbation)} times the equilibrium"
    return f"{row.samples} samples of {cultures} over {duration}{start}, fitted by {row.loss}"


def _answer(best: Any, chances: pd.DataFrame, study: StudyPage[Settings]) -> list[str]:
    config = study.config
    goal = f"right at least {100 * config.target:g}% of the time, by its lower confidence limit"
    noise = f"At observation CV {best.observation_cv:g} and process noise {best.process_noise:g}"
    sentence = (
        f"{noise}, the smallest design tried that is {goal}, is {_in_words(best, config)}."
        if best.meets_target
        else f"{noise}, no design tried is {goal}. The best is {_in_words(best, config)}."
    )
    own = chances[(chances["design"] == best.design) & (chances["loss"] == best.loss)]
    shares = (
        f"{interval_of(row, 'right', '%')} when {study.titles[row.true_model]} is true"
        for row in own.itertuples()
        if row.true_model in study.titles
    )
    advice = (
        "It was picked as the smallest of many, so its rate may be a little flattering."
        if best.meets_target
        else "It may well meet the target, but too few experiments were simulated to show that. "
        "Raise `replicates` in the config."
        if best.right >= config.target
        else "Add larger designs under `sweep` in the config."
    )
    return [
        sentence,
        f"It names the right model in {interval_of(best, 'right', '%')} of {best.series:,} "
        f"simulated experiments: in {listed(shares)}. {advice}",
    ]


def _designs(chances: pd.DataFrame) -> Table:
    overall = chances[chances["true_model"] == chances["true_model"].iloc[-1]]
    is_mixed = chances["loss"].nunique() > 1
    return Table(
        "Every design, with the baseline first. The gain is the paired difference from the "
        "baseline. An experiment left undecided by a failed fit counts as not right.",
        [*["Loss"] * is_mixed, *FACTOR_NAMES.values(), "Failed", "Right", "Gain"],
        [
            [*[row.loss] * is_mixed, *(getattr(row, name) for name in FACTOR_NAMES), row.undecided]
            + [interval_of(row, name, "%") for name in ("right", "gain")]
            for row in overall.itertuples()
        ],
    )


def build(study: StudyPage[Settings]) -> Page:
    chances, best = study.table("designs"), next(study.table("smallest_design").itertuples())
    standard = (
        f"The standard duration covers {study.config.oscillations} oscillations of each "
        "parameter set, or else five times its return time."
    )
    method = simulation_method(
        study, "under each design. Designs share their Brownian paths and observation errors."
    )
    sections = [
        Section("Naming the model", [study.picture("design_maps")]),
        Section("Precision", [study.picture("design_precision")]),
        Section("All designs", [_designs(chances)]),
        Section("Method", method + [standard] * (study.config.duration == "auto")),
    ]
    return Page(_answer(best, chances, study), sections)
