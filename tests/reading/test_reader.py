import datetime
import re

import numpy as np
import openpyxl
import pandas as pd
import pytest
from hypothesis import HealthCheck, given, settings
from hypothesis import strategies as st
from reference import SHARED

import predprey
from predprey.cli import main

ROWS = [(0, 1200.5, 20), (2, 3400, 31.5), (4, 2100, 80), (6, 800, 64), (8, 950, 25)]
CLEAN = pd.DataFrame(ROWS, columns=["time", "prey", "predator"], dtype=float)


def lines(form, header="time,prey,predator", rows=ROWS):
    return "\n".join([header, *(form.format(*row) for row in rows)]) + "\n"


PLAIN = lines("{},{},{}")


@pytest.fixture
def read(tmp_path):
    def read(content, **flags):
        path = tmp_path / "counts.csv"
        path.write_bytes(content.encode() if isinstance(content, str) else content)
        return predprey.read_series(path, **flags)

    return read


SAVED = {
    "bom and crlf": PLAIN.replace("\n", "\r\n").encode("utf-8-sig"),
    "utf-16": PLAIN.replace(",", "\t").encode("utf-16"),
    "utf-16 without its mark": PLAIN.encode("utf-16-le"),
    "code page": lines("{},{},{}", "Zeit,Prey (µg/l),Räuber (µg/l)").encode("cp1252"),
    "old mac": PLAIN.replace("\n", "\r"),
    "decimal commas": PLAIN.replace(",", ";").replace(".", ","),
    "thousands": lines('{},"{:,}",{}'),
    "spaced thousands": lines("{}\t{:,}\t{}", "time\tprey\tpredator").replace(",", "\u202f"),
    "blanks": lines(" {}   {} {}", "time (d)  prey(#/ml) predator (#/ml)"),
    "title and units": "Tank 3,,\n\n" + lines("{},{},{}", "TIME,Prey,Predator\nd,ind/ml,ind/ml"),
    "numbers in the title": "lat,46.4,6.5\n" + PLAIN,
    "comments": "# 2 tanks, 5 days\n" + PLAIN.replace("4,2100", "# stirred\n\n4,2100"),
    "total": PLAIN + "Total,8450.5,220.5\n",
    "no header": PLAIN.partition("\n")[2],
    "predator first": lines("{2},{1},{0}", "predator,prey,day"),
    "pasted twice": PLAIN + PLAIN,
    "a Mac's dash": lines("{},{},{},–", "time,prey,predator,note").encode("mac_roman"),
    "unsorted": lines("{},{},{}", rows=ROWS[::-1]),
    "index": CLEAN.to_csv(),
    "dates": lines("2024-03-0{},{},{}", rows=[(t + 1, *x) for t, *x in ROWS]),
    "day first": lines("{}/03/2024,{},{}", rows=[(t + 9, *x) for t, *x in ROWS]),
    "month names": lines("{} Mar 2024,{},{}", rows=[(t + 1, *x) for t, *x in ROWS]),
    "long": lines("{0},Predator,{2}\n{0},prey,{1}", "time,species,count"),
    "labelled times": lines("Day {},{},{}"),
    "transposed": CLEAN.T.to_csv(),
    "times across": CLEAN.set_index("time").T.to_csv(),
    "a time each": lines("{0},{1},{0},{2}", "time,prey,time,predator"),
    "compact dates": lines("{},{},{}", rows=[(20240128 + t + 69 * (t > 3), *x) for t, *x in ROWS]),
    "blank row of R": lines("{0},{2},{1}", "time,predator,prey").replace("\n4,", "\nNA,NA,NA\n4,"),
    "wordy units": lines("{0},{2},{1}", "time,predator,prey\nday,animals,algae"),
    "day length": lines("{0},{1},1{0},{2}", "day,prey,day_length,predator"),
    "time last": lines("{1},{2},{0}", "prey,predator,minutes"),
    "row numbers": lines("1{0},{0},{1},{2}", "id,age,hare,lynx"),
    "a site called SD": lines("SD,{},{},{}", "site,time,prey,predator"),
    "note on two lines": lines('"see\nabove",{},{},{}', "note,time,prey,predator"),
}


