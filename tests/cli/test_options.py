"""No option is dropped in silence, and none is without a limit."""

import pandas as pd
import pytest
from reference import study_fit
from small_studies import COUNTS
from snakemake.cli import get_argument_parser

import predprey
from predprey.api.fit import _say_once
from predprey.cli import main
from predprey.cli.study import _with_lists_joined

pytestmark = pytest.mark.usefixtures("blank_figures")
QUICK = ["--quick", "--effort", "low"]


def fit(folder, *flags):
    flags = "--mechanisms", "none", *QUICK, *flags
    return main(["fit", str(COUNTS), "--model", "holling2", "--out", str(folder), *flags])


def test_flags_that_take_a_list_add_up(tmp_path):
    bounds = ["--bounds", "e=0.001:0.003", "--bounds", "h=0.2"]
    assert fit(tmp_path, *bounds, "--losses", "process", "--losses", "cb1,process") == 0
    fits = pd.read_csv(tmp_path / "fits.csv")
    assert fits["loss"].tolist() == ["process", "cb1"]
    assert (fits["e"] <= 0.003).all() and (fits["h"] == 0.2).all()
    words = "--configfile a --config x=1 -n -C y=2 --cores 1 --configfiles b"
    assert _with_lists_joined(words.split(), get_argument_parser()) == [
        "--configfile",
        "a",
        "b",
        "--config",
        "x=1",
        "y=2",
        "-n",
        "--cores",
        "1",
    ]


def test_each_option_without_effect_is_named(tmp_path, capsys):
    flags = "--losses state_space --horizon 3 --seed 1 --seed 2 --sheet a --dates day-first"
    assert fit(tmp_path, *flags.split(), "--bounds", "h=1", "h=0.2") == 0
    lines = capsys.readouterr().err.splitlines()
    said = " ".join(line for line in lines if line.startswith("Not used: "))
    for words in "horizon", "--seed 1", "--sheet", "--dates", "earlier h":
        assert words in said


def test_python_names_an_option_without_effect(caplog):
    table = predprey.read_series(COUNTS)
    _say_once.cache_clear()
    study_fit(table, "holling2", horizon=2, observation_cv=0.2, bounds={"process_noise": (0, 1)})
    assert [text.split()[2] for text in caplog.messages] == ["horizon.", "the", "observation_cv."]


@pytest.mark.parametrize(
    ("flags", "message"),
    [
        ("--forecast 20250101", "Give it in the file's unit of time"),
        ("--bounds r=1e300", "Widen or drop --bounds"),
        ("--model ratio_dependent", "takes one model"),
    ],
)
def test_a_hopeless_option_is_an_error(tmp_path, capsys, flags, message):
    assert fit(tmp_path, *flags.split()) == 2 and message in capsys.readouterr().err
