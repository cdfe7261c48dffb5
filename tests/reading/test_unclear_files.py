"""Files that invite a wrong reading. Each is read rightly, or refused with flags that are right."""

import io
import shlex
from pathlib import Path

import numpy as np
import pandas as pd
import pytest

import predprey
from predprey.cli import main
from predprey.studies.data.cases import cases_in, load_models, read_files
from predprey.studies.data.settings import Settings
from predprey.studies.engine.config import check_keys

CASES = Path(__file__).parents[1] / "data/reading"
PREY = [104, 247, 504, 618, 754, 689, 509, 332, 196, 126, 138, 209]
PREDATOR = [22, 13, 18, 30, 54, 106, 172, 253, 226, 171, 121, 104]
TRUTH = np.column_stack([range(12), PREY, PREDATOR])
RAW = pd.read_csv(CASES / "logged_beside_raw.csv").to_numpy()[:, :3]


@pytest.fixture
def read(capsys):
    """The table or None, and what was said."""

    def read(path, *flags):
        status = main(["read", str(CASES / path), *flags])
        printed = capsys.readouterr()
        assert status in (0, 2)
        return None if status else pd.read_csv(io.StringIO(printed.out)), printed.err

    return read


def cures(message):
    return [shlex.split(line) for line in message.splitlines() if line.startswith("  --")]


@pytest.fixture
def cured(read):
    """The table that the first proposed flags give, and the refusal."""

    def cured(path, *flags):
        table, message = read(path, *flags)
        assert table is None and cures(message), message
        tables = [read(path, *cure)[0] for cure in cures(message)]
        assert all(table is not None for table in tables)
        return tables[0], message

    return cured


@pytest.fixture
def save(tmp_path):
    def save(**columns):
        pd.DataFrame(columns).to_csv(tmp_path / "counts.csv", index=False)
        return tmp_path / "counts.csv"

    return save


@pytest.mark.parametrize(
    ("file", "truth", "said"),
    [
        ("wrong_value.csv", TRUTH, "their counts are 'seen_in_sample'"),
        ("name_columns.csv", TRUTH, "prey is 'Prey_count', predator is 'Predator_count'"),
        ("logged_beside_raw.csv", RAW, "prey is 'ciliate_density'"),
    ],
)
def test_the_values_outweigh_a_word_in_the_header(read, file, truth, said):
    table, remarks = read(file)
    np.testing.assert_allclose(table, truth)
    assert said in remarks


def test_presence_is_no_count(cured):
    table, message = cured("presence_beside_raw.csv")
    np.testing.assert_allclose(table, RAW)
    assert "'prey_seen' holds only 0 and 1" in message


@pytest.mark.parametrize(("file", "scale"), [("logged.csv", 1), ("logged_negative.csv", 100)])
def test_logarithms_are_named_and_undone(cured, file, scale):
    table, message = cured(file)
    assert "'log_prey' looks like logarithms" in message and "--logged e" in message
    np.testing.assert_allclose(table.iloc[:, 1:] * scale, RAW[:, 1:], rtol=1e-3)


@pytest.mark.parametrize(
    ("names", "logs"),
    [
        (("log10(prey)", "log10(predator)"), np.log10),
        (("log2_aphid", "log2_ladybird"), np.log2),
        (("ln(prey+1)", "ln(predator+1)"), np.log1p),
        (("prey", "predator"), lambda x: np.log(x / 100)),
    ],
)
def test_the_proposed_base_gives_the_counts_back(cured, save, names, logs):
    table, _ = cured(save(day=range(12), **dict(zip(names, logs(TRUTH.T[1:]), strict=True))))
    np.testing.assert_allclose(table.iloc[:, 1:] * (100 if "prey" in names else 1), TRUTH[:, 1:])


def test_only_the_column_that_is_named_as_a_logarithm_is_undone(cured, save):
    np.testing.assert_allclose(
        cured(save(t=range(12), ln_prey=np.log(PREY), pred=PREDATOR))[0], TRUTH
    )


