"""Chapter 8 of Jost (1998): its horizons, its files, and the rules that score its claims."""

import functools
import itertools
import re
import shutil

import numpy as np
import pandas as pd
import pytest
from reference import ROOT
from scipy import stats
from small_studies import COUNTS

from predprey.analysis.jost1998.agreement import agreement, window_summary, window_winners
from predprey.analysis.jost1998.published import beside_published, consensus_counts
from predprey.models.yaml_file import read_mapping
from predprey.replication.claims import scorecard
from predprey.replication.data.thesis_claims import PREY, RATIO, Findings, thesis_claims
from predprey.studies.analysed.stages import CompareSeries
from predprey.studies.data.folder import NoFiles
from predprey.studies.data.published import read_published, series_facts
from predprey.studies.data.windows import FitWindow
from predprey.studies.engine.config import CONFIGS, complete_settings
from predprey.studies.engine.study import plan_study

SHARED = ROOT.parent / "shared"
needs_shared = pytest.mark.skipif(not SHARED.is_dir(), reason="../shared is absent")
LAKE, LABORATORY = (CONFIGS / f"data/{x}_verdicts.csv" for x in ("lake_geneva", "table_8_4"))
RIVALS = {PREY: RATIO, RATIO: PREY}


def planned(name, **changes):
    path = CONFIGS / f"{name}.yaml"
    return plan_study(complete_settings(read_mapping(path) | changes, [path]), ROOT / "results/x")


def stages(study, kind):
    return [job.stage for job in study.jobs if isinstance(job.stage, kind)]


@functools.cache
def score_of(path, change=lambda table: table):
    """The scorecard if our criteria were the thesis's own, after this change."""
    theirs = read_published(str(path))
    ours = change(theirs)
    cells, verdicts = beside_published(ours, theirs).values()
    series = series_facts(theirs).reset_index().assign(predator_cv=1.0)
    fits = ours.rename(columns={"winner": "model", "fit_type": "loss"})
    agreed = agreement(cells, np.random.default_rng(0))
    return scorecard(thesis_claims(Findings(series, cells, verdicts, fits), agreed))


def test_the_lake_has_the_printed_horizons_and_numbers_of_points_in_every_season():
    study = planned("lake_geneva")
    horizons = {x.case.label: x.horizon for x in stages(study, CompareSeries)}
    assert horizons == dict.fromkeys(horizons, 2) | {"NanP 1993": 3, "TotP 1986": 3}
    windows = stages(study, FitWindow)
    assert [x.horizons for x in windows] == [horizons] * 4
    whole_years = (x for window in windows for x in window.cases if "1988" not in x.label)
    assert {len(x.series.times) for x in whole_years} <= {*range(11, 17)}


def test_a_horizon_is_the_configs_or_the_published_or_automatic(tmp_path):
    path, table = tmp_path / "theirs.csv", pd.read_csv(LAKE).head(8).assign(series="all")

    def horizon(published, **changes):
        published.to_csv(path, index=False)
        study = planned("table_8_4", files={}, data=str(COUNTS), published=str(path), **changes)
        return study.jobs[0].stage.horizon

    assert [horizon(table), horizon(table, horizon=1), horizon(table.iloc[:, :6])] == [2, 1, "auto"]
    for wrong, message in (0, "one whole number"), (range(1, 9), "1 and 2"), (99, "has only"):
        with pytest.raises(ValueError, match=message):
            horizon(table.assign(horizon=wrong))


def test_absent_files_are_named_with_their_originals(tmp_path):
    for data in "", str(tmp_path), str(COUNTS):
        with pytest.raises(NoFiles, match=r"data=FOLDER.*huffaker_1958.csv is .*rethinking"):
            planned("table_8_4", data=data)
    shutil.copy(COUNTS, tmp_path / "huffaker_1958.csv")
    study = planned("table_8_4", data=str(tmp_path))
    assert [(x.case.label, x.horizon) for x in stages(study, CompareSeries)] == [
        ("huffaker_1958", 4)
    ]
    assert "gause_yeast.csv, which the folder" in study.size and study.remarks[0].is_warning


@needs_shared
def test_the_public_series_have_the_printed_numbers_of_points():
    found = stages(planned("table_8_4", data=str(SHARED / "data/tidy")), CompareSeries)
    sizes = [(len(x.case.series.times), x.horizon) for x in found]
    assert sizes == [(58, 4), (23, 3), (35, 4), (18, 2)]


def test_the_thesiss_own_verdicts_bear_out_its_claims_and_their_opposites_do_not():
    assert {*score_of(LAKE)["verdict"]} == {"reproduced"}
    opposite = score_of(LAKE, lambda x: x.assign(winner=x["winner"].map(RIVALS)))
    of_a_model = opposite["claim"].str.contains("winners|tends to|ratio-dependent fits")
    assert [*opposite.loc[of_a_model, "verdict"]] == ["not reproduced"] * 12
    few = score_of(LABORATORY).query("place == 'Table 8.4'")
    assert "inconclusive" in {*few["verdict"]} and "not reproduced" not in {*few["verdict"]}


def test_the_counts_are_those_of_table_8_2():
    theirs = read_published(str(LAKE))
    counts = consensus_counts(beside_published(theirs, theirs)["published_verdicts"], [*RIVALS])
    assert counts.query("fit_type == 'both'")["published_count"].tolist() == [2, 4, 2, 5, 1, 2]


@needs_shared
def test_every_quote_stands_in_the_thesis():
    (thesis,) = SHARED.glob("papers/000*")
    text = re.sub(r"\s+", " ", thesis.read_text("utf-8"))
    quotes = pd.concat(map(score_of, (LAKE, LABORATORY)))["quote"]
    assert len(quotes) > 20 and not [x for x in quotes if x not in text]


@pytest.mark.parametrize("series", [7, 16])
def test_the_shuffles_of_one_column_are_fishers_exact_test(series):
    theirs, ours = (np.arange(series) + x < series // 2 for x in (0, 1))
    ours[-1] = True
    cells = pd.DataFrame({"series": range(series), "winner": ours, "published_winner": theirs})
    row = agreement(cells.assign(fit_type="a", criterion="X2"), np.random.default_rng(0)).iloc[0]
    table = pd.crosstab(ours, theirs).to_numpy()
    exact = stats.fisher_exact(table, alternative="greater").pvalue
    assert row["p_value"] == pytest.approx(exact, abs=1e-9 if series == 7 else 0.003)
    assert row["by_chance"] == pytest.approx(stats.contingency.expected_freq(table).trace())


def test_a_winner_that_flips_in_two_windows_counts_once():
    criteria = pd.DataFrame(
        itertools.product(["main", "early", "late"], "abc"), columns=["window", "series"]
    ).assign(winner=[*"ppp", *"rpp", *"rrp"], fit_type="process", criterion="X2", times=12)
    criteria["significance"] = np.where(criteria["series"] == "b", "significant", "")
    published = criteria.tail(2)
    summary = window_summary(window_winners(criteria, published, "main"), "main")
    assert summary["flipped"].tolist() == [0, 1, 2, 2]
    assert summary["significant_flipped"].tolist() == [0, 0, 1, 1]
    assert summary["same"].tolist()[:3] == [1, 1, 2]
