"""The page that plans an experiment."""

from typing import Any

import pandas as pd

from predprey.report.design.figures import FACTOR_NAMES
from predprey.report.page import Page, Section, Table, interval_of, number
from predprey.report.simulation_method import simulation_method
from predprey.report.study_page import StudyPage
from predprey.studies.design.settings import Settings
from predprey.studies.design.summary import SURE, by_size, over_all_truths

_FOR_EXPONENT = (
    "Each experiment gets an interval of m that allows for the mechanisms, as in “predprey "
    "compare”, but by a shortcut that knows the true noises. A verdict is confident if that "
    "interval rules out every rival, or holds one and nothing nearer to another. It is right if "
    "the true m lies between the same rivals, or nearest to that one."
)
_FOR_WINNER = (
    "No wider model contains these, so the plan assumes that one of them is exactly true. A win is "
    "confident by the rule of “predprey compare”: the experiments under the other truths must "
    "seldom give the winner as large a lead."
)


def _in_words(row: Any, config: Settings) -> str:
    cultures = " of one culture" if row.cultures == 1 else f" of each of {row.cultures} cultures"
    if max([config.cultures, *config.sweep.get("cultures", [])]) == 1:
        cultures = ""  # it may be a record from the field
    duration = (
        (f"{row.duration_factor:g} times " if row.duration_factor != 1 else "")
        + "the standard duration"
        if config.duration == "auto"
        else f"{row.duration_factor * config.duration:g} {config.time_unit}"
    )
    start = ""
    if row.perturbation != "auto":
        start = f", started at {number(1 / row.perturbation)} times the equilibrium"
    controls = sum(bool(culture.without) for culture in config.protocol)
    control = f", with {controls} {'controls' if controls > 1 else 'control'}" if controls else ""
    loss = f", fitted by {row.loss}" if len(config.losses) > 1 else ""
    return f"{row.samples} samples{cultures} over {duration}{start}{control}{loss}"


def _answer(best: Any, overall: pd.DataFrame, study: StudyPage[Settings]) -> list[str]:
    config, designs = study.config, by_size(overall[overall["loss"] == best.loss])
    goal = f"a confident, right verdict in {100 * config.target:g}% of experiments"
    baseline = next(overall.itertuples())
    possible = [x for x in designs.itertuples() if x.confident_right_high >= config.target]
    if best.meets_target:
        first = f"The smallest design tried that clearly gives {goal} is {_in_words(best, config)}."
    else:
        first = f"No design tried clearly gives {goal}. The best is {_in_words(best, config)}."
    width = ""
    if "width" in overall:
        width = (
            f"The interval of m would typically be {interval_of(best, 'width')} wide, against "
            f"{interval_of(baseline, 'width')} for the baseline. "
        )
    sentences = [
        f"It gives one in {interval_of(best, SURE, '%')}, and a confident, wrong one in "
        f"{interval_of(best, 'confident_wrong', '%')}. {width}Brackets hold the Monte Carlo error "
        f"of {best.series:,} simulated experiments."
    ]
    if possible and (possible[0].design != best.design or not best.meets_target):
        sentences.append(
            f"Within that error, {_in_words(possible[0], config)} may reach the target, at "
            f"{interval_of(possible[0], SURE, '%')}. Raise `replicates` in the config to find out."
        )
    elif not best.meets_target:
        sentences.append(
            "Add larger designs under `sweep` in the config, or sweep observation_cv to see what "
            "more precise counts would give."
        )
    return [first, *sentences]


def _designs(overall: pd.DataFrame) -> Table:
    labels = {"loss": "Loss", **FACTOR_NAMES}
    labels = {name: title for name, title in labels.items() if overall[name].nunique() > 1}
    if overall["undecided"].any():
        labels["undecided"] = "Failed"
    shares = {SURE: "Confident and right", "confident_wrong": "Confident and wrong", "gain": "Gain"}
    widths = {"width": "Median width of m's interval"} if "width" in overall else {}
    return Table(
        "Every design, with the baseline first. The gain is the paired difference from the "
        "baseline. An experiment left undecided by a failed fit counts as not right.",
        [*labels.values(), *shares.values(), *widths.values()],
        [
            [getattr(row, name) for name in labels]
            + [interval_of(row, name, "%") for name in shares]
            + [interval_of(row, name) for name in widths]
            for row in overall.itertuples()
        ],
    )


def _by_truth(best: Any, chances: pd.DataFrame, study: StudyPage[Settings]) -> Table:
    own = chances[(chances["design"] == best.design) & (chances["loss"] == best.loss)]
    shares = {SURE: "Confident and right", "right": "The truth fits best"}
    if has_width := "width" in chances:
        shares |= {
            "right": "The nearer rival fits best",
            "covered": "The interval holds m",
            "needs_mechanism": "The models clearly lack something",
        }
    return Table(
        f"With {_in_words(best, study.config)}, under each truth.",
        ["Truth", "Experiments", *shares.values(), *(["Median width"] if has_width else [])],
        [
            [study.titles.get(row.true_model, "All"), row.series]
            + [interval_of(row, name, "%") for name in shares]
            + ([number(row.width)] if has_width else [])
            for row in own.itertuples()
        ],
    )


def build(study: StudyPage[Settings]) -> Page:
    chances, best = study.table("designs"), next(study.table("smallest_design").itertuples())
    overall, config = over_all_truths(chances), study.config
    method = simulation_method(
        study, "under each design. Designs share their Brownian paths and observation errors."
    )
    if config.duration == "auto":
        method.append(
            f"The standard duration covers {config.oscillations} oscillations of each parameter "
            "set, or else five times its return time."
        )
    if config.protocol:
        method.append(
            "The cultures follow the `protocol` in the config below, which repeats after each "
            "`duration`. Its controls come on top of a design's cultures."
        )
    if config.truth_weights:
        method.append(
            "The truths share the parameter sets by their `truth_weights`, so the number of sets "
            "above is their mean."
        )
    method.insert(0, _FOR_EXPONENT if "width" in chances else _FOR_WINNER)
    sections = [
        Section("The designs", [study.picture("design_maps"), _designs(overall)]),
        Section("Under each truth", [_by_truth(best, chances, study)]),
    ]
    if len(study.table("design_precision")):
        sections.append(Section("Precision", [study.picture("design_precision")]))
    return Page(_answer(best, overall, study), [*sections, Section("Method", method)])
