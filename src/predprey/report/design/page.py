"""The page that plans an experiment."""

from typing import Any

import pandas as pd

from predprey.report.design.figures import FACTOR_NAMES
from predprey.report.page import Page, Section, Table, interval_of, listed, number
from predprey.report.simulation_method import simulation_method
from predprey.report.study_page import StudyPage
from predprey.studies.design.settings import Settings
from predprey.studies.design.summary import SURE, by_size, goal_of, over_all_truths

_FOR_EXPONENT = (
    "Each experiment gets an interval of m that allows for the mechanisms, as in “predprey "
    "compare”, but by a shortcut that knows the true noises. A verdict is confident if that "
    "interval rules out every rival, or holds one and nothing nearer to another. It is right if "
    "the true m lies between the same rivals, or nearest to that one. Every truth has an equal "
    "share."
)


def _in_words(row: Any, config: Settings) -> str:
    cultures = "one culture" if row.cultures == 1 else f"each of {row.cultures} cultures"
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
    return f"{row.samples} samples of {cultures} over {duration}{start}{control}{loss}"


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


def _exponent_answer(best: Any, overall: pd.DataFrame, study: StudyPage[Settings]) -> list[str]:
    config, designs = study.config, by_size(overall[overall["loss"] == best.loss])
    goal = f"a confident, right verdict on m in {100 * config.target:g}% of experiments"
    baseline = next(overall.itertuples())
    possible = [x for x in designs.itertuples() if x.confident_right_high >= config.target]
    if best.meets_target:
        first = f"The smallest design tried that clearly gives {goal} is {_in_words(best, config)}."
    else:
        first = f"No design tried clearly gives {goal}. The best is {_in_words(best, config)}."
    sentences = [
        f"It gives one in {interval_of(best, SURE, '%')}, and a confident, wrong one in "
        f"{interval_of(best, 'confident_wrong', '%')}. The interval of m would typically be "
        f"{interval_of(best, 'width')} wide, against {interval_of(baseline, 'width')} for the "
        f"baseline. Brackets hold the Monte Carlo error of {best.series:,} simulated experiments."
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
    is_mixed = overall["loss"].nunique() > 1
    shares = {"right": "Right"}
    if has_width := goal_of(overall) == SURE:
        shares = {SURE: "Confident and right", "confident_wrong": "Confident and wrong"}
    factors = {x: y for x, y in FACTOR_NAMES.items() if not has_width or overall[x].nunique() > 1}
    return Table(
        "Every design, with the baseline first. The gain is the paired difference from the "
        "baseline. An experiment left undecided by a failed fit counts as not right.",
        [
            *(
                *(["Loss"] if is_mixed else []),
                *factors.values(),
                "Failed",
                *shares.values(),
                "Gain",
            ),
            *(["Median width of m's interval"] if has_width else []),
        ],
        [
            [
                *([row.loss] if is_mixed else []),
                *(getattr(row, name) for name in factors),
                row.undecided,
            ]
            + [interval_of(row, name, "%") for name in (*shares, "gain")]
            + ([interval_of(row, "width")] if has_width else [])
            for row in overall.itertuples()
        ],
    )


def _by_truth(best: Any, chances: pd.DataFrame, study: StudyPage[Settings]) -> Table:
    own = chances[(chances["design"] == best.design) & (chances["loss"] == best.loss)]
    shares = SURE, "covered", "needs_mechanism", "right"
    return Table(
        f"With {_in_words(best, study.config)}, under each truth.",
        [
            *(
                "Truth",
                "Experiments",
                "Median width",
                "Confident and right",
                "The interval holds m",
            ),
            *("The models clearly lack something", "The nearer rival fits best"),
        ],
        [
            [study.titles.get(row.true_model, "All"), row.series, number(row.width)]
            + [interval_of(row, name, "%") for name in shares]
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
    sections = [Section("The designs", [study.picture("design_maps"), _designs(overall)])]
    if is_for_exponent := goal_of(chances) == SURE:
        sections.append(Section("Under each truth", [_by_truth(best, chances, study)]))
        method.insert(0, _FOR_EXPONENT)
    if len(study.table("design_precision")):
        sections.append(Section("Precision", [study.picture("design_precision")]))
    answer = (
        _exponent_answer(best, overall, study) if is_for_exponent else _answer(best, chances, study)
    )
    return Page(answer, [*sections, Section("Method", method)])
