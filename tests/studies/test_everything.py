"""The workflow of all studies, and its index of the sources."""

import hashlib
import re
from pathlib import Path

import pandas as pd
import pytest
from reference import SHARED
from small_studies import copy_inputs, plan_of, run_in_process

from predprey.report.plan import plan_with_report
from predprey.studies.engine.config import complete_settings
from predprey.studies.engine.study import plan_study
from predprey.studies.everything.index import Item, all_items, verdict_of
from predprey.studies.everything.public_data import NoData, with_data
from predprey.studies.everything.settings import OF_THE_SOURCES


@pytest.fixture(autouse=True)
def empty_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def planned(**keys):
    settings, folder = complete_settings({"kind": "everything", **keys}), Path("results")
    study = plan_study(settings, folder)
    return study, plan_with_report(study, settings, folder)


def test_every_item_has_a_counterpart_that_is_planned_or_a_reason():
    study, plan = planned(**{"data_folder": str(SHARED / "data")} if SHARED.exists() else {})
    items, running = list(all_items()), {part.name for part in study.parts}
    assert len({item.work for item in items}) == 5 and len(running) >= 5
    for item in items:
        assert bool(item.study) != bool(item.why_none), item.name
        assert item.study in ("", *OF_THE_SOURCES)
        assert item.same_as in ("", *(other.name for other in items))
        files = [f"figures/{x}.svg" for x in item.figures] + [
            f"tables/{x}.csv" for x in item.tables
        ]
        if item.study in running:
            assert {f"{item.study}/{file}" for file in files} <= {*plan.results}, item.name


def test_studies_without_their_data_are_skipped_with_a_notice():
    study, plan = planned(studies=["table_8_4", "veilleux"])
    assert not study.parts and "report.html" in plan.results
    first, second = map(str, study.remarks)
    assert first.startswith("Left out: the study table_8_4") and "huffaker_1958.csv" in first
    assert "veilleux.dat, which could not be downloaded" in second and "data_folder=" in second


def test_a_copy_is_found_by_its_content_and_files_by_their_names(tmp_path):
    for name in "a/one.csv", "b/one.csv", "b/two.csv", "b/renamed.txt":
        (path := tmp_path / name).parent.mkdir(exist_ok=True)
        path.write_text(name)
    folder, kept = str(tmp_path), tmp_path / "kept.dat"
    by_name = {"files": {"one.csv": "here", "two.csv": "there"}}
    assert with_data(by_name, folder, kept)["data"] == str(tmp_path / "b")
    by_content = {
        "url": "https://x.invalid",
        "sha256": hashlib.sha256(b"b/renamed.txt").hexdigest(),
    }
    assert with_data(by_content, folder, kept)["data"] == str(tmp_path / "b/renamed.txt")
    with pytest.raises(NoData):
        with_data(by_content, str(tmp_path / "a"), kept)
    assert with_data(by_content | {"url": path.as_uri()}, "", kept)["data"] == str(kept)
    assert with_data(by_content, "", kept)["data"] == str(kept)  # from the last download


@pytest.mark.parametrize(
    ("keys", "message"),
    [
        ({"studies": ["papr"]}, "Did you mean 'paper'"),
        ({"studies": ["everything"]}, "cannot hold another"),
        ({"studies": ["paper"], "changes": {"large": {}}}, "not under `studies`"),
        ({"changes": {"paper": {"sample": 3}}}, "In the study paper: .* Did you mean 'samples'"),
        ({"data_folder": "nowhere"}, "no folder"),
    ],
)
def test_bad_keys_are_named(keys, message):
    with pytest.raises(ValueError, match=message):
        planned(**keys)


@pytest.mark.parametrize(
    ("verdicts", "expected"),
    [
        (["reproduced", "reproduced"], "reproduced"),
        (["reproduced", "inconclusive"], "partly reproduced"),
        (["inconclusive", "not reproduced", "not reproduced"], "not reproduced"),
        (["inconclusive", "not reproduced"], "inconclusive"),
        (["inconclusive"], "inconclusive"),
        ([], "no claim to judge"),
    ],
)
def test_an_item_is_judged_by_the_claims_that_cite_it_alone(verdicts, expected):
    own = [("A (2000)", "section 2; Ch. 4, Fig. 1", verdict) for verdict in verdicts]
    others = [
        ("A (2000)", "Ch. 4, Fig. 10", "not reproduced"),
        ("B (2001)", "Ch. 4, Fig. 1", "reproduced"),
    ]
    scorecard = pd.DataFrame(own + others, columns=["work", "place", "verdict"])
    item = Item(work="A (2000)", label="Ch. 4, Fig. 1", shows="", study="paper")
    assert verdict_of(item, scorecard) == expected


def test_a_run_gives_an_index_whose_links_work_and_then_resumes(tmp_path):
    copy_inputs(tmp_path)
    run_in_process(tmp_path, "everything")
    folder = tmp_path / "results" / "everything"
    index = pd.read_csv(folder / "tables/index.csv").groupby(["work", "label"])["verdict"].first()
    assert index["Jost & Arditi (2000)", "Fig. 3"] == "inconclusive"  # one set is too few
    assert index["Jost & Ellner (2000)", "Fig. 1"] == "not run"
    page = (folder / "report.html").read_text("utf-8")
    links = set(re.findall(r'href="([^"]+)"', page))
    assert "paper/report.html" in links and "Left out: the study table_8_4" in page
    assert all(f'id="{x[1:]}"' in page if x[0] == "#" else (folder / x).exists() for x in links)
    assert not plan_of(tmp_path, "everything").pending()
    (folder / "paper/figures/fig5_stability.svg").unlink()
    rules = [job.rule for job in plan_of(tmp_path, "everything").pending()]
    assert rules == ["paper_plot_figure"]
