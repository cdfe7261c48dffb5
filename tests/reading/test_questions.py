"""Files that once gave wrong numbers. Each now gives its right value, at once or by the first line
of a question. Unless a test says otherwise, the truth is reference.TRUE's holling2."""

import io
import json
import re
import shlex
from functools import partial

import numpy as np
import pandas as pd
import pytest
from reference import NUMBERS, ROOT, TRUE
from scipy.integrate import solve_ivp

import predprey
from predprey.cli import main
from predprey.reading.trials import TrialChoices, read_trials, trials_in_table

pytestmark = pytest.mark.usefixtures("blank_figures")
INPUTS = ROOT / "tests/data/inputs"
PLAIN = "--mechanisms", "none"
LOW_EFFORT = {"effort": "default", "errors": "shared", "process_errors": "shared"}


def first_answer(error):
    """As the arguments that the message gives for Python."""
    assert "if it is as it looks" in str(error)
    line = re.search(r"In Python, those are:\n  (.+)", str(error))[1]
    return eval(f"dict({line})")


def answered(function, *arguments, **options):
    with pytest.raises(ValueError) as question:
        function(*arguments, **options)
    return function(*arguments, **options | first_answer(question.value))


def fitted(table, model="holling2", **options):
    return predprey.fit(table, model=model, **LOW_EFFORT, **options).parameters


def run(capsys, *words):
    status = main([*map(str, words)])
    return status, capsys.readouterr()


@pytest.mark.parametrize(
    "file", ["volume", "dilution", "thousands", "stages", "misspelt_label", "two_volumes"]
)
def test_the_first_answer_gives_the_true_growth_rate(capsys, file):
    table = answered(predprey.read_series, path := INPUTS / f"{file}.csv")
    assert fitted(table)["r"] == pytest.approx(1.2, rel=0.25)
    status, printed = run(capsys, "read", path)
    lines = [shlex.split(x) for x in printed.err.splitlines() if x.startswith("  --")]
    assert status == 2 and run(capsys, "read", path, *lines[-1])[0] == 0
    by_command = pd.read_csv(io.StringIO(run(capsys, "read", path, *lines[0])[1].out))
    np.testing.assert_allclose(by_command, table)


def test_logarithms_and_swaps_are_asked_about():
    logs = pd.read_csv(INPUTS / "logs.csv")
    table = answered(predprey.read_series, INPUTS / "logs.csv")
    np.testing.assert_allclose(table["prey"], np.exp(logs["algae"]))
    table = answered(predprey.read_series, INPUTS / "misspelt_prey.csv")
    assert table.attrs["names"]["predator"] == "Didinium"


def test_units_are_converted():
    table = predprey.read_series(INPUTS / "units.csv")
    first, second = (x[["prey", "predator"]] for _, x in table.groupby("series"))
    np.testing.assert_allclose(first, second)


def test_copies_are_left_out_and_python_hears_of_it_in_every_result():
    with pytest.warns(UserWarning, match="exact copies") as caught:
        table = predprey.read_series(INPUTS / "twice.csv")
    assert len(table) == 24 and caught[0].filename == __file__
    with pytest.warns(UserWarning, match="exact copies"):
        fit = predprey.fit(table, model="holling2", **LOW_EFFORT)
    assert fit.parameters["observation_cv"] > 0.03 and "exact copies" in repr(fit)
    with pytest.warns(UserWarning, match="exact copies"):
        result = predprey.compare(table, quick=True, mechanisms="none", losses="process")
    assert "exact copies" in " ".join(result.remarks)
    assert len(predprey.read_series(INPUTS / "twice.csv", as_is="copies")) == 48


def test_a_copied_run_is_not_fitted_with_its_original(tmp_path):
    one = pd.read_csv(NUMBERS / "short.csv")
    pd.concat([one.assign(jar="A"), one.assign(jar="B")]).to_csv(tmp_path / "a.csv", index=False)
    with pytest.warns(UserWarning, match="very counts"):
        table = predprey.read_series(tmp_path / "a.csv")
    for function in predprey.compare, partial(predprey.fit, model="holling2"):
        with pytest.raises(ValueError, match="'B' has the very counts of 'A'"):
            function(table, joint=True)


@pytest.mark.parametrize("file", ["formulas_as_zero.xlsx", "chart_sheet_first.xlsx"])
def test_formulas_that_were_never_calculated_are_refused(file):
    with pytest.raises(ValueError, match="never calculated, the first in B4"):
        predprey.read_series(INPUTS / file)


