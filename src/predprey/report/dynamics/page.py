"""The page on what models do."""

from collections.abc import Iterator

import pandas as pd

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


def _answer(study: StudyPage[Settings]) -> Iterator[str]:
    portraits = study.table("portrait_shares")
    if len(portraits):
        shares = (f"{number(x.stable, '%')} of “{x.title}”" for x in portraits.itertuples())
        yield f"A stable equilibrium covers {listed(shares)}."
        if neutral := [f"“{x}”" for x in portraits["title"][portraits["neutral"] > 0].unique()]:
            yield f"In {listed(neutral)} there are neutral cycles, which neither grow nor fade."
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
    for key, title, name, table in (
        ("portraits", "Stability", "", None),
        ("phase_planes", "Phase planes", "equilibria", _equilibria),
        ("sweeps", "Enrichment", "trends", _trends),
        ("trajectories", "Trajectories", "successions", _successions),
        ("depletion", "Prey depletion", "", None),
    ):
        if getattr(config, key):
            sections.append(
                Section(title, [study.picture(key), *([table(study.table(name))] if table else [])])
            )
    if config.outcome_maps:
        sections.append(Section("Whole individuals", _individuals(study)))
    sections += [
        *scorecard_section(study.table("scorecard")),
        Section("Models", [study.equations()]),
    ]
    answer = list(_answer(study)) or ["These are solutions of the equations, without noise."]
    return Page(answer, sections)