def test_a_file_without_times_is_given_none(cured, read, save):
    table, message = cured("no_time.csv")
    assert "no column holds times" in message.lower()
    np.testing.assert_allclose(table, TRUTH)
    growth = [10, 25, 60, 140, 300, 500, 700, 820, 880]
    for further in {}, {"sample": range(1, 10)}, {"light": range(9)}:
        message = read(save(aphids=growth, ladybirds=PREDATOR[:9], **further))[1]
        assert "no column holds times" in message


def test_a_missed_visit_keeps_its_place_among_even_rows(save):
    path = save(prey=[10, None, 30, 20], predator=[1, None, 2, 4])
    assert predprey.read_series(path, row_interval=7)["time"].tolist() == [0, 14, 21]


def test_the_time_of_day_is_not_the_time(read):
    table, remarks = read("clock_time.csv")
    assert table["series"].tolist() == [1] * 12 + [2] * 12
    np.testing.assert_allclose(table.iloc[:12, 1:], TRUTH * [24, 1, 1] + [0, 1, 1])
    assert "The time runs from 0 to 264, in hours." in remarks


def test_a_group_never_merges_runs(cured):
    table, message = cured("group_merges_runs.csv", "--group", "food")
    assert "starts again in rows 6, 14" in message
    assert table["series"].unique().tolist() == ["oat 1", "oat 2", "rye 1", "rye 2"]
    np.testing.assert_allclose(
        table.iloc[:, 1:], pd.read_csv(CASES / "group_merges_runs.csv").iloc[:, 1:]
    )


def test_several_columns_tell_runs_apart(read, cured):
    file = "two_group_columns.csv"
    both = read(file, "--group", "food", "--group", "rep")[0]
    assert both["series"].unique().tolist() == ["low 1", "low 2", "high 1", "high 2"]
    np.testing.assert_allclose(both.iloc[:, 1:], pd.read_csv(CASES / file).iloc[:, 2:])
    pd.testing.assert_frame_equal(cured(file, "--group", "food")[0], both)
    pd.testing.assert_frame_equal(read(file)[0], both)
    assert read(file, "--group", "food", "--repeats", "counts")[0]["series"].nunique() == 2


def test_species_side_by_side_keep_their_own_years(read, tmp_path):
    table, remarks = read("side_by_side.csv")
    assert "prey is 'Aphid', predator is 'Ladybird'" in remarks
    unknown = tmp_path / "a.csv"
    unknown.write_text((CASES / "side_by_side.csv").read_text().replace("Ladybird", "Harmonia"))
    pd.testing.assert_frame_equal(read(unknown, "--prey", "aphid")[0], table)
    expected = np.column_stack([range(2000, 2012), PREY, [np.nan] * 3 + PREDATOR[:9]])
    np.testing.assert_allclose(table, expected)


@pytest.mark.parametrize("head", ["Aphid,,,Ladybird,\nyear,n,,year,n", ",Aphid,,,Ladybird"])
def test_other_titles_over_blocks(read, tmp_path, head):
    rows = "".join(f"\n{t},{x},,{t},{y}" for t, x, y in TRUTH)
    (tmp_path / "a.csv").write_text(head + rows)
    table, remarks = read(tmp_path / "a.csv")
    np.testing.assert_allclose(table, TRUTH)
    assert "prey is 'Aphid', predator is 'Ladybird'" in remarks


def cases_of(file, **keys):
    settings = check_keys(Settings, {"kind": "data", "name": "a", "data": str(CASES / file)} | keys)
    models = load_models(settings)
    return cases_in(read_files(settings, models), settings, models)[0]


def test_the_proposed_flags_suit_the_models():
    models = ["food_chain", "food_chain_ratio"]
    with pytest.raises(ValueError, match="the models have the species") as refusal:
        cases_of("three.csv", models=models)
    assert cures(str(refusal.value)) == [["--species", "algae", "daphnia", "fish"]]
    (case,) = cases_of("three.csv", models=models, species=["algae", "daphnia", "fish"])
    np.testing.assert_allclose(case.series.abundances, pd.read_csv(CASES / "three.csv").iloc[:, 1:])


