"""The page on a user's series: the verdict first, then the evidence."""

import json

import pandas as pd

from predprey.report.data import tables, words
from predprey.report.page import Block, Page, Picture, Section
from predprey.report.study_page import StudyPage
from predprey.studies.batches import folder_name
from predprey.studies.data.settings import Settings
from predprey.studies.tables import FORMAT_VERSION

Tables = dict[str, pd.DataFrame]
_SHOWN = ("verdicts", "fits", "ranking", "criteria", "parameters", "calibration")
_ALIASES = {
    "allow": "Caution: some fits cycle between the samples, and the table of fits marks them. "
    "Unless your populations can change that fast, run again without allowing aliases.",
    "exclude": "Warning: for some models and losses, the only fit to the data cycles between the "
    "samples. The table of fits marks them. Do not trust their estimates, or a verdict that rests "
    "on them. Widen any bounds, try other models, or sample more often.",
}
_METHOD = (
    "The best fit has the smallest AICc under the {} loss. It is claimed with 95% confidence if it "
    "leads by at least 2, if no rival's simulated data give it that lead more than 5% of the time, "
    "and if at most 5% of the simulated verdicts for it that are as clear are wrong. That takes "
    "the models as equally likely beforehand, and one of them as true. The consensus of Jost "
    "(1998, chapter 8) names a model if every significant criterion does."
)


def _evidence(own: Tables, study: StudyPage[Settings]) -> list[Section]:
    label, titles = own["verdicts"]["series"].iloc[0], study.titles

    def picture(name: str) -> Picture:
        return study.picture(name, prefix=f"{folder_name(label)}_")

    sections = [
        Section(
            "The data and the fits",
            [picture("fits"), tables.fits(own["fits"], own["ranking"], titles)],
        ),
        Section("Residuals", [picture("residuals")]),
    ]
    if len(own["calibration"]):
        blocks: list[Block] = [
            picture("calibration"),
            tables.calibration(own["calibration"], titles),
        ]
        sections.append(Section("How sure?", blocks))
    if len(own["criteria"]):
        sections.append(Section("Other criteria", [tables.criteria(own["criteria"], titles)]))
    return [*sections, Section("Parameters", [tables.parameters(own["parameters"], titles)])]


def _result(study: StudyPage[Settings], series: dict[str, Tables], answer: list[str]) -> str:
    def records(table: pd.DataFrame) -> list[dict[str, object]]:
        return json.loads(table.to_json(orient="records", double_precision=15))

    entries = [
        records(own["verdicts"])[0]
        | {
            "verdict": " ".join(
                words.verdict_sentences(
                    next(own["verdicts"].itertuples()), own["fits"], study.titles
                )
            )
        }
        | {
            x: records(own[x].drop(columns="series"))
            for x in ("criteria", "calibration", "parameters")
        }
        for own in series.values()
    ]
    result = {
        "format_version": FORMAT_VERSION,
        "summary": answer,
        "remarks": study.remarks,
        "series": entries,
    }
    return json.dumps(result, indent=1, ensure_ascii=False)


def _answer(own: Tables, study: StudyPage[Settings]) -> list[str]:
    verdicts, fits = own["verdicts"], own["fits"]
    if len(verdicts) > 1:
        return [" ".join(words.overview_sentences(verdicts, fits, study.titles))]
    verdict = next(verdicts.itertuples())
    first = " ".join(words.verdict_sentences(verdict, fits, study.titles))
    return [first, *filter(None, [words.consensus_sentence(verdict, study.titles)])]


def _beside_published(study: StudyPage[Settings]) -> list[Section]:
    if not study.config.published:
        return []
    counts = tables.published_counts(study.table("published_verdicts"), study.titles)
    criteria = tables.published_criteria(study.table("published_criteria"), study.titles)
    return [Section("Beside the published verdicts", [counts, criteria])]


def build(study: StudyPage[Settings]) -> Page:
    whole = {name: study.table(name) for name in _SHOWN}
    verdicts = whole["verdicts"]
    series = {
        label: {name: table[table["series"] == label] for name, table in whole.items()}
        for label in verdicts["series"]
    }
    if len(series) == 1:
        sections = _evidence(whole, study)
    else:
        sections = [Section("Overview", [tables.overview(verdicts, study.titles)])]
        sections += _beside_published(study)
        for label, own in series.items():
            evidence = [x for section in _evidence(own, study) for x in section.blocks]
            sections.append(Section(label, [*_answer(own, study), *evidence]))
    remarks = study.remarks
    sections += [
        Section("How the file was read", remarks),
        Section("Method", [_METHOD.format(verdicts["loss"].iloc[0]), study.equations()]),
    ]
    warnings = [remark for remark in remarks if remark.startswith(("Warning", "Left out"))]
    if whole["fits"]["aliased"].any():
        warnings.insert(0, _ALIASES[study.config.aliases])
    answer = _answer(whole, study) + warnings[:3]
    return Page(answer, sections, {"result.json": _result(study, series, answer)})
