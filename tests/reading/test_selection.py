"""`--where`, and what else stands beside the counts in a long table."""

import numpy as np
import pandas as pd
import pytest
from hypothesis import HealthCheck, given, settings
from hypothesis import strategies as st
from reference import ROOT

import predprey
from predprey.reading.trials import TrialChoices, read_trials

PREY = [104, 247, 504, 754, 509, 196, 126, 209]
PREDATOR = [22, 13, 18, 54, 172, 226, 171, 104]
SITES = {"pond": 1, "Lake, north": 2, "ditch": 3}
SHEET = pd.concat(
    pd.DataFrame(
        {
            "site": site,
            "dose": k / 2,
            "date": pd.date_range("2024-03-01", periods=8).strftime("%Y-%m-%d"),
            "prey": k * np.array(PREY),
            "predator": k * np.array(PREDATOR),
        }
    )
    for site, k in SITES.items()
).reset_index(drop=True)


@pytest.fixture
def read(tmp_path):
    def read(table, **flags):
        table.to_csv(tmp_path / "a.csv", index=False)
        return predprey.read_series(tmp_path / "a.csv", **flags)

    return read


@pytest.mark.parametrize(
    ("where", "query"),
    [
        ("site=POND", "site == 'pond'"),
        ("site = pond, ditch", "site != 'Lake, north'"),
        ("site!=Lake, north", "site != 'Lake, north'"),
        ("dose=1", "dose == 1"),
        (["dose>0.5", "date<=2024-03-06"], "dose > 0.5 and date <= '2024-03-06'"),
    ],
)
@pytest.mark.parametrize("is_written_once", [False, True])
def test_a_condition_gives_what_editing_the_file_would(read, where, query, is_written_once):
    sheet = SHEET.assign(site=SHEET["site"].mask(SHEET["site"].duplicated() & is_written_once))
    pd.testing.assert_frame_equal(read(sheet, where=where), read(SHEET.query(query)))


def test_a_label_outlives_its_row_and_a_note_holds_for_one_row(read):
    sheet = SHEET.assign(site=SHEET["site"].mask(SHEET["site"].duplicated()), note="")
    sheet.loc[[0, 8], "note"] = "bad"
    pd.testing.assert_frame_equal(read(sheet, where="note!=bad"), read(SHEET.drop([0, 8])))


@pytest.mark.parametrize(
    ("where", "message"),
    [
        ("site=pnod", "Did you mean 'pond'"),
        ("pond", "is no condition"),
        ("place=pond", "matches none"),
        ("dose>much", "needs a number"),
        ("date>March", "as 2024-01-31"),
        (["site=pond", "dose=1"], "0 of its rows meet"),
    ],
)
def test_a_bad_condition_is_named(read, where, message):
    with pytest.raises(ValueError, match=message):
        read(SHEET, where=where)


@settings(suppress_health_check=[HealthCheck.function_scoped_fixture])
@given(st.text("sited=!<>,0 -", max_size=12))
def test_any_condition_gives_a_table_or_an_error_of_ours(read, where):
    try:
        assert len(read(SHEET, where=where)) <= len(SHEET)
    except ValueError as error:
        assert "a.csv: " in str(error)


def test_trials_take_conditions_too():
    path = ROOT / "tests/data/inputs/trials_treatment.csv"
    trials = read_trials(path, TrialChoices(where=["treatment=warm"])).trials
    assert trials.eaten == pd.read_csv(path).query("treatment == 'warm'")["prey eaten"].tolist()


def test_each_species_gets_the_additions_in_its_own_rows(read):
    long = SHEET[:8].melt("date", ["prey", "predator"], "species", "count").assign(added=0)
    long.loc[[2, 11], "added"] = 500, 7
    table = read(long, added={"prey": "added", "predator": "added"})
    assert table[["added_prey", "added_predator"]].sum().tolist() == [500, 7]
    with pytest.raises(ValueError, match="in the rows of the prey too"):
        read(long, added={"predator": "added"})


def test_two_removals_at_one_time_are_not_merged(read):
    long = SHEET[:8].melt("date", ["prey", "predator"], "species", "count").assign(removed=0.1)
    long.loc[3, "removed"] = 0.5
    with pytest.raises(ValueError, match="differs from another row of its time"):
        read(long, removal="removed")
