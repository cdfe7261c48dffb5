"""The page on which loss serves best."""

import pandas as pd

from predprey.report.losses.figures import NOISE_KINDS
from predprey.report.page import Block, Page, Section, Table, interval, interval_of, listed, number
from predprey.report.simulation_method import at_each_noise_level, simulation_method
from predprey.report.study_page import StudyPage
from predprey.studies.losses.settings import Settings

# Each measure's task, its caption and its unit.
_MEASURES = {
    "wrong": ("naming the model", "How often a wrong model wins.", "%"),
    "stability_error": (
        "estimating stability",
        "The factor between the fitted and the true size of Re λ, in the median fit.",
        "",
    ),
    "parameter_error": (
        "estimating parameters",
        "The factor between estimate and truth, in the median over fits and parameters.",
        "",
    ),
    "eigenvalue_ratio": ("", "The median of |Re λ estimated / true|: 1 means no bias.", ""),
}


def _standing(rows: pd.DataFrame, task: str) -> str:
    """Where the reference loss beats every rival, where one beats it, and where neither."""
    places: dict[str, list[tuple[str, float]]] = {}
    for (kind, noise), own in rows.groupby(["noise_kind", "noise"], sort=False):
        winners = own.loc[own["verdict"] == "worse", "loss"].tolist()
        standing = "clearly best" if (own["verdict"] == "better").all() else "not clearly best"
        standing = f"beaten by {listed(winners)}" if winners else standing
        places.setdefault(standing, []).append((kind, noise))
    parts = []
    for standing, cases in sorted(places.items(), key=lambda item: item[0] != "clearly best"):
        kinds = dict.fromkeys(case[0] for case in cases)
        where = (
            f"{NOISE_KINDS[kind].lower()} ({', '.join(f'{x:g}' for k, x in cases if k == kind)})"
            for kind in kinds
        )
        parts.append(f"{standing} under {listed(where)}")
    return f"At {task}, {rows['reference'].iloc[0]} is {'; '.join(parts)}."


def _answer(comparison: pd.DataFrame, means: pd.DataFrame, cost: pd.DataFrame) -> list[str]:
    rates = listed(f"{number(x.wrong, '%')} under {x.loss}" for x in means.itertuples())
    times = listed(f"{number(1000 * x.seconds)} ms under {x.loss}" for x in cost.itertuples())
    rivals = comparison[comparison["verdict"] != ""].groupby("measure", sort=False)
    return [
        f"Averaged over all noises tried, the wrong model wins in {rates}.",
        *(_standing(rows, _MEASURES[name][0]) for name, rows in rivals),
        f"The median fit takes {times}.",
    ]


def _measure_table(rows: pd.DataFrame, name: str) -> Table:
    _, caption, unit = _MEASURES[name]
    if (rows["verdict"] != "").any():
        caption += (
            f" Below each value is its paired difference from {rows['reference'].iloc[0]}, with * "
            "where the 95% interval excludes zero."
        )

    def cell(row: pd.Series) -> str:
        text = interval(row.estimate, row.low, row.high, unit)
        star = "\N{NO-BREAK SPACE}*" if row.verdict in ("better", "worse") else ""
        return text + (f"\nΔ {interval_of(row, 'difference', unit)}{star}" if row.verdict else "")

    groups = rows.groupby(["noise_kind", "noise"], sort=False)
    return Table(
        caption,
        ["Noise", *rows["loss"].unique()],
        [[f"{NOISE_KINDS[k]}, {x:g}", *map(cell, own.itertuples())] for (k, x), own in groups],
    )


def _agreement(rows: pd.DataFrame, reference: str) -> Table:
    columns = ("accepted", "wrong", "reference_wrong", "difference")
    return Table(
        "Jost & Arditi (2000) accept a verdict only where observation and process agree. For a "
        f"fair comparison, {reference} here withholds equally many verdicts: its closest calls.",
        ["Noise", "Verdicts given", "Wrong, by the rule", f"Wrong, by {reference}", "Difference"],
        [
            [f"{NOISE_KINDS[row.noise_kind]}, {row.noise:g}"]
            + [interval_of(row, name, "%") for name in columns]
            for row in rows.itertuples()
        ],
    )


def build(study: StudyPage[Settings]) -> Page:
    comparison, agreement = study.table("loss_comparison"), study.table("agreement")
    tables = {x: _measure_table(rows, x) for x, rows in comparison.groupby("measure")}
    wrong = comparison[comparison["measure"] == "wrong"]
    naming: list[Block] = [
        tables.pop("wrong"),
        f"Each cell has {wrong['count'].iloc[0]:,} series. In all, {wrong['undecided'].sum():,} "
        "comparisons are left out because a fit failed.",
    ]
    if len(agreement):
        naming.append(_agreement(agreement, comparison["reference"].iloc[0]))
    sections = [
        Section("Overview", [study.picture("loss_comparison")]),
        Section("Naming the model", naming),
        Section("Estimates", [tables[name] for name in _MEASURES if name in tables]),
        Section("Method", simulation_method(study, at_each_noise_level(study.config.samples))),
    ]
    return Page(_answer(comparison, study.table("loss_means"), study.table("cost")), sections)