@pytest.mark.parametrize("name", SAVED)
def test_a_file_as_people_save_it_reads_like_a_clean_one(read, name):
    pd.testing.assert_frame_equal(read(SAVED[name]), CLEAN)


def test_workbooks_and_parquet(tmp_path):
    dated = CLEAN.assign(time=[datetime.date(2024, 2, 1 + t) for t, *_ in ROWS])
    dated.to_excel(tmp_path / "a.xlsx", index=False, startrow=2, startcol=1)
    dated.to_parquet(tmp_path / "a.parquet")
    dated.set_index("time").rename_axis(None).to_parquet(tmp_path / "b.parquet")
    for name in "a.xlsx", "a.parquet", "b.parquet":
        pd.testing.assert_frame_equal(predprey.read_series(tmp_path / name), CLEAN)


def test_a_stray_cell_in_a_workbooks_last_corner_is_named(tmp_path):
    book = openpyxl.Workbook()
    book.active.append(["time", "prey", "predator"])
    book.active.cell(1_048_576, 16_384, "x")
    book.save(tmp_path / "a.xlsx")
    with pytest.raises(ValueError, match="a stray cell far from the others"):
        predprey.read_series(tmp_path / "a.xlsx")


@pytest.mark.parametrize("spelling", ["", "NA", "n/a", "#N/A", "-", "NaN", ".", "-999"])
def test_a_missing_cell_loses_only_itself(read, spelling):
    table = read(PLAIN.replace("2100", spelling))
    pd.testing.assert_frame_equal(table, CLEAN.replace(2100, np.nan))
    assert any("1 of 10 values are missing" in remark for remark in table.attrs["remarks"])


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (PLAIN.replace("80\n", "-80\n"), "'-80' in row 4, column 'predator', is negative"),
        (PLAIN.replace("80\n", "8o\n"), "'8o' in row 4, column 'predator', is not a number"),
        (PLAIN.replace("4,2100", ",2100"), "row 4, column 'prey', has no time"),
        (PLAIN.replace("4,2100", "#DIV/0!,2100"), "row 4, column 'prey', has no time"),
        (lines("{},{},7"), "'predator' is 7 in all of rows 2 to 6"),
        (lines("0{}/03/2024,{},{}", rows=[(t + 1, *x) for t, *x in ROWS]), "--dates day-first"),
        (lines("{0};1,2{1}0;3{1}", "time;prey;predator", [(t, t) for t in range(5)]), "--decimal"),
        (PLAIN.replace("31.5", "31,5"), "row 3 has more cells than the header"),
        (PLAIN.replace(",", " ").replace("2100", ""), "row 4 has 2 entries"),
        (
            lines("{0},{1},{2},1{2}", "year,hare,lynx,fox"),
            "4  fox +numbers.*\n.*--prey ___ --predator ___",
        ),
        (PLAIN + PLAIN.replace("00", "10"), "starts again in row 8.*\n  --repeats runs"),
        (PLAIN + "\nSecond tank\n" + PLAIN, "several tables"),
        (lines('{},{},{},"', "time,prey,predator,note"), "quotation mark in row 2"),
        (lines("24-01-1{},{},{}"), "could begin or end with its year"),
        (
            lines("15/06/{:02},{},{}", rows=[(t, 5 + t, 200 - t) for t in range(0, 100, 2)]),
            "two centuries",
        ),
        ("t\tprey\tpred\n0\t850\t2\n1\t1.234\t3\n2\t990\t1\n", "--decimal"),
        (lines("Visit {}a,{},{}"), "'time' has 'Visit 0a' in row 2, which is no number"),
        (PLAIN + "x" * 10**6, "row 7 has over 100,000 characters"),
        ("1," * 2001 + "\n" + "2," * 2001, "over 2,000 columns"),
        (lines("{0},8:00,{1},{2}\n{0},20:00,1,2", "day,time,prey,predator"), "time is split"),
        ("", "no table of numbers"),
        ("1,2,3\n" * 100_002, "over 100,000 rows"),
    ],
    ids=lambda value: value[:25],
)
def test_a_refusal_names_the_place_and_the_cure(read, content, message):
    with pytest.raises(ValueError, match=message):
        read(content)


