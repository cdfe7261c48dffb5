"""Model files as people type them."""

import pytest
from reference import ROOT

from predprey.cli import main
from predprey.models.model_file import load_model

PLAIN = """species: [N, P]
parameters: [r, a, e, mu]
equations:
  N: r * N - a * N^2 * P
  P: e * a * N^2 * P - mu * P
"""


def loaded(folder, text):
    (folder / "m.yaml").write_text(text, encoding="utf-8")
    return load_model(folder / "m.yaml")


@pytest.mark.parametrize(
    "changes",
    [
        {"^": "**"},
        {"^2": "²"},
        {"  N:": "  dN/dt:", "  P:": "  dP / dt:"},
        {"  N:": "  N':"},
        {"  N:": "  dN/dt =", "  P:": "  dP/dt ="},
        {"  N:": "  - dN/dt =", "  P:": "  - dP/dt ="},
        {"  N": "\tN", "  P": "\tP"},
        {" * ": " × ", " - ": " − "},
    ],
)
def test_other_spellings_give_the_same_model(tmp_path, changes):
    text = PLAIN
    for old, new in changes.items():
        text = text.replace(old, new)
    assert loaded(tmp_path, text).fingerprint == loaded(tmp_path, PLAIN).fingerprint


def test_greek_letters_are_names_and_both_signs_for_mu_are_one(tmp_path):
    text = PLAIN.replace("mu]", "\N{MICRO SIGN}]").replace("mu", "\N{GREEK SMALL LETTER MU}")
    assert loaded(tmp_path, text).parameters[-1] == "\N{GREEK SMALL LETTER MU}"


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("r * N", "rN", r"equation of N, at character 1: .* with \*: r \* N\."),
        ("e * a * N^2", "eaN", r"e \* a \* N"),
        ("r * N", "r N", r"character 3: .*Write products with \*"),
        ("r * N", "r * N / K", "'K'.* list it under `parameters`"),
        ("e, mu]", "e, mu, h]", "'h' is in no equation. Use it or remove it"),
        ("equations:", "inputs: [temp]\nequations:", "input 'temp' is in no equation"),
        ("  P:", "  dN/dt:", "'N' has two equations"),
    ],
)
def test_a_slip_gets_its_place_and_its_cure(tmp_path, old, new, message):
    with pytest.raises(ValueError, match=message):
        loaded(tmp_path, PLAIN.replace(old, new))


def test_an_input_tells_parameters_apart_by_varying(capsys):
    assert main(["models", str(ROOT / "config/models/warm_prey.yaml")]) == 0
    assert "fix all 7 parameters" in capsys.readouterr().out
