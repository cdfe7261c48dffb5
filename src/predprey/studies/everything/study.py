"""The jobs of kind `everything`: those of each shipped study, and the index of the sources."""

from pathlib import Path

from predprey.models.yaml_file import read_mapping, suggest
from predprey.series.remarks import Kind, Remark
from predprey.studies.engine.config import complete_settings, merge_keys, shipped_configs
from predprey.studies.engine.study import Job, Part, Study, outputs_of, plan_study, table_files
from predprey.studies.everything.index import IndexSources
from predprey.studies.everything.public_data import NoData, download_for, with_data
from predprey.studies.everything.settings import Settings

(SCORECARD,) = table_files("scorecard")
# The thesis has no calibrated verdicts, and they would take two thirds of the time.
WITHOUT_OUR_ADDITIONS = {"lake_geneva": {"simulations": 0}}


def _check(settings: Settings, shipped: dict[str, Path]) -> None:
    for name in settings.studies:
        if name not in shipped:
            raise ValueError(
                f"studies names {name!r}, which is not shipped. {suggest(name, shipped)}"
            )
    for name in settings.changes:
        if name not in settings.studies:
            advice = suggest(name, settings.studies)
            raise ValueError(f"changes names {name!r}, which is not under `studies`. {advice}")
    if settings.data_folder and not Path(settings.data_folder).is_dir():
        raise ValueError(f"data_folder is {settings.data_folder}, which is no folder. Check it.")


def _plan_part(name: str, config: Path, settings: Settings, folder: Path) -> Part:
    keys = read_mapping(config) | {"seed": settings.seed} | WITHOUT_OUR_ADDITIONS.get(name, {})
    keys = merge_keys(keys, settings.changes.get(name, {}))
    keys = with_data(name, keys, settings.data_folder, folder)
    try:
        own = complete_settings(keys, [config])
        if own.kind == settings.kind:
            raise ValueError("A study of kind everything cannot hold another.")
        return Part(name, own, plan_study(own, folder / name))
    except ValueError as error:
        raise ValueError(f"In the study {name}: {error}") from None


def _size(part: Part) -> str:
    data = getattr(part.settings, "data", "")
    return f"Study {part.name!r}: {part.study.size}" + (f" It reads {data}" if data else "")


def plan(settings: Settings, folder: Path) -> Study:
    shipped = shipped_configs()
    _check(settings, shipped)
    parts, remarks = list[Part](), list[Remark]()
    for name in settings.studies:
        try:
            parts.append(_plan_part(name, shipped[name], settings, folder))
        except NoData as lack:
            cure = "To run it, put such files in a folder, and add --config data_folder=FOLDER."
            remarks.append(Remark(f"the study {name}. {lack} {cure}", Kind.LEFT_OUT))
    scored = [part.name for part in parts if SCORECARD in outputs_of(part.study.jobs)]
    index = Job(
        IndexSources(studies=scored),
        table_files("index", "studies"),
        [f"{name}/{SCORECARD}" for name in scored],
        is_local=True,
    )
    count = f"{len(parts)} of {len(settings.studies)} studies."
    lines = [count, *map(_size, parts), *map(str, remarks)]
    wanted = (download_for(part.name, dict(part.settings), folder) for part in parts)
    downloads = [download for download in wanted if download]
    return Study("\n".join(lines), [index], remarks=remarks, parts=parts, downloads=downloads)
