"""For each source, a list of its figures and tables, and then ours with their verdicts."""

from collections.abc import Iterator
from itertools import groupby
from pathlib import Path
from typing import Any

import pandas as pd

from predprey.replication.everything.index import (
    NO_CLAIM,
    NONE,
    NOT_RUN,
    VERDICTS,
    Item,
    all_items,
    titles_of_works,
)
from predprey.report.page import Block, Heading, Link, Page, Picture, Section, Table, listed
from predprey.report.plain_page import plain_table
from predprey.report.reading import read_table
from predprey.report.scorecard import RULE, scorecard_table
from predprey.report.study_page import StudyPage
from predprey.studies.everything.settings import Settings

MOST_ROWS = 40  # of a table that is shown beside a source's


def _tally(row: Any) -> str:
    counts = ((getattr(row, name.replace(" ", "_")), name) for name in VERDICTS)
    return ", ".join(f"{count} {name}" for count, name in counts if count)


class _Counterparts:
    """Our figures and tables. Each is shown once, and later items point to it."""

    def __init__(self, study: StudyPage[Settings]) -> None:
        self.captions = study.captions
        self.files = {"/".join(path.parts[-3:]): path for path in study.work.inputs}
        self.shown_under: dict[Path, str] = {}

    def _shown(self, item: Item, file: str, anchor: str) -> Iterator[Block]:
        if (path := self.files.get(f"{item.study}/{file}")) is None:
            yield f"With the keys that were changed, the study made no {file}."
        elif (first := self.shown_under.setdefault(path, anchor)) != anchor:
            yield Link(f"See {item.study}/{file}, above.", f"#{first}")
        elif path.suffix == ".svg":
            caption = self.captions[f"{item.study}/{path.stem}"]
            yield Picture(path, f"{item.study}/{file}. {caption}")
        else:
            yield plain_table(read_table(path), f"{item.study}/{file}", MOST_ROWS)

    def blocks(self, item: Item, anchor: str) -> Iterator[Block]:
        yield Heading(f"{item.label}: {item.shows}", anchor)
        if item.note:
            yield item.note
        if item.same_as:
            yield Link(f"It is the same as {item.same_as}.", f"#{_ANCHORS[item.same_as]}")
            return
        for name in item.figures:
            yield from self._shown(item, f"figures/{name}.svg", anchor)
        scorecard = self.files.get(f"{item.study}/tables/scorecard.csv")
        if scorecard and len(claims := item.claims(read_table(scorecard))):
            yield scorecard_table(claims, f"The claims that rest on {item.label}.")
        for name in item.tables:
            yield from self._shown(item, f"tables/{name}.csv", anchor)
        yield Link(f"The whole report of the study {item.study}", f"{item.study}/report.html")


_ANCHORS = {item.name: f"item-{number}" for number, item in enumerate(all_items())}


def _source(work: str, rows: list[Any], ours: _Counterparts) -> Section:
    """`rows` are the index's, with each one's item."""
    listing, details = [], list[Block]()
    for row in rows:
        item, anchor = row.item, f"item-{row.Index}"
        label: str | Link = item.label
        if row.verdict not in (NONE, NOT_RUN):
            label = Link(item.label, f"#{anchor}")
            details += ours.blocks(item, anchor)
        unrun = f"It needs the study {item.study}." if row.verdict == NOT_RUN else ""
        listing.append([label, item.shows, row.verdict, item.why_none or unrun or _tally(row)])
    header = ["Theirs", "It shows", "Verdict", "Its claims, or why we have none"]
    return Section(work, [Table(f"{titles_of_works()[work]}.", header, listing), *details])


def _answer(index: pd.DataFrame, study: StudyPage[Settings]) -> list[str]:
    counts = index["verdict"].value_counts()
    judged = counts.drop([NONE, NOT_RUN, NO_CLAIM], errors="ignore")
    others = {
        NO_CLAIM: "have a counterpart but make no claim to judge",
        NONE: "have none, such as sketches and other people's experiments",
        NOT_RUN: "belong to studies that were not run",
    }
    rest = [f"{counts[name]} {words}" for name, words in others.items() if name in counts]
    paragraphs = [f"This page lists {len(index)} figures, tables and sections of five sources."]
    if len(judged):
        verdicts = listed(f"{count} {verdict}" for verdict, count in judged.items())
        paragraphs[0] += f" {judged.sum()} have a verdict: {verdicts}."
    paragraphs[0] += f" Of the rest, {'; '.join(rest)}."
    if study.config.changes:
        changed = listed(study.config.changes)
        paragraphs.append(f"Keys were changed in {changed}, so the sizes may not be the sources'.")
    return [*paragraphs, *map(str, study.remarks)]


def build(study: StudyPage[Settings]) -> Page:
    index = study.table("index").assign(item=list(all_items()))
    ours = _Counterparts(study)
    tallies = {row.study: _tally(row) for row in study.table("studies").itertuples()}
    reports = [path.parent.name for path in study.work.inputs if path.name == "report.html"]
    studies = Table(
        "Each study has a report of its own, with all of its figures, tables and claims.",
        ["Study", "Its claims"],
        [[Link(name, f"{name}/report.html"), tallies.get(name, "")] for name in reports],
    )
    rule = (
        f"{RULE} A figure or table is reproduced if all of its claims are, and partly reproduced "
        "if some are. If none is, it is not reproduced where most of them fail. The sources' own "
        "figures are not ours to show."
    )
    by_work = groupby(index.itertuples(), lambda row: row.work)
    sources = [_source(work, list(rows), ours) for work, rows in by_work]
    return Page(_answer(index, study), [Section("The studies", [studies, rule]), *sources])