def test_a_flag_is_not_proposed_if_the_models_could_not_use_its_result(save):
    with pytest.raises(ValueError, match="flags fail, because .* too few") as refusal:
        cases_of(save(hare=PREY[3:7], lynx=PREDATOR[6:10]))
    assert not cures(str(refusal.value))
    with pytest.raises(ValueError, match="too few points.*--joint"):
        cases_of("two_group_columns.csv")
    assert len(cases_of("two_group_columns.csv", joint=True)) == 1


def test_python_gets_the_cure_in_its_own_words():
    with pytest.raises(ValueError, match="In Python, that is: row_interval=1"):
        predprey.read_series(CASES / "no_time.csv")


def test_awkward_names_can_be_pasted(cured, save):
    columns = {"-it's $HOME": PREY, "a, b": PREDATOR, "fox": [3, 40, 5, 30, 2, 70] * 2}
    np.testing.assert_allclose(cured(save(day=range(12), **columns))[0], TRUTH)


def test_a_named_parquet_index_is_a_column(read):
    table, remarks = read("time_as_index.parquet")
    expected = pd.read_parquet(CASES / "time_as_index.parquet").reset_index()
    np.testing.assert_allclose(table, expected[["day", "hare", "lynx"]])
    assert "The time is 'day'" in remarks


def test_a_zone_ahead_of_greenwich(read):
    np.testing.assert_allclose(read("time_zones.csv")[0]["time"][:3], [0, 1, 2 - 1 / 24])


@pytest.mark.parametrize(
    ("form", "winter", "summer"),
    [
        ("2024-03-{} 12:00 {}", "CET", "CEST"),
        ("2024-03-{}T12:00:00{}", "Z", "+01:00"),
        ("{} Mar 2024 1:00 PM {}", "UTC-5", "UTC-4"),
        ("{}/03/2024 12:00 {}", "GMT+0430", "GMT+05:30"),
    ],
)
def test_other_ways_to_write_a_zone(save, form, winter, summer):
    dates = [form.format(day, zone) for day, zone in [(29, winter), (30, winter), (31, summer)]]
    table = predprey.read_series(save(date=dates, prey=PREY[:3], predator=PREDATOR[:3]))
    np.testing.assert_allclose(table["time"], [0, 1, 2 - 1 / 24])


def test_no_count_lies_in_the_future(read, save):
    table, remarks = read("short_years.csv")
    assert table["time"].tolist() == list(range(12)) and "'13/05/68' is in 1968" in remarks
    for first in 1970, 1995, 1925:
        dates = pd.to_datetime([f"{first + i}-06-15" for i in range(12)])
        table, remarks = read(save(date=dates.strftime("%d/%m/%y"), prey=PREY, predator=PREDATOR))
        assert table["time"].tolist() == (dates - dates[0]).days.tolist()
        assert f"since {first}-06-15" in remarks


def test_text_in_a_workbook_reads_as_in_a_csv_file(read, tmp_path):
    assert read("text_numbers.xlsx")[0].iloc[:2].to_numpy().tolist() == [
        [0, 3000, 8.2],
        [3, 4220, 12.3],
    ]
    mixed = pd.DataFrame({"t": [0, 1, 2], "prey": [3.125, "4.220", 5], "pred": ["8,2", 1.5, "9"]})
    mixed.to_excel(tmp_path / "a.xlsx", index=False)
    assert read(tmp_path / "a.xlsx")[0].to_numpy().T.tolist()[1:] == [
        [3.125, 4220, 5],
        [8.2, 1.5, 9],
    ]


def test_a_copied_species_is_refused(read, save):
    assert "same counts throughout" in read(save(t=range(12), prey=PREY, predator=PREY))[1]