def test_runs_are_told_apart_and_a_swap_is_noticed(read):
    runs = read(lines("a,{0},{1},{2}\nb,{0},{1},{2}", "tank,day,lynx,hare"), prey="HARE")
    assert runs["series"].tolist() == ["a"] * 5 + ["b"] * 5
    assert runs["prey"].tolist() == 2 * CLEAN["predator"].tolist()
    assert any("though you named it" in remark for remark in runs.attrs["remarks"])
    assert not any("peaks" in remark for remark in read(PLAIN).attrs["remarks"])


def test_a_value_far_below_all_others_is_asked_about(read):
    def read_prey(prey):
        rows = "".join(f"{t},{x},{t + 1}\n" for t, x in enumerate(prey))
        return read(f"time,prey,predator\n{rows}", prey="prey")["prey"].tolist()

    with pytest.raises(ValueError, match="(?s)no value between 2e-05 and 40.*limit prey=20.0"):
        read_prey([2e-5, 90, 40, 70, 60, 55])
    for prey in [*10.0 ** np.arange(-4, 5)], [0, 90, 40, 70, 60], [2, 900, 400, 700, 600]:
        assert read_prey(prey) == prey


@pytest.mark.parametrize(
    "content",
    [
        "time1,time2,prey,predator\n0,1,10,5\n2,3,20,7\n",
        "prey,time,predator,time\n10,0,5,1\n20,2,7,3\n",
        "t_pred,t_prey,prey,pred\n1,0,10,5\n3,2,20,7\n",
        "time\tprey\tpredator\n0\t10\n1\t\t5\n2\t20\n3\t\t7\n",
    ],
)
def test_species_counted_at_different_times_keep_their_own(read, content):
    assert read(content).fillna(0).to_numpy().tolist() == [
        [0, 10, 0],
        [1, 0, 5],
        [2, 20, 0],
        [3, 0, 7],
    ]


def test_repeated_counts_keep_their_rows(read):
    table = read(PLAIN.replace("2,3400,31.5", "2,3000,31.5\n2,3800,NA"))
    assert table.query("time == 2").fillna(-1).to_numpy().tolist() == [
        [2, 3000, 31.5],
        [2, 3800, -1],
    ]
    assert "1 counts repeat a time" in " ".join(table.attrs["remarks"])


def test_runs_that_share_no_time_stay_apart(read):
    second = lines("b,{}.5,{},{}").partition("\n")[2]
    assert read(lines("a,{},{},{}", "tank,day,prey,predator") + second)["series"].nunique() == 2


def test_read_prints_the_table_and_counts_the_zeros(tmp_path, capsys):
    (tmp_path / "a.csv").write_text(lines("=a,{0},{1},0\nb,{0},{1},{2}", "run,time,prey,predator"))
    assert (
        main(
            [
                "read",
                str(tmp_path / "a.csv"),
                "--detection-limit",
                "3",
                "--leading-zeros",
                "counted",
            ]
        )
        == 0
    )
    printed = capsys.readouterr()
    assert printed.out.startswith("series,time,prey,predator\n'=a,0,1200.5,0\n")
    assert "5 values are only known to lie under the detection limit, 3" in printed.err


