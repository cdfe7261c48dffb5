"""The page on what models do."""

from collections.abc import Callable, Iterator

import pandas as pd

from predprey.dynamics.consistency import CRITERIA
from predprey.dynamics.properties import STATEMENTS
from predprey.report.dynamics.equation_figures import REGIONS
from predprey.report.page import Block, Page, Section, Table, listed, number
from predprey.report.scorecard import score_sentence, scorecard_section
from predprey.report.study_page import StudyPage
from predprey.studies.dynamics.settings import Settings


def _equilibria(table: pd.DataFrame) -> Table:
    return Table(
        "The positive equilibrium of each phase plane, and its dominant eigenvalue.",
        [
            "Case",
            "Prey",
            "Predator",
            "Re λ",
            "Im λ",
            "Kind",
            "Origin attracts",
            "Starts that lose both",
        ],
        [
            [
                row.title,
                *map(number, (row.prey, row.predator, row.eigenvalue, row.frequency)),
                list(REGIONS)[row.region - 1],
                "yes" if row.origin_attracts else "no",
                number(row.both_lost, "%"),
            ]
            for row in table.itertuples()
        ],
    )


def _trends(table: pd.DataFrame) -> Table:
    def stability(gain: float) -> str:
        return "more" if gain > 0 else "less" if gain < 0 else "the same" if gain == 0 else "n/a"

    return Table(
        "What a rise of 1% in each parameter does, at the case's own values: the change of each "
        "equilibrium in percent, and whether it becomes more or less stable.",
        ["Case", "Parameter", "First species", "Last species", "Stability"],
        [
            [
                x.title,
                x.parameter,
                number(x.prey_elasticity + 0),
                number(x.predator_elasticity + 0),
                stability(x.stability_gain),
            ]
            for x in table.itertuples()
        ],
    )


def _successions(table: pd.DataFrame) -> Table:
    return Table(
        "The first peaks and troughs, and the species that persist in a run 40 times as long.",
        ["Case", "Order of turns", "Persisting"],
        table[["title", "turns", "persisting"]].to_numpy().tolist(),
    )


def _chain_trends(table: pd.DataFrame) -> Table:
    return Table(
        "What each equilibrium does as the parameter rises, from the lowest level up.",
        ["Case", "Parameter", "Trends"],
        table[["title", "x_name", "trends"]].to_numpy().tolist(),
    )


def _examinations(table: pd.DataFrame) -> Table:
    checks = table.loc[:, "criterion_1":].replace("does not apply", "–")
    statements = "; ".join(f"{name}, {text}" for name, text in (CRITERIA | STATEMENTS).items())
    return Table(
        f"The criteria and properties of Kuang (2002): {statements}. A dash means that the model "
        "has nothing for one to be about. Each was searched for a counter-example.",
        ["Case", *CRITERIA, *STATEMENTS, "Identifiability"],
        pd.concat([table["title"], checks], axis=1).to_numpy().tolist(),
    )


def _counter_examples(table: pd.DataFrame) -> Table:
    return Table(
        "Where each failure shows.",
        ["Case", "Fails", "Counter-example"],
        [[x.title, x.check.replace("_", " "), x.counter_example] for x in table.itertuples()],
    )


def _rivals(table: pd.DataFrame) -> Table:
    return Table(
        "How close any parameters of a rival come to the model's per-capita rates, as a share of "
        "their size. With no gap, even perfect data cannot rule the rival out.",
        ["Case", "Rival", "Gap", "Distinguishable"],
        [
            [x.title, x.rival, number(x.gap, "%"), "yes" if x.is_distinguishable else "no"]
            for x in table.itertuples()
        ],
    )


def _weighted_summary(table: pd.DataFrame) -> Table:
    return Table(
        "The squared log residuals of the fit by cb1, over those of the fit by process.",
        ["Case", "Series", "Median", "In the figure"],
        [
            [x.title, x.series, number(x.median_ratio), number(x.shown_ratio)]
            for x in table.itertuples()
        ],
    )


def _expectation_gaps(table: pd.DataFrame) -> Table:
    return Table(
        "The root mean square distance of the mean path from two others, in logs.",
        ["Case", "Paths", "Without noise", "Best fit", "Standard error of the mean"],
        [
            [x.title, x.replicates, *map(number, (x.original_gap, x.fitted_gap, x.standard_error))]
            for x in table.itertuples()
        ],
    )


