"""The parts of a report that set our verdicts beside published ones, and beside other seasons'."""

import pandas as pd

from predprey.analysis.jost1998.agreement import ANY_OTHER
from predprey.analysis.jost1998.criteria import NAMES
from predprey.analysis.result import SeriesResult
from predprey.report.data.tables import DYNAMICS
from predprey.report.page import Block, Section, Table, number
from predprey.report.scorecard import score_sentence, scorecard_section
from predprey.report.study_page import StudyPage
from predprey.report.style import Titles
from predprey.studies.data.settings import Settings

_SOURCE = "Jost (1998)"
_TITLE = "Beside the published verdicts"
_UNCALIBRATED = (
    "What follows is predprey's own analysis, with both noises at once. As under --quick, it has "
    "no simulations. To measure how sure it is, add --config simulations=100."
)
_MARKS = {"significant": " †", "strong": " ‡", "small difference": " •", "unreadable": " ?"}


def _series(table: pd.DataFrame) -> Table:
    def beside(ours: float, theirs: float) -> str:
        return f"{ours:g}" if pd.isna(theirs) else f"{ours:g} ({theirs:g})"

    return Table(
        "The series as we fitted them, with the published figures in brackets.",
        ["Series", "Row of Table 8.4", "Times", "Horizon", "The predator's CV"],
        [
            [
                x.series,
                ""
                if pd.isna(x.thesis_row)
                else x.thesis_row + (" (uncertain)" if x.remark else ""),
                beside(x.times, x.published_points),
                beside(x.horizon, x.published_horizon),
                number(x.predator_cv, "%"),
            ]
            for x in table.itertuples()
        ],
    )


def _agreement(table: pd.DataFrame) -> Table:
    return Table(
        "How many of our winners are the published ones, by both fits together. Chance keeps how "
        "often each side names each model, and shuffles the series. p is the share of shuffles "
        "that agree as well as we do.",
        ["Criterion", "The same winner", "By chance", "p", "p of a perfect agreement"],
        [
            [
                NAMES.get(x.criterion, "All"),
                f"{x.same} of {x.winners}",
                f"{x.by_chance:.1f}",
                number(x.p_value),
                number(x.least_p_value),
            ]
            for x in table.itertuples()
        ],
    )


def _counts(counts: pd.DataFrame, titles: Titles) -> Table:
    return Table(
        "How many series each verdict got: ours, with the published count in brackets.",
        ["Prey", "Fit", *(titles.get(x, x) for x in counts["consensus"].unique()), "Same verdict"],
        [
            [
                *key,
                *(f"{x.our_count} ({x.published_count})" for x in rows.itertuples()),
                f"{rows['in_both'].sum()} of {rows['our_count'].sum()}",
            ]
            for key, rows in counts.groupby(["prey", "fit_type"])
        ],
    )


def _criteria(table: pd.DataFrame, titles: Titles) -> Table:
    def mark(winner: str, significance: str, dynamics: str) -> str:
        return f"{winner[:1]}{_MARKS.get(significance, '')} {dynamics}".strip()

    cells = {
        (x.series, x.fit_type, x.criterion): f"{mark(x.winner, x.significance, x.dynamics)}\n"
        f"({mark(x.published_winner, x.published_significance, x.published_dynamics)})"
        for x in table.itertuples()
    }
    columns = sorted({key[1:] for key in cells}, key=lambda x: (x[0], list(NAMES).index(x[1])))
    key = ", ".join(f"{name[0]}: {title}" for name, title in titles.items())
    classes = ", ".join(f"{name}: {words}" for name, words in DYNAMICS.items())
    return Table(
        f"Each criterion's winner, with the published one in brackets ({key}). †: significant, "
        f"‡: strong, •: small difference, ?: unreadable, no mark: low likelihood. "
        f"Dynamics: {classes}.",
        ["Series", *(f"{fit} {NAMES[name]}" for fit, name in columns)],
        [
            [x, *(cells.get((x, *column), "") for column in columns)]
            for x in table["series"].unique()
        ],
    )


def windows_table(table: pd.DataFrame) -> Table:
    rows = [
        [
            x.window,
            "" if x.window == ANY_OTHER else number(x.median_times),
            f"{x.flipped} of {x.winners}" if x.Index > 0 else "",
            f"{x.significant_flipped} of {x.significant}" if x.Index > 0 else "",
            *(
                (f"{x.same:g} of {x.published:g}", f"{x.by_chance:.1f}")
                if x.published > 0
                else ("", "")
            ),
        ]
        for x in table.itertuples()
    ]
    return Table(
        "The winners by X² and XL in each season, as month and day. The first is the study's own. "
        "A winner flips if it differs from that season's.",
        [
            *("Season", "Median times", "Winners that flip", "Significant winners that flip"),
            *("The published winner", "By chance"),
        ],
        rows,
    )


def opening_sentences(study: StudyPage[Settings]) -> list[str]:
    """None for a study that has neither published verdicts nor other seasons."""
    sentences, remarks = [], []
    if study.config.published:
        sentences += score_sentence(study.table("scorecard"), _SOURCE)
        sentences += [
            f"Of our {x.winners} winners, {x.same} are the published ones, where chance would give "
            f"{x.by_chance:.0f} (p = {number(x.p_value)})."
            for x in study.table("agreement").tail(1).itertuples()
        ]
        series = study.table("published_series").itertuples()
        remarks = [f"{x.series}: {x.remark}" for x in series if x.remark]
        if not study.config.simulations:
            remarks.append(_UNCALIBRATED)
    if study.config.other_seasons and (last := study.table("windows").iloc[-1])["winners"]:
        sentences.append(
            f"Of the {last['winners']} winners by X² and XL, {last['flipped']} flip in at least "
            "one of the other seasons."
        )
    return [" ".join(sentences), *remarks] if sentences else remarks


def published_sections(study: StudyPage[Settings]) -> list[Section]:
    if not study.config.published:
        return []
    if (cells := study.table("published_criteria")).empty:
        advice = "No published verdict has the label of a series here. Compare the two lists."
        return [Section(_TITLE, [advice])]
    fits = (fit for result in study.results(SeriesResult) for fit in result.fits)
    titles = {fit.model: study.titles[fit.model] for fit in fits if fit.is_listed}
    blocks: list[Block] = [
        _agreement(study.table("agreement")),
        _counts(study.table("consensus_counts"), titles),
        _criteria(cells, titles),
        _series(study.table("published_series")),
        study.picture("trajectories"),
    ]
    return [*scorecard_section(study.table("scorecard"), _SOURCE), Section(_TITLE, blocks)]


def season_sections(study: StudyPage[Settings]) -> list[Section]:
    if not study.config.other_seasons:
        return []
    blocks: list[Block] = [windows_table(study.table("windows")), study.picture("windows")]
    return [Section("Does the season matter?", blocks)]
