"""Two jars, as people lay them out in a spreadsheet. Each comes back, or is refused with a cure."""

import numpy as np
import openpyxl
import pandas as pd
import pytest

import predprey
from predprey.reading import cells, reshape
from predprey.reading.choices import Choices
from predprey.reading.reader import read_file
from predprey.reading.suggested_flags import Refusal

PREY = np.array([[104, 247, 504, 754, 509, 196, 126, 209], [90, 230, 560, 700, 450, 170, 140, 260]])
PREDATOR = np.array([[22, 13, 18, 54, 172, 226, 171, 104], [19, 12, 21, 66, 190, 240, 150, 95]])
DAYS = np.arange(0, 16, 2)
ONE = np.column_stack([DAYS, PREY[0], PREDATOR[0]])
BOTH = np.vstack([ONE, np.column_stack([DAYS, PREY[1], PREDATOR[1]])])
BESIDE = [*zip(DAYS, PREY[0], PREDATOR[0], PREY[1], PREDATOR[1], strict=True)]
BY_SPECIES = [*zip(DAYS, *PREY, *PREDATOR, strict=True)]
SPECIES = {"algae": PREY, "rotifers": PREDATOR}
ACROSS = [[name, "AB"[i], *x[i]] for name, x in SPECIES.items() for i in (0, 1)]
JARS = [["AB"[i // 8], *row] for i, row in enumerate(BOTH)]
LONG = [[t, name, x[0, i]] for i, t in enumerate(DAYS) for name, x in SPECIES.items()]


@pytest.fixture(params=[",", ";", "xlsx"])
def read(request, tmp_path):
    def read(rows, **flags):
        table, path = pd.DataFrame(rows, dtype=object), tmp_path / "counts.csv"
        if request.param == "xlsx":
            table.to_excel(path := path.with_suffix(".xlsx"), index=False, header=False)
        else:
            table.to_csv(path, sep=request.param, index=False, header=False)
        return predprey.read_series(path, **flags)

    return read


def values(table):
    return table[["time", "prey", "predator"]].to_numpy()


def remarks(table):
    return " ".join(table.attrs["remarks"])


ONE_JAR = {
    "transposed with a total": [
        ["day", *DAYS, "Total"],
        *([name, *x[0], x[0].sum()] for name, x in SPECIES.items()),
    ],
    "elapsed times across": [
        ["species", *(f"{24 * t}:00" for t in DAYS)],
        *([name, *x[0]] for name, x in SPECIES.items()),
    ],
    "labelled times with units and a total": [
        ["time", "algae", "rotifers"],
        ["", "cells/ml", "ind/ml"],
        *([f"D{t}", *x] for t, *x in ONE),
        ["Total", *ONE[:, 1:].sum(axis=0)],
    ],
    "long with labelled times": [["time", "species", "n"], *([f"D{t}", *x] for t, *x in LONG)],
    "elapsed times beside a name like a time": [
        ["time", "prey", "predator T4"],
        *([f"{24 * t}:00", *x] for t, *x in ONE),
    ],
    "means with their errors": [
        ["day", "algae", "rotifers"],
        *([t, f"{x} ± 36", f"{y}±4"] for t, x, y in ONE),
    ],
}
TWO_JARS = {
    "across with notes": [
        ["species", "jar", *DAYS, "Mean", "Notes"],
        *([*x, 7, "cloudy"] for x in ACROSS),
    ],
    "across with each species named once": [
        ["species", "jar", *DAYS],
        *([name * (jar == "A"), jar, *x] for name, jar, *x in ACROSS),
    ],
    "across with means and errors": [
        ["species", "jar", *DAYS],
        *ACROSS,
        *([name, "Mean", *x.mean(0).round()] for name, x in SPECIES.items()),
        *([name, "SD", *x.std(0).round()] for name, x in SPECIES.items()),
    ],
    "a total of all rows": [["jar", "day", *SPECIES], *JARS, ["Total", *BOTH.sum(axis=0)]],
    "the run first": [
        ["day", "Tank 1 algae", "Tank 1 rotifers", "Tank 2 algae", "Tank 2 rotifers"],
        *BESIDE,
    ],
    "a column for each run": [
        ["day", "species", "Jar 1", "Jar 2"],
        *([t, name, *x[:, i]] for i, t in enumerate(DAYS) for name, x in SPECIES.items()),
    ],
    "a code first": [["day", "J1_Algae", "J1_Rotifers", "J2_Algae", "J2_Rotifers"], *BESIDE],
    "a named run last": [
        ["day", "algae rep1", "rotifers rep1", "algae rep2", "rotifers rep2"],
        *BESIDE,
    ],
    "jars over species": [["", "Jar A", "", "Jar B", ""], ["day", *SPECIES, *SPECIES], *BESIDE],
    "species over jars": [["", "Algae", "", "Rotifers", ""], ["day", 1, 2, 1, 2], *BY_SPECIES],
    "runs beside their means": [
        ["day", "Algae A", "Algae B", "Rotifers A", "Rotifers B", "Algae mean", "Rotifers mean"],
        *([*x, sum(x[1:3]) // 2, sum(x[3:]) // 2] for x in BY_SPECIES),
    ],
}


@pytest.mark.parametrize("name", ONE_JAR | TWO_JARS)
def test_a_layout_gives_the_counts(read, name):
    table = read((ONE_JAR | TWO_JARS)[name])
    np.testing.assert_array_equal(values(table), ONE if name in ONE_JAR else BOTH)
    assert name in ONE_JAR or table["series"].value_counts().tolist() == [8, 8]


@pytest.mark.parametrize("form", ["{}-{:02}", "{}/{:02}", "{}–20{:02}"])
def test_a_winter_is_its_first_year(read, form):
    rows = [[form.format(2000 + i, i + 1), *x] for i, (_, *x) in enumerate(ONE)]
    assert read([["Winter", "hare", "lynx"], *rows])["time"].tolist() == [*range(2000, 2008)]


@pytest.mark.parametrize(
    ("names", "form"),
    [("Jahr Monat Tag", "%Y %m %d"), ("year month", "%Y %b"), ("year month day", "%Y.0 %m.0 1.0")],
)
def test_the_parts_of_a_date_are_joined(read, names, form):
    dates = pd.date_range("2022-09-01", periods=8, freq="MS")
    rows = [[*x.strftime(form).split(), *y[1:]] for x, y in zip(dates, ONE, strict=True)]
    table = read([[*names.split(), "prey", "predator"], *rows])
    assert table["time"].tolist() == (dates - dates[0]).days.tolist()


DOUBTFUL = {
    "row 6 is a second header that differs": [
        ["day", *SPECIES],
        *ONE[:4],
        ["day", "rotifers", "algae"],
        *ONE[4:, [0, 2, 1]],
    ],
    "'0.2k' in row 3, column 'algae', is not a number": [
        ["day", *SPECIES],
        *([t, x if x < 130 else f"{x / 1000:.1f}k", y] for t, x, y in ONE),
    ],
    "--prey ___": [["year", "Moose M", "Wolves M", "Moose F", "Wolves F"], *BESIDE],
    "split between two columns, one of them 'Month'": [
        ["Month", "Day", *SPECIES],
        *([{"A": "May", "B": "June"}[jar], t + 1, *x] for jar, t, *x in JARS),
    ],
    "split between 'year', 'week'": [
        ["year", "week", *SPECIES],
        *([2020 + (jar == "B"), t + 1, *x] for jar, t, *x in JARS),
    ],
    "no column holds times": [["id", *SPECIES], *([f"{j}_D{t:02}", *x] for j, t, *x in JARS)],
    "'201907' in row 2.* looks like a date": [
        ["Month", *SPECIES],
        *([201907 + i + 88 * (i > 5), *x[1:]] for i, x in enumerate(ONE)),
    ],
    "'20.03' in row 2.* looks like a date": [
        ["Date", *SPECIES],
        *([f"{20 + t}.0{3 + (j == 'B')}", *x] for j, t, *x in JARS if t < 9),
    ],
    "'lost' in row 2": [
        ["time", "species", "n"],
        ["D0", "algae", "lost"],
        *([f"D{t}", *x] for t, *x in LONG[1:]),
    ],
    "'n/a-01-03' in row 2": [
        ["year", "month", "day", *SPECIES],
        *([2023 if i else "n/a", i + 1, i + 3, *x[1:]] for i, x in enumerate(ONE)),
    ],
    "'104' in row 2, column 'algae', has no time": [
        ["day", "", *DAYS[1:]],
        *([name, *x[0]] for name, x in SPECIES.items()),
    ],
    "in one unit": [["time", *SPECIES], *([f"{t} {'hd'[t > 4]}", *x] for t, *x in ONE.tolist())],
    "turned so that its columns are rows: '-9' in row 3": [
        ["day", *DAYS],
        ["algae", 104, -9, *PREY[0, 2:]],
        ["rotifers", *PREDATOR[0]],
    ],
}


@pytest.mark.parametrize("message", DOUBTFUL)
def test_a_doubtful_file_gets_no_line_to_paste(read, message):
    with pytest.raises(ValueError, match=message) as refusal:
        read(DOUBTFUL[message])
    assert "It reads with" not in str(refusal.value)


def test_a_treatment_that_is_called_average_is_a_run(read):
    rows = [["average", t, 2 * x, 3 * y] if j == "B" else ["low", t, x, y] for j, t, x, y in JARS]
    assert read([["food", "day", *SPECIES], *rows])["series"].nunique() == 2


def test_a_middle_treatment_near_the_mean_of_the_others_is_a_run(read):
    levels = {"low": 0.8, "average": 1.03, "high": 1.2}
    rows = [[name, t, k * x, k * y] for name, k in levels.items() for t, x, y in ONE]
    table = read([["food", "day", *SPECIES], *rows])
    assert table["series"].unique().tolist() == [*levels]


UNDILUTED = [[t, x / (10 if x > 400 else 1), y] for t, x, y in ONE]
# Files that give the first jar's counts with the first line of their question, or with no question.
CURED = {
    "stages": [
        ["day", "species", "instar", "n"],
        *([t, name, "I", 3] for t, name, _ in LONG),
        *([t, name, "II", x - 3] for t, name, x in LONG),
    ],
    "stages of one species": [
        ["day", "species", "what", "n"],
        *([t, "algae", part, x] for t, n, _ in ONE for part, x in (("young", 9), ("adult", n - 9))),
        *([t, "rotifers", "", y] for t, _, y in ONE),
    ],
    "corrected counts": [
        ["day", "prey raw", "predator raw", "prey corrected", "predator corrected"],
        *([t, x + 7 * t, y + t, x, y] for t, x, y in ONE),
    ],
    "a misspelt species": [
        ["day", "species", "n"],
        *([t, name.replace("ae", "ea") if t == 6 else name, x] for t, name, x in LONG),
    ],
    "a species by another name": [
        ["day", "species", "n"],
        *(
            [t, {"algae": "prey"}.get(name, "Bc" if t > 9 else "predator"), x]
            for t, name, x in LONG
        ),
    ],
    "a misspelt jar": [
        ["jar", "day", *SPECIES],
        *(["nroth" if t > 9 else "north", t, x, y] for t, x, y in ONE),
    ],
    "swapped names": [["day", "predator", "prey"], *ONE],
    "units that change": [
        ["day", "species", "n", "unit"],
        *([t, name, *((x, "/ml") if t < 8 else (1000 * x, "ind. L-1"))] for t, name, x in LONG),
    ],
    "a predator filled down": [
        ["day", *SPECIES],
        *([t, x if is_first else "", y] for t, x, y in ONE for is_first in (True, False)),
    ],
    "a mean that is none": [
        ["jar", "day", *SPECIES],
        *JARS[:8],
        *(["Mean", t, x + 9, y + 9] for t, x, y in ONE),
    ],
    "dilutions as ratios": [
        ["day", *SPECIES, "algae dilution"],
        *([*x, "1:10" if y[1] > 400 else "1:1"] for x, y in zip(UNDILUTED, ONE, strict=True)),
    ],
    "dilutions as powers": [
        ["day", *SPECIES, "algae dilution"],
        *([*x, -1 if y[1] > 400 else 0] for x, y in zip(UNDILUTED, ONE, strict=True)),
    ],
    "dilutions under another name": [
        ["day", *SPECIES, "algae plate"],
        *([*x, "10^-1" if y[1] > 400 else "neat"] for x, y in zip(UNDILUTED, ONE, strict=True)),
    ],
    "a power of ten beside the digits": [
        ["day", "algae", "x10^", "rotifers"],
        *([t, x / 10 ** (1 + (x > 400)), 1 + int(x > 400), y] for t, x, y in ONE),
    ],
    "the dead beside the living": [
        ["day", "species", "status", "n"],
        *([t, name, "alive", x] for t, name, x in LONG),
        *([t, name, "dead", x // 9] for t, name, x in LONG),
    ],
    "a jar's name written out": [
        ["jar", "day", *SPECIES],
        *(["Jar 2" if t > 9 else "J2", t, x, y] for t, x, y in ONE),
    ],
    "an effort in days": [
        ["year", *SPECIES, "camera days"],
        *([t, k * x, k * y, k] for k, (t, x, y) in zip([2, 5, 3, 4] * 2, ONE, strict=True)),
    ],
    "a genus with a T": [
        ["day", "T. urticae", "P. persimilis", "height"],
        *([*x, x[1] % 7] for x in ONE),
    ],
    "a total of both": [["day", "u", "v", "Total"], *([*x, x[1] + x[2]] for x in ONE)],
    "forms that no two species share": [
        ["day", "species", "form", "n"],
        *([t, name, f"small {name}", 3] for t, name, _ in LONG),
        *([t, name, f"large {name}", x - 3] for t, name, x in LONG),
    ],
    "a multiplier": [
        ["day", "algae", "multiplier", "rotifers"],
        *(
            [t, x, "x10" if y[1] > 400 else "x1", z]
            for (t, x, z), y in zip(UNDILUTED, ONE, strict=True)
        ),
    ],
    "a volume by another name": [
        ["day", *SPECIES, "squares"],
        *([t, k * x, k * y, k] for k, (t, x, y) in zip([1, 16, 1, 4] * 2, ONE, strict=True)),
    ],
}


@pytest.mark.parametrize("name", CURED)
def test_what_would_distort_the_counts_is_undone_or_asked_about(tmp_path, name):
    pd.DataFrame(CURED[name], dtype=object).to_csv(
        path := tmp_path / "a.csv", index=False, header=False
    )
    try:
        reading = read_file(path, Choices())
    except Refusal as refusal:
        assert str(refusal).count("if it is as it looks") == 1
        reading = read_file(path, refusal.suggestions[0])
    np.testing.assert_allclose(values(reading.densities), ONE)


HARMLESS = {
    "one volume": {"volume (ml)": 0.5},
    "a volume behind densities": {"ml counted": [0.3, 0.7] * 4},
    "one dilution": {"dilution": 100},
    "a chemostat's rate": {"dilution rate": 0.6},
    "nothing removed": {"removed": 0},
    "the number of each transfer": {"transfer": range(1, 9)},
    "shares of another kind": {"infected": [0, 0.1, 0.15, 0.3, 0.22, 0.4, 0.05, 0.6]},
    "one unit in two spellings": {"unit": ["per ml", "cells/mL"] * 4},
    "what the culture began with": {"predators added": 20},
    "notes on other things": {"notes": ["added 20 predators", "", "removed a leaf", ""] + [""] * 4},
}


@pytest.mark.parametrize("name", HARMLESS)
def test_a_harmless_column_gets_no_question(tmp_path, name):
    table = pd.DataFrame(ONE, columns=["day", "prey (per ml)", "predator (per ml)"])
    table.assign(**HARMLESS[name]).to_csv(tmp_path / "a.csv", index=False)
    read = predprey.read_series(tmp_path / "a.csv")
    np.testing.assert_array_equal(values(read), ONE)
    assert "Warning" not in remarks(read)


SWAPPED = [[t, y, 10 * x] if t in (6, 8) else [t, 10 * x, y] for t, x, y in ONE * [1, 10, 1]]
UNMENDED = {
    "--as-is totals": [
        ["day", "prey (cumulative)", "predator"],
        *np.column_stack([DAYS, ONE[:, 1:].cumsum(0)]),
    ],
    "--as-is swaps": [["day", *SPECIES], *SWAPPED],
    "--as-is notes": [
        ["day", *SPECIES, "note"],
        *([*x, "diluted 1:10" * int(x[0] == 6)] for x in ONE),
    ],
    "--removal 'water changed .%.'": [
        ["day", *SPECIES, "water changed (%)"],
        *([*x, 40 if x[0] % 6 == 4 else ""] for x in ONE),
    ],
    "--added 'predator=rotifers released'": [
        ["day", *SPECIES, "rotifers released"],
        *([*x, 30 if x[0] % 6 == 4 else ""] for x in ONE),
    ],
}


@pytest.mark.parametrize("line", UNMENDED)
def test_other_signs_of_wrong_numbers_are_asked_about(read, line):
    with pytest.raises(ValueError, match=f"\n  {line}\n"):
        read(UNMENDED[line])


def test_a_run_that_goes_on_under_another_name_is_asked_about(read):
    rows = [["South" if jar == "B" else "North" if t < 9 else "Nth", t, *x] for jar, t, *x in JARS]
    with pytest.raises(ValueError, match="--rename Nth=North"):
        read([["pond", "day", *SPECIES], *rows])


def test_dates_in_two_forms_are_asked_about(read):
    rows = [[f"{t + 5}/03/2023" if t > 7 else f"2023-{t + 5:02}-03", *x] for t, *x in ONE]
    with pytest.raises(ValueError, match="dates in two forms"):
        read([["date", *SPECIES], *rows])


def test_runs_side_by_side_are_brought_to_one_unit(read):
    rows = [[t, a, b, 1000 * c, d] for t, a, b, c, d in BESIDE]
    names = ["day", "Algae A (/ml)", "Rotifers A", "Algae B (/l)", "Rotifers B"]
    np.testing.assert_array_equal(values(read([names, *rows])), BOTH)


def test_columns_may_be_counts_of_one_culture(read):
    table = read(TWO_JARS["a named run last"], repeats="counts")
    assert "series" not in table
    np.testing.assert_array_equal(values(table), BOTH[np.argsort(BOTH[:, 0], kind="stable")])


def test_digitised_years_are_no_months(read):
    years = [1900.02, 1901.03, 1902.01, 1903.1, 1904.04, 1905.02, 1906.11, 1907.05]
    rows = [[year, *x[1:]] for year, x in zip(years, ONE, strict=True)]
    assert read([["year", *SPECIES], *rows])["time"].tolist() == years


def test_observers_are_not_offered_as_runs(read):
    rows = [[*x, "AB" if x[0] < 8 else "CD"] for x in ONE]
    assert "--group" not in remarks(read([["day", *SPECIES, "Initials"], *rows]))
    assert "--group basin" in remarks(read([["day", *SPECIES, "basin"], *rows]))


def test_a_merged_cell_holds_for_all_its_rows(tmp_path):
    book = openpyxl.Workbook()
    for row in [["day", "species", "n"], *LONG]:
        book.active.append(row)
    for top in range(2, 18, 2):
        book.active.merge_cells(f"A{top}:A{top + 1}")
    book.save(tmp_path / "a.xlsx")
    np.testing.assert_array_equal(values(predprey.read_series(tmp_path / "a.xlsx")), ONE)


def test_a_merged_count_is_not_copied(tmp_path):
    book = openpyxl.Workbook()
    for row in [["day", *SPECIES], *ONE.tolist()]:
        book.active.append(row)
    book.active.merge_cells("C2:C3")
    book.save(tmp_path / "a.xlsx")
    assert predprey.read_series(tmp_path / "a.xlsx")["predator"].count() == len(ONE) - 1


def test_compressed_and_turned_tables_have_limits_too(tmp_path, monkeypatch):
    monkeypatch.setattr(cells, "MOST_CELLS", 20)
    monkeypatch.setattr(reshape, "MOST_ROWS", 30)
    pd.DataFrame(ONE, columns=["day", *SPECIES]).to_parquet(tmp_path / "a.parquet")
    pd.DataFrame(ACROSS, columns=["species", "jar", *DAYS]).to_csv(tmp_path / "a.csv", index=False)
    for name, message in ("a.parquet", "over 20 cells"), ("a.csv", "over 30 counts"):
        with pytest.raises(ValueError, match=message):
            predprey.read_series(tmp_path / name)


def test_names_that_begin_with_t_may_be_species(read):
    for names in ["E. coli (cfu/ml)", "T4 (pfu/ml)"], ["T_urticae", "P_persimilis"]:
        np.testing.assert_array_equal(values(read([["day", *names], *ONE])), ONE)


def test_a_column_called_per_holds_units(read):
    rows = [[t, name, x * (1000 if t > 6 else 1), "L" if t > 6 else "mL"] for t, name, x in LONG]
    np.testing.assert_array_equal(values(read([["day", "species", "n", "per"], *rows])), ONE)


@pytest.mark.parametrize("note", ["topped up with 15 rotifers", "algae counted at 1:10"])
def test_a_note_of_a_change_is_asked_about(read, note):
    rows = [[*x, note if x[0] == 6 else "counted at 11:10"] for x in ONE]
    with pytest.raises(ValueError, match=f"'{note}' in row 5"):
        read([["day", *SPECIES, "notes"], *rows])


def test_a_stray_time_is_asked_about_and_a_late_row_is_not(read):
    with pytest.raises(ValueError, match="the time in row 5 lies far"):
        read([["day", *SPECIES], *ONE[:3], [66, *ONE[3, 1:]], *ONE[4:]], time="day")
    late = read([["day", *SPECIES], *ONE[:3], *ONE[4:], ONE[3]], time="day")
    np.testing.assert_array_equal(values(late), ONE)


def test_days_pasted_from_another_jar_are_asked_about_and_a_shared_start_is_not(read):
    def with_copies(days):
        return [
            ["B", *ONE[i % 8]] if x[0] == "B" and x[1] in days else x for i, x in enumerate(JARS)
        ]

    with pytest.raises(ValueError, match="from time 6 to 12, the run 'B' has the very counts"):
        read([["jar", "day", *SPECIES], *with_copies(DAYS[3:7])])
    assert len(read([["jar", "day", *SPECIES], *with_copies(DAYS[:4])])) == 16


def test_among_many_jars_counts_that_agree_by_chance_are_no_copies(tmp_path):
    rng, days = np.random.default_rng(0), np.tile(np.arange(30), 300)
    prey, predator = (rng.poisson(np.exp(3 + np.sin(days / 3 - lag))) for lag in (0, 1.5))
    table = {"jar": np.repeat(np.arange(300), 30), "day": days, "prey": prey, "predator": predator}
    pd.DataFrame(table).to_csv(tmp_path / "a.csv", index=False)
    assert len(predprey.read_series(tmp_path / "a.csv")) == len(days)
