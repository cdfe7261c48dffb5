"""The page on what models do."""

from collections.abc import Iterator

import pandas as pd

from predprey.report.dynamics.equation_figures import REGIONS
from predprey.report.page import Block, Page, Section, Table, listed, number
from predprey.report.study_page import StudyPage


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


def _answer(study: StudyPage) -> Iterator[str]:
    portraits, outcomes = study.table("portraits"), study.table("outcomes")
    if len(portraits):
        groups = portraits.assign(stable=portraits["eigenvalue"] < 0).groupby(["case", "title"])
        shares = (
            f"{number(x, '%')} of “{title}”" for (_, title), x in groups["stable"].mean().items()
        )
        yield f"A stable equilibrium covers {listed(shares)}."
        if neutral := [f"“{x}”" for x in portraits["title"][portraits["eigenvalue"] == 0].unique()]:
            yield f"In {listed(neutral)} there are neutral cycles, which neither grow nor fade."
    for (_, title), rows in outcomes.groupby(["case", "title"]) if len(outcomes) else ():
        share = rows[["coexistence", "predator_extinction", "dual_extinction"]].mean()
        yield (
            "With whole individuals, over all maps of {}, {} of runs end in coexistence, {} lose "
            "the predator, and {} lose the prey and so both."
        ).format(title, *(number(x, "%") for x in share))
    tables = [table for table in (outcomes, study.table("enrichment")) if len(table)]
    if capped := sum(table["capped"].sum() for table in tables):
        yield (
            f"Warning: {capped:,} runs hit the cap of {study.config['max_events']:,} events. "
            "They are left out, which understates coexistence. A cell with no other run is "
            "white. Raise max_events."
        )
    yield from study.score_sentence()


def _individuals(study: StudyPage) -> list[Block]:
    config, outcomes = study.config, study.table("outcomes")
    waiting = (
        "an exponential waiting time" if config["waiting"] == "exponential" else "the mean wait"
    )
    return [
        "Each event is the birth or starvation of one prey, its being eaten or removed, or the "
        f"death of one predator, after {waiting}. Eaten prey fill a cache that yields whole "
        f"predators. Each cell has {config['replicates']} runs of up to {config['duration']:g} "
        f"units of time. A run averages {outcomes['mean_events'].mean():,.0f} events. The titles "
        "give the prey and predators at the start.",
        *map(study.picture, ["outcomes", "outcomes_rgb", "enrichment"]),
    ]


def build(study: StudyPage) -> Page:
    config, sections = study.config, []
    for key, title, name, table in (
        ("portraits", "Stability", "", None),
        ("phase_planes", "Phase planes", "equilibria", _equilibria),
        ("sweeps", "Enrichment", "trends", _trends),
        ("trajectories", "Trajectories", "successions", _successions),
        ("depletion", "Prey depletion", "", None),
    ):
        if config[key]:
            sections.append(
                Section(title, [study.picture(key), *([table(study.table(name))] if table else [])])
            )
    if config["outcome_maps"]:
        sections.append(Section("Whole individuals", _individuals(study)))
    sections += [*study.scorecard(), Section("Models", [study.equations()])]
    answer = list(_answer(study)) or ["These are solutions of the equations, without noise."]
    return Page("What do the models do?", answer, sections)
