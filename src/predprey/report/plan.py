"""The jobs that draw a study's figures and write its page.

The folder here that is named after a kind lists its figures in contents.yaml, and has a page.py
with a function `build`. A kind without one gets a page of its tables.
"""

import os
from collections.abc import Iterator, Sequence
from pathlib import Path

from predprey.models.keys import Keys
from predprey.models.model import Model
from predprey.models.yaml_file import read_mapping
from predprey.replication.scoring import with_scoring
from predprey.report.plot_figure import PlotFigure
from predprey.report.write_report import WriteReport
from predprey.studies.engine.kinds import KINDS
from predprey.studies.engine.plan import Plan
from predprey.studies.engine.settings import StudySettings, named_files
from predprey.studies.engine.study import BATCHES, Job, Study, outputs_of, table_files

# Pages need the SVG. The tests draw no other format, which spares half of their drawing time.
FIGURE_FORMATS = ("svg",) if os.environ.get("PREDPREY_SVG_ONLY") else ("png", "pdf", "svg")
REPORT = "report.html"


class Figure(Keys):
    draw: str  # module.function in the kind's folder; it takes the tables, then the models' titles
    caption: str
    tables: tuple[str, ...] = ()  # or else the table of the figure's name
    for_each_series: bool = False
    needs: str = ""  # a setting without which it is not drawn


class Contents(Keys):
    figures: dict[str, Figure]
    attachments: tuple[str, ...] = ()  # further files that the page writes


def contents_of(kind: str) -> Contents:
    """The figures of a kind of study, with the full names of their functions."""
    if not (path := Path(__file__).parent / kind / "contents.yaml").exists():
        return Contents(figures={})
    contents = Contents(**read_mapping(path))
    figures = {
        name: figure.model_copy(
            update={
                "draw": f"{__package__}.{kind}.{figure.draw}",
                "tables": figure.tables or (name,),
            }
        )
        for name, figure in contents.figures.items()
    }
    return contents.model_copy(update={"figures": figures})


def _is_called_for(figure: Figure, settings: StudySettings) -> bool:
    needed = getattr(settings, figure.needs) if figure.needs else True
    return bool(needed) or isinstance(needed, float)  # a time may be zero


def titles_of(models: Sequence[Model]) -> dict[str, str]:
    """Each model's title, or its name where a copied file has kept another's title."""
    titles = {model.name: model.title for model in models}
    taken = list(titles.values())
    return {name: title if taken.count(title) == 1 else name for name, title in titles.items()}


def _figure_jobs(name: str, figure: Figure, titles: dict[str, str], study: Study) -> Iterator[Job]:
    stage, inputs = PlotFigure(draw=figure.draw, titles=titles), {name: table_files(*figure.tables)}
    if figure.for_each_series and study.results:
        stage = PlotFigure(draw=figure.draw, titles=titles, of_result=figure.tables)
        pairs = zip(study.series, study.results, strict=True)
        inputs = {f"{series}_{name}": [result] for series, result in pairs}
    elif figure.for_each_series:
        inputs = {
            f"{series}_{name}": table_files(*figure.tables, folder=f"{BATCHES}/{series}")
            for series in study.series
        }
    for file, paths in inputs.items():
        yield Job(
            stage,
            [f"figures/{{figure}}.{ending}" for ending in FIGURE_FORMATS],
            paths,
            {"figure": file},
            is_local=True,
            caption=figure.caption,
        )


def _protect_inputs(plan: Plan, settings: StudySettings) -> None:
    for file, key in named_files(settings).items():
        if os.path.relpath(file, plan.folder.resolve()) in plan.makers:
            raise ValueError(
                f"The results would overwrite {os.path.relpath(file)}, which {key!r} names. Copy "
                f"that file to somewhere outside {plan.folder}, and name the copy."
            )


def _is_shown(path: str) -> bool:
    """Whether a page may show it: a table, a figure, or the page of a part."""
    *folders, name = path.split("/")
    is_result = BATCHES not in folders and folders[-1:] in (["tables"], ["figures"])
    return is_result or name == REPORT


def _jobs_with_report(study: Study, settings: StudySettings, name: str = "") -> list[Job]:
    settings = study.settings or settings
    contents, page = contents_of(settings.kind), f"{__package__}.plain_page"
    if (Path(__file__).parent / settings.kind).is_dir():
        page = f"{__package__}.{settings.kind}.page"
    jobs = [x.within(y.name) for y in study.parts for x in _jobs_with_report(y.study, y.settings)]
    captions = {
        f"{x.part}/{x.wildcards['figure']}": x.caption for x in jobs if "figure" in x.wildcards
    }
    jobs += study.jobs
    titles = titles_of(study.models)
    for figure_name, figure in contents.figures.items():
        if _is_called_for(figure, settings) and figure_name not in study.blank_figures:
            captions[figure_name] = figure.caption
            jobs += _figure_jobs(figure_name, figure, titles, study)
    report = WriteReport(
        page=page,
        title=f"{study.question or KINDS[settings.kind]} “{name or settings.name}”",
        config=settings.deciding(),
        titles=titles,
        equations={model.name: list(model.written) for model in study.models},
        sources={model.name: model.source for model in study.models},
        captions=captions,
        remarks=list(study.remarks),
        as_read=list(study.as_read),
    )
    shown = [*filter(_is_shown, outputs_of(jobs)), *study.results]
    outputs = [REPORT, *contents.attachments]
    last = Job(report, outputs, shown, is_local=True, caption="The answer, and its evidence.")
    return [*jobs, last]


def plan_with_report(study: Study, settings: StudySettings, folder: Path, name: str = "") -> Plan:
    """The page goes by `name`, or else by the study's."""
    plan = Plan(folder, _jobs_with_report(with_scoring(study, settings), settings, name))
    _protect_inputs(plan, study.settings or settings)
    return plan
