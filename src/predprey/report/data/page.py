"""The page on a user's series: the verdict first, then the evidence."""

import json

import pandas as pd

from predprey.fitting.errors.names import AUTO, DEFAULT
from predprey.fitting.errors.registry import LAWS
from predprey.report.data import tables, words
from predprey.report.data.experiment_words import left_out_losses
from predprey.report.page import Block, Page, Picture, Section
from predprey.report.study_page import StudyPage
from predprey.studies.data.settings import Settings
from predprey.studies.engine.batches import folder_name
from predprey.studies.engine.tables import FORMAT_VERSION

Tables = dict[str, pd.DataFrame]
_SHOWN = (
    "verdicts",
    "fits",
    "ranking",
    "criteria",
    "parameters",
    "calibration",
    "special_cases",
    "checks",
    "run_differences",
)
_WIDER = "interference_"  # begins the verdict's columns on the wider model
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
    "the models as equally likely beforehand. Where a wider model contains the rivals, it "
    "must also leave the winner standing, and put the truth nearer to it than to a rival."
)


def _errors_sentence(verdicts: pd.DataFrame, study: StudyPage[Settings]) -> str:
    name, how = verdicts["errors"].iloc[0], "as you asked"
    if study.config.errors == AUTO:
        how = "chosen from the data"
    return f"The counting errors are taken as {LAWS[name].meaning} (--errors {name}, {how})."


def _evidence(own: Tables, study: StudyPage[Settings]) -> list[Section]:
    verdict, titles = next(own["verdicts"].itertuples()), study.titles
    label, errors = verdict.series, _errors_sentence(own["verdicts"], study)

    def picture(name: str) -> Picture:
        return study.picture(name, prefix=f"{folder_name(label)}_")

    sections = [
        Section(
            "The data and the fits",
            [picture("fits"), errors, tables.fits(own["fits"], own["ranking"], titles)],
        ),
        Section("Checks of fit", [picture("residuals"), tables.checks(own["checks"], titles)]),
    ]
    if study.config.forecast is not None:
        sections.insert(1, Section("Forecast", [picture("forecast")]))
    if len(own["run_differences"]):
        differences = tables.run_differences(own["run_differences"], titles)
        sections.append(Section("Do the runs differ?", [differences]))
    if len(own["special_cases"]):
        sections.append(
            Section(
                "Is a wider model needed?", [tables.special_cases(own["special_cases"], titles)]
            )
        )
    if len(own["calibration"]):
        blocks: list[Block] = [
            picture("calibration"),
            tables.calibration(own["calibration"], titles),
        ]
        if verdict.misfit or verdict.doubt == "rejected":
            blocks.insert(
                0, "These simulations assume that a listed model is true, which your data deny."
            )
        sections.append(Section("How sure?", blocks))
    older = []
    if len(own["criteria"]):
        blocks = [
            words.consensus_sentence(verdict, titles),
            tables.criteria(own["criteria"], titles),
        ]
        older.append(Section("Older criteria", blocks))
    return [
        *sections,
        Section("Parameters", [tables.parameters(own["parameters"], verdict.errors, titles)]),
        *older,
    ]


def _result(
    study: StudyPage[Settings], series: dict[str, Tables], answer: list[str], remarks: list[str]
) -> str:
    def records(table: pd.DataFrame) -> list[dict[str, object]]:
        return json.loads(table.to_json(orient="records", double_precision=15))

    def entry(own: Tables) -> dict[str, object]:
        facts = records(own["verdicts"])[0]
        wider = {x.removeprefix(_WIDER): facts.pop(x) for x in [*facts] if x.startswith(_WIDER)}
        facts["verdict"] = words.verdict_text(own, study.titles)
        facts["rejected"] = words.rejected_models(own["special_cases"])
        facts["interference"] = wider if wider["model"] else None
        shown = "criteria", "calibration", "parameters", "run_differences"
        return facts | {name: records(own[name].drop(columns="series")) for name in shown}

    result = {
        "format_version": FORMAT_VERSION,
        "summary": answer,
        "remarks": remarks,
        "series": list(map(entry, series.values())),
    }
    return json.dumps(result, indent=1, ensure_ascii=False)


def _answer(own: Tables, study: StudyPage[Settings]) -> list[str]:
    verdicts, fits = own["verdicts"], own["fits"]
    if len(verdicts) > 1:
        return [" ".join(words.overview_sentences(verdicts, fits, study.titles))]
    return [words.verdict_text(own, study.titles)]


def _beside_published(study: StudyPage[Settings]) -> list[Section]:
    if not study.config.published:
        return []
    titles = {name: study.titles[name] for name in study.table("fits")["model"].unique()}
    counts = tables.published_counts(study.table("published_verdicts"), titles)
    criteria = tables.published_criteria(study.table("published_criteria"), titles)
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
    remarks = [*study.remarks, *left_out_losses(whole["fits"])]
    method = [_METHOD.format(verdicts["loss"].iloc[0])] * (len(study.config.models) > 1)
    sections += [
        study.reading(*left_out_losses(whole["fits"])),
        Section("Method", [*method, study.equations()]),
    ]
    warnings = [remark for remark in remarks if remark.startswith(("Warning", "Left out"))]
    if whole["fits"]["aliased"].any():
        warnings.insert(0, _ALIASES[study.config.aliases])
    if verdicts["errors"].nunique() == 1 and verdicts["errors"].iloc[0] != DEFAULT:
        warnings.insert(0, _errors_sentence(verdicts, study))
    warnings += [remark for remark in remarks if "is taken as absent" in remark]
    answer = _answer(whole, study) + warnings[:4]
    return Page(answer, sections, {"result.json": _result(study, series, answer, remarks)})
