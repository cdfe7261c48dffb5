"""The page on a user's series: the verdict first, then the evidence."""

import json
from concurrent.futures import ProcessPoolExecutor
from pathlib import Path

import pandas as pd
from tqdm import tqdm

from predprey.report.data import figures, tables, words
from predprey.report.page import Block, Page, Picture, Section
from predprey.report.study_page import StudyPage
from predprey.report.style import save_figure
from predprey.studies.batches import folder_name
from predprey.studies.data.study import TABLES
from predprey.studies.files import atomic
from predprey.studies.job import progress
from predprey.studies.tables import FORMAT_VERSION

_FIGURES = {
    "fits": (
        figures.fits,
        "The counts and each model's fit. The solid line and its 95% band are the true abundances "
        "as the state_space fit sees them. The dashed line is the observation fit, which allows "
        "no process noise.",
    ),
    "residuals": (
        figures.residuals,
        "Count less prediction. If a model is right, its state_space errors show no pattern, and "
        "most lie within 2 standard deviations.",
    ),
    "calibration": (
        figures.calibration,
        "Each fitted model was simulated with its estimated noises, at your times and with your "
        "gaps, and all were refitted. The further your data lie to the right of a rival's "
        "simulations, the surer the verdict.",
    ),
}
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


def _figure_path(study: StudyPage, label: str, name: str) -> Path:
    return study.folder / "figures" / f"{folder_name(label)}_{name}.svg"


def _draw(task: tuple[StudyPage, str, str, figures.Tables]) -> None:
    study, label, name, own = task
    kinds = [".svg", ".png", ".pdf"] if study.config["simulations"] else [".svg"]
    paths = [_figure_path(study, label, name).with_suffix(kind) for kind in kinds]
    save_figure(lambda: _FIGURES[name][0](own, study.titles), paths)


def _draw_all(study: StudyPage, series: dict[str, dict[str, pd.DataFrame]]) -> None:
    tasks = [
        (study, label, name, own)
        for label, own in series.items()
        for name in _FIGURES
        if name != "calibration" or len(own["calibration"])
    ]
    if (cores := min(study.settings.get("cores", 1), len(tasks))) > 1:
        with ProcessPoolExecutor(cores) as pool:
            list(tqdm(pool.map(_draw, tasks), "Drawing", len(tasks), False, delay=2))
    else:
        list(progress(map(_draw, tasks), len(tasks), "figures"))


def _evidence(own: figures.Tables, study: StudyPage) -> list[Section]:
    label, titles = own["verdicts"]["series"].iloc[0], study.titles

    def picture(name: str) -> Picture:
        return Picture(_figure_path(study, label, name), _FIGURES[name][1])

    sections = [
        Section("The data and the fits", [picture("fits"), tables.fits(own["fits"], titles)]),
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


def _write_result(study: StudyPage, series: dict[str, dict[str, pd.DataFrame]]) -> None:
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
        "remarks": study.settings["remarks"],
        "series": entries,
    }
    with atomic(study.folder / "result.json") as draft:
        draft.write_text(json.dumps(result, indent=1, ensure_ascii=False), encoding="utf-8")


def _answer(own: figures.Tables, study: StudyPage) -> list[str]:
    verdicts, fits = own["verdicts"], own["fits"]
    if len(verdicts) > 1:
        return [" ".join(words.overview_sentences(verdicts, fits, study.titles))]
    verdict = next(verdicts.itertuples())
    first = " ".join(words.verdict_sentences(verdict, fits, study.titles))
    return [first, *filter(None, [words.consensus_sentence(verdict, study.titles)])]


def _beside_published(study: StudyPage) -> list[Section]:
    if not study.config["published"]:
        return []
    counts = tables.published_counts(study.table("published_verdicts"), study.titles)
    criteria = tables.published_criteria(study.table("published_criteria"), study.titles)
    return [Section("Beside the published verdicts", [counts, criteria])]


def build(study: StudyPage) -> Page:
    """Writes each series' figures, and result.json, on the way."""
    whole = {name: study.table(name) for name in TABLES}
    verdicts = whole["verdicts"]
    series = {
        label: {name: table[table["series"] == label] for name, table in whole.items()}
        for label in verdicts["series"]
    }
    _write_result(study, series)
    _draw_all(study, series)
    if len(series) == 1:
        sections = _evidence(whole, study)
    else:
        sections = [Section("Overview", [tables.overview(verdicts, study.titles)])]
        sections += _beside_published(study)
        for label, own in series.items():
            evidence = [x for section in _evidence(own, study) for x in section.blocks]
            sections.append(Section(label, [*_answer(own, study), *evidence]))
    remarks = study.settings["remarks"]
    sections += [
        Section("How the file was read", remarks),
        Section("Method", [_METHOD.format(verdicts["loss"].iloc[0]), study.equations()]),
    ]
    warnings = [remark for remark in remarks if remark.startswith(("Warning", "Left out"))]
    if whole["fits"]["aliased"].any():
        warnings.insert(0, _ALIASES[study.config["aliases"]])
    return Page("Which model, and how sure?", _answer(whole, study) + warnings[:3], sections)
