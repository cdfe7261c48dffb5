"""The parts of kind `everything`: each shipped study. `replication/everything/` adds the index."""

from pathlib import Path

from predprey.models.yaml_file import read_mapping, suggest
from predprey.series.remarks import Kind, Remark
from predprey.studies.engine.config import complete_settings, merge_keys, shipped_configs
from predprey.studies.engine.study import Study, SubStudy, plan_study
from predprey.studies.everything.public_data import NoData, download_for, with_data
from predprey.studies.everything.settings import Settings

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


def _plan_part(name: str, config: Path, settings: Settings, folder: Path) -> SubStudy:
    keys = read_mapping(config) | {"seed": settings.seed} | WITHOUT_OUR_ADDITIONS.get(name, {})
    keys = merge_keys(keys, settings.changes.get(name, {}))
    keys = with_data(name, keys, settings.data_folder, folder)
    try:
        of_part = complete_settings(keys, [config])
        if of_part.kind == settings.kind:
            raise ValueError("A study of kind everything cannot hold another.")
        return SubStudy(name, of_part, plan_study(of_part, folder / name))
    except ValueError as error:
        raise ValueError(f"In the study {name}: {error}") from None


def _size(part: SubStudy) -> str:
    data = getattr(part.settings, "data", "")
    return f"Study {part.name!r}: {part.study.size}" + (f" It reads {data}" if data else "")


def plan(settings: Settings, folder: Path) -> Study:
    shipped = shipped_configs()
    _check(settings, shipped)
    parts, remarks = list[SubStudy](), list[Remark]()
    for name in settings.studies:
        try:
            parts.append(_plan_part(name, shipped[name], settings, folder))
        except NoData as lack:
            cure = "To run it, put such files in a folder, and add --config data_folder=FOLDER."
            remarks.append(Remark(f"the study {name}. {lack} {cure}", Kind.LEFT_OUT))
    count = f"{len(parts)} of {len(settings.studies)} studies."
    lines = [count, *map(_size, parts), *map(str, remarks)]
    wanted = (download_for(part.name, dict(part.settings), folder) for part in parts)
    downloads = [download for download in wanted if download]
    return Study("\n".join(lines), [], remarks=remarks, parts=parts, downloads=downloads)
