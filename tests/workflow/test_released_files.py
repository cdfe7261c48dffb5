"""What the release e7d0691 stored still opens whole.

The archive holds its shipped configs, the config of its `predprey init`, and its results for each
study in tests/data/small. Figures and pages are emptied, to keep it small.
"""

import json
import os
import tarfile

import pandas as pd
import pytest
from reference import ROOT
from small_studies import run_in_process, run_study, without_rendering

from predprey.models.yaml_file import read_mapping
from predprey.studies.engine.config import complete_settings
from predprey.studies.engine.tables import read_csv, read_parquet

KINDS = ("identification", "losses", "design", "data", "gradient", "dynamics")


@pytest.fixture
def released(tmp_path):
    with tarfile.open(ROOT / "tests/data/written_by_e7d0691.tar.xz") as archive:
        archive.extractall(tmp_path, filter="data")
    return tmp_path


def tables_in(folder):
    """By the names of their files."""
    paths = [*folder.glob("*.parquet"), *folder.glob("*.csv"), *folder.glob("tables/*.csv")]
    ours = (path for path in paths if path.name != "mine.csv")
    return {x.name: (read_csv if x.suffix == ".csv" else read_parquet)(x) for x in ours}


def holds(whole, part):
    if isinstance(part, dict):
        return all(holds(whole[key], value) for key, value in part.items())
    if isinstance(part, list):
        return len(whole) == len(part) and all(map(holds, whole, part))
    return part in (whole, *whole) if isinstance(whole, list) else whole == part


def test_its_configs_keep_every_value(released):
    configs = [released / "study.yaml", *released.glob("shipped/*.yaml")]
    assert len(configs) == 10
    for path in configs:
        written = read_mapping(path)
        assert holds(complete_settings(written).model_dump(mode="json"), written), path.name


@pytest.mark.parametrize("kind", KINDS)
def test_its_results_open_and_a_rerun_keeps_their_files_and_columns(released, kind):
    folder = released / "results" / kind
    before = tables_in(folder)
    assert len(before) >= 6
    for name, table in before.items():
        path = next(path for path in (folder / name, folder / "tables" / name) if path.exists())
        plain = pd.read_csv(path) if path.suffix == ".csv" else pd.read_parquet(path)
        assert table.shape == plain.drop(columns="format_version", errors="ignore").shape
    figures = [*folder.glob("figures/*"), folder / "report.html"]
    summaries = {x: json.loads(x.read_text()) for x in folder.glob("result.json")}
    (folder / "tables/mine.csv").write_text("a,b\n1,1\n")

    if kind == "data":  # once as a user does it, and with every format of figure
        fewer = "--config", "mechanisms=inedible"
        run_study(released, kind, *fewer, env=os.environ | {"PREDPREY_SVG_ONLY": ""})
    else:
        with without_rendering():
            run_in_process(released, kind)
        figures = [path for path in figures if path.suffix not in (".png", ".pdf")]
    after = tables_in(folder)
    empty = {name.removesuffix(".csv") for name, table in before.items() if table.empty}
    assert all(set(x) <= set(after[name]) for name, x in before.items() if not x.empty)
    assert all(path.stat().st_size for path in figures if path.stem not in empty)
    assert (folder / "tables/mine.csv").exists()
    assert before.keys() <= {path.name for path in folder.glob("earlier/**/*")}
    for path, old in summaries.items():
        assert old["series"][0].keys() <= json.loads(path.read_text())["series"][0].keys()
