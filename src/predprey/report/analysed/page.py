"""The frame of the page on a user's data: the answer, each series' sections, and the methods."""

import json
from collections.abc import Mapping, Sequence
from types import MappingProxyType
from typing import Any

from predprey.analysis.result import Result
from predprey.report.analysed.answer import headed_parts
from predprey.report.page import Block, HeadedText, Heading, Page, Picture, Section, Table
from predprey.report.references import as_markdown, references
from predprey.report.study_page import StudyPage
from predprey.studies.engine.batches import folder_name

MOST_UNFOLDED = 3  # series


def picture_of(result: Result, name: str, study: StudyPage[Any]) -> Picture:
    return study.picture(name, prefix=f"{folder_name(result.label)}_")


def _sections_of_each(
    summary: dict[str, Any],
    sections: Sequence[list[Section]],
    overview: Table,
    pictures: Mapping[str, Picture],
) -> list[Section]:
    """Among several series, the sections of each become one, which opens with its verdict."""
    if len(sections) == 1:
        return sections[0]
    joined = [Section("Overview", [overview])]
    for entry, parts in zip(summary["series"], sections, strict=True):
        alone = headed_parts({"summary": [entry["verdict"]], "series": [entry]})
        blocks: list[Block] = [HeadedText(alone, pictures.get(entry["series"]))]
        for index, part in enumerate(parts):
            blocks += [Heading(part.title, f"{folder_name(entry['series'])}-{index}"), *part.blocks]
        joined.append(Section(entry["series"], blocks, is_folded=len(sections) > MOST_UNFOLDED))
    return joined


def page_of(
    study: StudyPage[Any],
    summary: dict[str, Any],
    sections: Sequence[list[Section]],
    overview: Table,
    methods: str,
    pictures: Mapping[str, Picture] = MappingProxyType({}),
) -> Page:
    """`summary` is the content of result.json, and `sections` has those of each series. The
    `pictures` stand beside the verdicts, by the series' labels."""
    picture = next(iter(pictures.values()), None) if len(sections) == 1 else None
    return Page(
        [HeadedText(headed_parts(summary), picture)],
        [
            *_sections_of_each(summary, sections, overview, pictures),
            Section("Methods", [methods, *references(methods), study.equations()]),
            study.reading(said=summary["summary"]),
        ],
        {
            "result.json": json.dumps(summary, indent=1, ensure_ascii=False),
            "methods.md": as_markdown(methods),
        },
    )
