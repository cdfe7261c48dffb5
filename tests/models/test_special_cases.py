import math

import pytest

from predprey.models.model_file import CATALOGUE, catalogue_names, load_model
from predprey.models.special_cases import (
    bridge_of,
    check_declared,
    find_wider,
    link,
    unmatched_cases,
)

WIDER = """
species: [N, P]
parameters: [r, K, a, h, w, e, mu]
define:
  g: a * N / (1 - w + w * P + a * h * N)
equations:
  N: r * N * (1 - N / K) - g * P
  P: e * g * P - mu * P
bounds: {w: [0, 1]}
special_cases: {holling2: {w: 0}, ratio_dependent: {w: 1}}
"""
RIVALS = [load_model("holling2"), load_model("ratio_dependent")]


def written(tmp_path, text):
    (tmp_path / "mine.yaml").write_text(text)
    return load_model(tmp_path / "mine.yaml")


@pytest.mark.parametrize(
    ("wide", "narrow", "values"),
    [
        ("hassell_varley2", "ratio_dependent", {"m": 1}),
        ("crowley_martin", "holling2", {"c": 0}),
        ("holling2", "lotka_volterra", {"K": math.inf, "h": 0}),
        ("deangelis_beddington", "ratio_dependent", None),
        ("holling3", "holling1", None),
        ("holling2", "ratio_dependent", None),
    ],
)
def test_links(wide, narrow, values):
    assert link(load_model(wide), load_model(narrow)) == values


def test_the_catalogues_declarations_hold():
    models = [load_model(name) for name in catalogue_names()]
    check_declared(models)
    declared = {name for model in models for name in model.special_cases}
    assert declared and declared <= set(catalogue_names())


def test_the_bridge_goes_by_equations_and_not_by_names(tmp_path):
    copy = written(tmp_path, (CATALOGUE / "holling2.yaml").read_text())
    bridge = bridge_of(find_wider([copy, RIVALS[1]]), [copy, RIVALS[1]])
    assert (bridge.model.name, bridge.places) == (
        "hassell_varley2",
        {"mine": 0, "ratio_dependent": 1},
    )
    assert find_wider([load_model("holling3"), load_model("ivlev")]) is None


def test_a_users_own_wider_model_comes_first(tmp_path):
    own = written(tmp_path, WIDER)
    assert find_wider([*RIVALS, own]) is own and bridge_of(own, RIVALS).parameter == "w"


def test_a_special_case_that_matches_no_model_gets_a_warning(tmp_path):
    own = written(tmp_path, WIDER.replace("ratio_dependent: {w: 1}", "ratio: {w: 2}"))
    (warning,) = unmatched_cases([*RIVALS, own])
    assert "'ratio'" in warning


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("{w: 0.5}", "their equations differ"),
        ("{v: 0}", "names 'v'"),
        ("0", "should give the values"),
    ],
)
def test_a_wrong_declaration_is_refused(tmp_path, text, message):
    with pytest.raises(ValueError, match=message):
        check_declared([*RIVALS, written(tmp_path, WIDER.replace("{w: 0}", text))])
