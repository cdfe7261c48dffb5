import re

import numpy as np
import pytest
import sympy
from hypothesis import given
from hypothesis import strategies as st

from predprey.models.dimensions import infer_dimensions
from predprey.models.expression import parse_expression
from predprey.models.model_file import load_model

GOOD = """\
species: [N, P]
parameters: [r, K, a, h, m, e, mu]
define:
  g: a * N / (P**m + a * h * N)
equations:
  N: r * N * (1 - N / K) - g * P
  P: e * g * P - mu * P
bounds:
  m: [0, 3]
"""
X, Y = sympy.symbols("x y", positive=True)


def load(tmp_path, text, encoding="utf-8"):
    path = tmp_path / f"model{len(list(tmp_path.iterdir()))}.yaml"
    path.write_bytes(text.encode(encoding))
    return load_model(path)


@pytest.mark.parametrize(
    ("text", "value"),
    [("-x^2", -4), ("x^y^2", 512), ("x**-1", 0.5), ("12/x/y", 2), ("x-y-1", -2), ("1e-1*x", 0.2)],
)
def test_operators_bind_as_in_mathematics(text, value):
    assert float(parse_expression(text, {"x": X, "y": Y}).subs({X: 2, Y: 3})) == pytest.approx(
        value
    )


@given(st.text("xy12+-*/^()., eimnaxlog_'[", max_size=25))
def test_any_text_parses_or_gets_a_value_error(text):
    try:
        assert parse_expression(text, {"x": X, "y": Y}).free_symbols <= {X, Y}
    except ValueError as error:
        assert "at character" in str(error)


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("- mu * P", "- mue * P", "equation of P, at character 13: unknown name 'mue'.*'mu'"),
        ("- mu * P", "- P", "'mu' is in no equation"),
        ("  P: e * g * P - mu * P\n", "", "'P' has no equation"),
        ("equations", "equation", "Did you mean 'equations'"),
        ("r * N *", "r N *", "Write products with"),
        ("r * N", "__import__('os').getcwd() * r * N", "unknown function '__import__'"),
        ("r * N", "r * N.real", "expected one of"),
        ("r * N", "r * N * 9^9^9^9", "exponent beyond"),
        ("r * N", "r * ((N^20)^20)^20", "exponent beyond"),
        ("r * N", "r * N * exp(exp(exp(9)))", "too large"),
        ("r * N", "r * N / 0", "division by zero"),
        ("r * N", "r * " + "(" * 200 + "N" + ")" * 200, "nested over"),
        ("g: a *", "g: g * a *", "circular"),
        ("[0, 3]", "[3, 0]", "low < high"),
        ("[0, 3]", "!!python/object/apply:os.getcwd []", "line 9"),
        ("[r, K,", "[r, r, K,", "two meanings"),
        ("bounds:", "species: [A]\nbounds:", "given twice"),
    ],
)
def test_a_faulty_file_names_itself_the_place_and_the_cure(tmp_path, old, new, message):
    with pytest.raises(ValueError, match=f"model0.yaml.*{message}"):
        load(tmp_path, GOOD.replace(old, new))


def test_definitions_that_double_at_each_step_are_refused(tmp_path):
    chain = "".join(f"  d{i + 1}: exp(d{i}) + sin(d{i})\n" for i in range(60))
    with pytest.raises(ValueError, match="terms"):
        load(tmp_path, GOOD.replace("define:\n", f"define:\n  d0: N\n{chain}"))


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "cp1252"])
def test_encodings_line_ends_and_tabs_do_not_matter(tmp_path, encoding):
    saved = ("# Modèle\n" + GOOD).replace("\n", "\r\n").replace("  ", "\t")
    assert load(tmp_path, saved, encoding).fingerprint == load(tmp_path, GOOD).fingerprint


def test_an_unknown_model_gets_the_nearest_name():
    with pytest.raises(ValueError, match="Did you mean 'holling2'"):
        load_model("holing2")


def test_dimensions_follow_from_the_equations(tmp_path):
    # Columns are time, prey and predator; rows are r, K, a, h, e and mu.
    expected = [[-1, 0, 0], [0, 1, 0], [-1, 0, -1], [1, -1, 1], [0, -1, 1], [-1, 0, 0]]
    np.testing.assert_array_equal(infer_dimensions(load_model("holling2")).powers, expected)
    interference = infer_dimensions(load(tmp_path, GOOD))
    assert interference.powers[2].tolist() == [-1, 0, -1]
    assert interference.coupling[2, 4].tolist() == [0, 0, 1]  # a has the unit P^(m - 1) / time


@pytest.mark.parametrize(
    ("title", "encoding"),
    [
        ("举横颁肥举横颁肥举横", "utf-8"),
        ("Galu 👩‍💻 ✅", "utf-8"),
        ("Modèle à 20 °C, µg", "cp1252"),
    ],
)
def test_a_short_title_is_not_garbled(tmp_path, title, encoding):
    saved = f"title: {title}\n" + re.sub("title:.*", "", GOOD)
    assert load(tmp_path, saved, encoding).title == title