# By config key: its section's title, and what shows each of its tables.
_SECTIONS: dict[str, tuple[str, dict[str, Callable[[pd.DataFrame], Table]]]] = {
    "portraits": ("Stability", {}),
    "phase_planes": ("Phase planes", {"equilibria": _equilibria}),
    "isoclines": ("The predator's isocline", {}),
    "growth_curves": ("Growth without predators", {}),
    "sweeps": ("Enrichment", {"trends": _trends}),
    "food_chains": ("Food chains", {"chain_trends": _chain_trends}),
    "trajectories": ("Trajectories", {"successions": _successions}),
    "transitions": ("Possible successions", {}),
    "examinations": (
        "Consistency",
        {"examinations": _examinations, "counter_examples": _counter_examples},
    ),
    "rivals": ("Distinguishability", {"rivals": _rivals}),
    "weighted_fits": ("Weighted fits", {"weighted_summary": _weighted_summary}),
    "expectations": ("The mean of noisy paths", {"expectation_gaps": _expectation_gaps}),
    "depletion": ("Prey depletion", {}),
}


def _of_portraits(portraits: pd.DataFrame) -> Iterator[str]:
    shares = (f"{number(x.stable, '%')} of “{x.title}”" for x in portraits.itertuples())
    yield f"A stable equilibrium covers {listed(shares)}."
    if neutral := [f"“{x}”" for x in portraits["title"][portraits["neutral"] > 0].unique()]:
        yield f"In {listed(neutral)} there are neutral cycles, which neither grow nor fade."


def _of_maps(study: StudyPage[Settings]) -> Iterator[str]:
    for row in study.table("outcome_shares").itertuples():
        outcomes = row.coexistence, row.predator_extinction, row.dual_extinction
        yield (
            "With whole individuals, over all maps of {}, {} of runs end in coexistence, {} lose "
            "the predator, and {} lose the prey and so both."
        ).format(row.title, *(number(x, "%") for x in outcomes))
    for capped in filter(None, study.table("event_counts")["capped"]):
        yield (
            f"Warning: {capped:,} runs hit the cap of {study.config.max_events:,} events. "
            "They are left out, which understates coexistence. A cell with no other run is "
            "white. Raise max_events."
        )


def _answer(study: StudyPage[Settings]) -> Iterator[str]:
    if study.config.portraits:
        yield from _of_portraits(study.table("portrait_shares"))
    if study.config.outcome_maps:
        yield from _of_maps(study)
    if study.config.scorecard:
        yield from score_sentence(study.table("scorecard"))


def _individuals(study: StudyPage[Settings]) -> list[Block]:
    config, events = study.config, study.table("event_counts")["mean_events"].item()
    waiting = "an exponential waiting time" if config.waiting == "exponential" else "the mean wait"
    return [
        "Each event is the birth or starvation of one prey, its being eaten or removed, or the "
        f"death of one predator, after {waiting}. Eaten prey fill a cache that yields whole "
        f"predators. Each cell has {config.replicates} runs of up to {config.duration:g} "
        f"units of time. A run averages {events:,.0f} events. The titles "
        "give the prey and predators at the start.",
        *map(study.picture, ["outcomes", "outcomes_rgb", "enrichment"]),
    ]


def build(study: StudyPage[Settings]) -> Page:
    config, sections = study.config, []
    for key, (title, tables) in _SECTIONS.items():
        if getattr(config, key):
            blocks: list[Block] = [study.picture(key)] if key in study.captions else []
            blocks += [show(rows) for x, show in tables.items() if len(rows := study.table(x))]
            sections.append(Section(title, blocks))
    if config.outcome_maps:
        sections.append(Section("Whole individuals", _individuals(study)))
    if config.scorecard:
        sections += scorecard_section(study.table("scorecard"))
    sections.append(Section("Models", [study.equations()]))
    is_noisy = config.weighted_fits or config.expectations
    plain = f"These are solutions of the equations, {'with' if is_noisy else 'without'} noise."
    answer = list(_answer(study)) or [plain]
    return Page(answer, sections)