@settings(suppress_health_check=[HealthCheck.function_scoped_fixture], max_examples=150)
@given(st.integers(0, len(PLAIN)), st.integers(0, 9), st.text(',;\t "\n#-.1e/:', max_size=6))
def test_a_damaged_file_is_read_or_refused_and_never_crashes(read, place, cut, text):
    try:
        table = read(PLAIN[:place] + text + PLAIN[place + cut :])
    except ValueError as error:
        assert str(error).partition("\n")[0].endswith((".", ":")) and "counts.csv" in str(error)
    else:
        assert table["time"].notna().all() and table.attrs["remarks"]


CELLS = [
    *[
        "0",
        "1",
        "2",
        "3.5",
        "-1",
        "1e999",
        "1,5",
        "NA",
        "t0",
        "D1",
        "8:00",
        "25:00",
        "2024-01-31",
        "1900-01-01",
        "31/2/20",
    ],
    "",
]
CELLS += [
    "time",
    "day",
    "year",
    "month",
    "prey",
    "predator",
    "species",
    "jar",
    "count",
    "observer",
    "a_1",
    "a_2",
    "b_1",
    "b_2",
]


@settings(suppress_health_check=[HealthCheck.function_scoped_fixture], max_examples=150)
@given(
    st.sampled_from([SAVED[x] for x in ("long", "dates", "transposed", "labelled times")]),
    st.lists(st.tuples(st.integers(0, 10), st.integers(0, 5), st.sampled_from(CELLS)), max_size=9),
)
def test_any_cells_give_a_table_or_the_readers_own_error(read, content, changes):
    rows = [line.split(",") for line in content.splitlines()]
    for row, column, text in changes:
        cells = rows[row % len(rows)]
        cells[column : column + 1] = [text]
    try:
        assert np.isfinite(read("\n".join(map(",".join, rows)))["time"]).all()
    except ValueError as error:
        assert "counts.csv" in str(error) and re.search(r"[.:_]$|gives|is: |are:", str(error))


@pytest.mark.skipif(not SHARED.exists(), reason="other people's series are not in ../shared")
@pytest.mark.parametrize(
    ("file", "twin", "flags"),
    [
        ("lynx_hare_stan.csv", "lynx_hare", {"prey": "hare"}),
        ("lynx_hare_stan.csv", "lynx_hare", {}),
        ("lynx_hare_rethinking.csv", "lynx_hare", {"prey": "hare"}),
        ("lynx_hare_collocinfer_1900.dat", "lynx_hare", {}),
        ("lynx_hare_scipy_lectures.txt", "lynx_hare", {"prey": "hare", "predator": "lynx"}),
        ("huffaker_1958_mites_rethinking.csv", "huffaker_1958", {}),
        ("huffaker_1963_long.csv", "huffaker_1963_3", {}),
        ("huffaker_1963_long.csv", "huffaker_1963_4", {}),
        ("isle_royale_dsem.csv", "isle_royale", {"prey": "moose", "predator": "wolves"}),
        ("blasius_C5.csv", "blasius_c5", {"prey": "algae", "predator": "rotifers"}),
        ("veilleux_11a_causemap.txt", "veilleux_11a", {}),
        ("veilleux_11a_dsem.csv", "veilleux_11a", {}),
    ],
)
def test_files_as_found_read_to_their_tidy_twins(file, twin, flags):
    table = predprey.read_series(SHARED / "data/as-found" / file, **flags)
    if "series" in table:
        table = table[table.pop("series") == f"{twin[-1]}b"]
    tidy = pd.read_csv(SHARED / f"data/tidy/{twin}.csv")
    scale = 1000 if "scipy" in file else 1
    if "veilleux" in file:  # these files give day 16.5 as 15.99
        assert any("sorted by time" in remark for remark in table.attrs["remarks"])
        table = table.iloc[[*range(32), 33, 32, *range(34, 71)]].reset_index(drop=True)
        table.loc[33, "time"] += 0.5
    np.testing.assert_allclose(table["time"], tidy["time"], atol=0.15 * ("veilleux" in file))
    np.testing.assert_allclose(table.iloc[:, 1:], scale * tidy.iloc[:, 1:], rtol=1e-12)