def test_titres_are_read_as_they_are():
    table = predprey.read_series(INPUTS / "titres.csv", prey="cfu", predator="pfu")
    np.testing.assert_array_equal(table["prey"], pd.read_csv(INPUTS / "titres.csv")["cfu"])
    assert not re.search("Warning|--sampled|--dilution|peaks", " ".join(table.attrs["remarks"]))


def test_two_lists_keep_their_own_years():
    table = predprey.read_series(INPUTS / "two_lists.csv", prey="Hare", predator="Lynx")
    by_year = table.set_index("time")
    assert by_year["prey"].dropna().head(1).to_dict() == {1910: 1325}
    assert by_year["predator"].head(1).to_dict() == {1900: 205}


def test_replicates_in_columns_are_runs():
    bare = predprey.read_series(INPUTS / "bare_replicates.csv")
    stems = predprey.read_series(INPUTS / "stem_with_control.csv", prey="N", predator="P")
    assert bare["series"].nunique() == 3
    np.testing.assert_array_equal(bare.iloc[:, 1:], stems.iloc[:, 1:])


def test_two_values_of_a_driver_at_one_time_are_a_step():
    table = predprey.read_series(INPUTS / "switch_same_time.csv", inputs={"lamp": "lamp"})
    found = fitted(table, INPUTS / "switch.yaml")
    assert (found["s"], found["r"]) == pytest.approx((1.2, 0.6), rel=0.15)

    # One trajectory, against scipy's through the same steps.
    fit = predprey.fit(table, model=INPUTS / "switch.yaml", loss="observation", effort="low")
    r, s, K, a, h, e, mu, *state = fit.parameters.values()
    for start, lamp in (0, 0), (2, 1), (4, 0):

        def rates(_, y, lamp=lamp):
            eaten = a * y[0] / (1 + a * h * y[0]) * y[1]
            return (r + s * lamp) * y[0] * (1 - y[0] / K) - eaten, e * eaten - mu * y[1]

        state = solve_ivp(rates, (start, start + 2), state, rtol=1e-10).y[:, -1]
    np.testing.assert_allclose(fit.predict([6])[0], state, rtol=1e-4)


def test_a_known_start_holds_at_a_first_row_without_counts(tmp_path, capsys):
    flags = "--bounds", "N0=100", "P0=20", "--quick", "--losses", "state_space", "--out", tmp_path
    assert (
        run(capsys, "fit", INPUTS / "late_first_count.csv", "--model", "holling2", *flags, *PLAIN)[
            0
        ]
        == 0
    )
    found = pd.read_csv(tmp_path / "fits.csv").iloc[0]
    assert found[[*TRUE["holling2"]]].to_dict() == pytest.approx(TRUE["holling2"], rel=0.3)


@pytest.mark.parametrize("species", ["", "species: [predator, prey]"])
def test_a_model_that_names_the_columns_gets_them_in_any_order(tmp_path, capsys, species):
    text = (INPUTS / "observe_reversed.yaml").read_text()
    if species:
        text = re.sub(r"\bP\b", "predator", re.sub(r"\bN\b", "prey", text.partition("observe")[0]))
        text = text.replace("species: [prey, predator]", species)
    (model := tmp_path / "mine.yaml").write_text(text)
    table = predprey.read_series(NUMBERS / "short.csv")
    expected = predprey.fit(table, model="holling2", **LOW_EFFORT).objective
    assert predprey.fit(table, model=model, **LOW_EFFORT).objective == pytest.approx(
        expected, abs=0.1
    )
    flags = "--quick", "--errors", "shared", "--process-errors", "shared", "--out", tmp_path / "out"
    assert run(capsys, "fit", NUMBERS / "short.csv", "--model", model, *flags, *PLAIN)[0] == 0
    fits = pd.read_csv(tmp_path / "out/fits.csv").set_index("loss")
    assert fits["objective"]["state_space"] == pytest.approx(expected, abs=0.1)


def test_a_mechanisms_range_is_checked_on_the_datas_scales(tmp_path, capsys):
    def compare(file):
        flags = "--mechanisms", INPUTS / file, "--quick", "--losses", "process", "--out", tmp_path
        return run(capsys, "compare", NUMBERS / "short.csv", *flags)

    status, printed = compare("mech_reversed_range.yaml")
    assert status == 2 and re.search(r"\[cycle/2, 1\], comes to 5\.\d+ to 1\.", printed.err)
    assert compare("mech_valid_range.yaml")[0] == 0


