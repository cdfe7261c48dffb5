"""The workflow of all studies, and its index of the sources."""

import functools
import hashlib
import http.server
import json
import re
import threading
from pathlib import Path

import pandas as pd
import pytest
from reference import SHARED
from small_studies import copy_inputs, plan_of, run_in_process, run_study

from predprey.replication.everything.index import Item, all_items, verdict_of
from predprey.report.plan import plan_with_report
from predprey.studies.engine.config import complete_settings
from predprey.studies.engine.study import plan_study
from predprey.studies.everything.public_data import with_data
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


def test_planning_downloads_nothing_and_a_study_without_its_files_is_skipped():
    study, plan = planned(studies=["table_8_4", "veilleux"])
    (notice,) = map(str, study.remarks)
    assert notice.startswith("Left out: the study table_8_4") and "huffaker_1958.csv" in notice
    assert f"It downloads them from {study.downloads[0].url}" in study.size
    assert "report.html" in plan.results and not Path("results").exists()


def test_a_copy_is_found_by_its_content_and_files_by_their_names(tmp_path):
    for name in "a/one.csv", "b/one.csv", "b/two.csv", "b/renamed.txt":
        (path := tmp_path / name).parent.mkdir(exist_ok=True)
        path.write_text(name)

    def data_of(config, data_folder):
        return with_data("part", config, str(data_folder), tmp_path / "results").get("data")

    assert data_of({"files": {"one.csv": "here", "two.csv": "there"}}, tmp_path) == str(path.parent)
    by_content = {"url": "unused", "sha256": hashlib.sha256(b"b/renamed.txt").hexdigest()}
    assert data_of(by_content, tmp_path) == str(path)
    assert data_of(by_content, tmp_path / "a") is None


@pytest.fixture
def server(tmp_path, monkeypatch):
    """Its address, and the paths that it was asked for. It serves the test's folder."""
    requests = []

    class Handler(http.server.SimpleHTTPRequestHandler):
        def log_request(self, *_):
            requests.append(self.path)

    monkeypatch.setenv("no_proxy", "127.0.0.1")
    handler = functools.partial(Handler, directory=tmp_path)
    with http.server.HTTPServer(("127.0.0.1", 0), handler) as running:
        threading.Thread(target=running.serve_forever, daemon=True).start()
        yield f"http://127.0.0.1:{running.server_port}", requests
        running.shutdown()


def with_download(folder, url):
    changes = {"veilleux": {"url": url, "sha256": ""}}
    config = {"kind": "everything", "studies": ["veilleux"], "changes": changes}
    (folder / "everything.yaml").write_text(json.dumps(config))


def test_a_failed_download_is_announced_and_leaves_its_study_out_with_the_reason(tmp_path, server):
    address, requests = server
    with_download(tmp_path, f"{address}/absent")
    output = run_study(tmp_path, "everything")
    assert f"It downloads them from {address}/absent" in output and requests == ["/absent"]
    for text in output, (tmp_path / "results/everything/report.html").read_text("utf-8"):
        assert "Left out: the study veilleux" in text and "failed: 404" in text
    assert not plan_of(tmp_path, "everything").pending()


def test_the_study_goes_on_with_what_was_downloaded(tmp_path, server):
    address, requests = server
    names = "2b", "2c", "11a", "12a", "14c"
    text = "".join(f"From Figure {name} in Veilleux\n0 3 4\n1 5 6\n" for name in names)
    (tmp_path / "public.dat").write_text(text)
    with_download(tmp_path, f"{address}/public.dat")
    table = "results/everything/veilleux/data/11a.csv"
    run_study(tmp_path, "everything", "--", table)
    assert pd.read_csv(table)["predator"].tolist() == [4, 6] and requests == ["/public.dat"]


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