@pytest.mark.parametrize(
    "order",
    [[0, 1, 10, 11, *range(2, 10)], [*range(5), *range(6, 12), 5], [*range(6, 12), *range(6)]],
    ids=["sorted as text", "a late entry", "two halves"],
)
def test_rows_out_of_order_are_no_second_run(read, save, order):
    np.testing.assert_allclose(
        read(save(**dict(zip("txy", TRUTH[order].T, strict=True))))[0], TRUTH
    )


def test_runs_on_alternate_days_are_not_interleaved(cured, save):
    both = np.repeat(TRUTH, 2, axis=0) * np.tile([[2, 1, 1], [2, 5, 5]], (12, 1))
    path = save(shelf=["a", "b"] * 12, day=range(24), prey=both[:, 1], predator=both[:, 2])
    np.testing.assert_allclose(cured(path)[0].iloc[:12, 1:], TRUTH * [2, 1, 1])


def test_a_derived_pair_does_not_beat_the_counts(cured, save):
    roots = {"sqrt_prey": np.sqrt(PREY), "sqrt_predator": np.sqrt(PREDATOR)}
    table, _ = cured(save(day=range(12), **roots, Colpidium=PREY, Didinium=PREDATOR))
    np.testing.assert_allclose(table, TRUTH)


@pytest.mark.parametrize(
    ("time", "message"),
    [
        ({"year": np.repeat(range(6), 2), "season": ["spring", "autumn"] * 6}, "time is split"),
        ({"year": np.repeat([1, 2, 3], 4), "month": [3, 5, 7, 9] * 3}, "time is split"),
        ({"sample_id": range(105, 141, 3)}, "no column holds times"),
        ({"date": range(221101, 221113)}, "date in a number"),
        ({"yr": [f"{x % 100:02}" for x in range(1994, 2006)]}, "Write years in full"),
    ],
)
def test_a_time_with_false_steps_is_refused(read, save, time, message):
    table, said = read(save(**time, prey=PREY, predator=PREDATOR))
    assert table is None and message in said


def test_a_covariate_named_after_the_prey_makes_no_long_table_wide(read, tmp_path):
    long = pd.read_csv(CASES / "wrong_value.csv").rename(columns={"food_density": "prey_density"})
    long.to_csv(tmp_path / "a.csv", index=False)
    np.testing.assert_allclose(read(tmp_path / "a.csv")[0], TRUTH)


@pytest.mark.parametrize("file", ["clock_over_24h.xlsx", "duration.xlsx"])
def test_excels_elapsed_times(read, file):
    assert read(file)[0]["time"].tolist() == [x / 4 for x in range(12)]


@pytest.mark.parametrize(
    ("file", "message"),
    [
        ("formula_uncached.xlsx", "3 cells hold formulas that were never calculated"),
        ("word_among_dates.csv", "'start' in row 2"),
        ("blank_corrected.csv", "just under zero. If a blank was subtracted"),
        ("treatment_as_species.csv", "Chl, Vir"),
    ],
)
def test_no_flag_is_proposed_where_none_is_known_to_be_right(read, file, message):
    table, said = read(file)
    assert table is None and message in said and not cures(said)


@pytest.mark.parametrize(
    ("file", "runs"), [("observer_splits_runs.csv", 4), ("time_restarts.csv", 6)]
)
def test_the_one_line_gives_the_true_runs_and_says_so(cured, file, runs):
    table, message = cured(file)
    assert table["series"].nunique() == runs and f"gives {runs} runs" in message
    assert len(cures(message)) == 1


def test_numbered_samples_are_no_times(cured):
    table, message = cured("numbered_samples.csv")
    assert table["time"].tolist() == [*range(20)] and "'sample' only numbers the rows" in message


def test_roles_that_rest_on_the_order_need_the_counts_support(read, cured, save):
    assert "comes first and peaks first" in read(save(day=range(12), u=PREY, v=PREDATOR))[1]
    np.testing.assert_allclose(cured(save(day=range(12), v=PREDATOR, u=PREY))[0], TRUTH)
    np.testing.assert_allclose(read(save(day=range(12), P=PREDATOR, N=PREY))[0], TRUTH)