def test_each_species_has_its_own_detection_limit(tmp_path, capsys):
    path, limits = INPUTS / "phage_two_limits.csv", {"bacteria": 1000, "phage": 1e8}
    found = fitted(predprey.read_series(path, detection_limit=limits), INPUTS / "phage.yaml")
    assert (found["burst"], found["phi"]) == pytest.approx((60, 2e-9), rel=0.2)
    flags = (
        "--model",
        INPUTS / "phage.yaml",
        "--quick",
        "--losses",
        "state_space",
        "--out",
        tmp_path,
    )
    assert (
        run(capsys, "fit", path, "--detection-limit", "B=1000", "predator=1e8", *flags, *PLAIN)[0]
        == 0
    )
    (series,) = json.loads((tmp_path / "result.json").read_text())["series"]
    burst = next(x for x in series["parameters"] if x["parameter"] == "burst")
    assert burst["low"] < 60 < burst["high"] < 2 * burst["low"]
    assert run(capsys, "read", "--detection-limit", "1000", path)[0] == 0


def test_word_controls_give_the_true_attack_rate():
    result = answered(predprey.trials, INPUTS / "word_controls.csv", models="holling2", quick=True)
    assert result.fits["a"].item() == pytest.approx(1.2, rel=0.2)


def test_a_density_is_not_the_number_offered():
    path = INPUTS / "density_beside_count.csv"
    result = answered(predprey.trials, path, eaten="y", models="holling2", quick=True)
    assert result.fits["a"].item() == pytest.approx(1.16, rel=0.05)


def test_treatments_are_not_pooled_by_any_route(tmp_path, capsys):
    path, options = INPUTS / "trials_treatment.csv", {"models": "holling2", "quick": True}
    found = answered(predprey.trials, path, **options).fits.set_index("series")["a"]
    assert (found["cold"], found["warm"]) == pytest.approx((0.1, 0.8), rel=0.4)
    status, printed = run(capsys, "trials", path, "--out", tmp_path)
    assert status == 2 and "\n  --group treatment\n" in printed.err
    table = pd.read_csv(path).rename(columns={"treatment": "water"})
    with pytest.raises(ValueError, match="the trials differ in 'water'"):
        trials_in_table(table, TrialChoices())
    assert trials_in_table(table.assign(water=["a", "b"] * 20), TrialChoices()).trials.labels == [
        ""
    ]


def test_two_prey_are_refused_and_notes_are_no_prey_left():
    for columns in {}, {"offered": "offered_small", "eaten": "eaten_small"}:
        with pytest.raises(ValueError, match="Two kinds of prey in one arena"):
            read_trials(INPUTS / "two_prey.csv", TrialChoices(**columns))
    remarks = read_trials(INPUTS / "uneaten_note.csv", TrialChoices()).remarks
    assert "left" not in remarks[0].text and not any(x.is_warning for x in remarks)


def test_a_prey_that_is_called_p_is_not_the_models_predator():
    table = predprey.read_series(NUMBERS / "short.csv")
    counts = table[["prey", "predator"]].set_axis(["P", "Z"], axis=1)
    assert fitted(table["time"], y=counts) == fitted(table)


FED = pd.DataFrame(
    {"offered": [10, 20, 40, 80] * 3, "eaten": [6, 9, 14, 17, 5, 11, 13, 19, 7, 10, 15, 16]}
)


@pytest.mark.parametrize(
    ("column", "label", "eaten", "answer", "predators"),
    [
        ("comment", "no fish in tank", 1, {"controls": "comment=no fish in tank"}, [0, 0]),
        ("notes", "moulted, did not feed", 0, {"where": ["notes!=moulted, did not feed"]}, []),
        ("replicate", "Total", 45, {"where": ["replicate!=Total"]}, []),
    ],
)
def test_rows_that_a_label_sets_apart_are_asked_about(column, label, eaten, answer, predators):
    plain = FED.assign(**{column: np.repeat([1, 2, 3], 4) if column == "replicate" else ""})
    odd = pd.DataFrame({"offered": [40, 80], "eaten": eaten, column: label})
    table = pd.concat([plain, odd], ignore_index=True)
    with pytest.raises(ValueError, match=f"{column}!?={label}"):
        trials_in_table(table, TrialChoices())
    assert trials_in_table(table, TrialChoices(**answer)).trials.predators == [1] * 12 + predators


def test_trials_of_different_lengths_are_not_pooled():
    table = FED.assign(start="2024-06-03 09:00", end="2024-06-04 09:00")
    assert trials_in_table(table, TrialChoices()).trials.eaten == FED["eaten"].tolist()
    table.loc[8:, "end"] = "2024-06-03 15:00"
    with pytest.raises(ValueError, match="may differ in length"):
        trials_in_table(table, TrialChoices())
