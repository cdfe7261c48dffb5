"""Mechanisms, applied to the catalogue's models and to a user's."""

import numpy as np
import pytest
import sympy
from reference import ROOT

from predprey.models.mechanism import Scales, load_mechanism, load_mechanisms, shipped_mechanisms
from predprey.models.model import parameter_symbol, without_delays
from predprey.models.model_file import load_model
from predprey.models.special_cases import link
from predprey.models.with_mechanism import NotApplicable, with_mechanism

OF_THE_STUDY = sorted(map(str, (ROOT / "config/mechanisms").glob("*.yaml")))


@pytest.mark.parametrize("name", shipped_mechanisms())
@pytest.mark.parametrize("model", ["hassell_varley2", "ivlev", "food_chain"])
def test_a_mechanism_changes_a_model_unless_its_strength_is_zero(model, name):
    plain, mechanism = load_model(model), load_mechanism(name)
    try:
        changed = with_mechanism(plain, mechanism)
    except NotApplicable:
        assert model == "food_chain"  # whose first and last species never meet
        return
    off = {parameter_symbol(x): 0 for x in mechanism.parameters}
    point = {x: 1.3 + i for i, x in enumerate(plain.species_symbols + plain.parameter_symbols)}

    def values(own):
        formulas = [*own.equations, *(column.formula for column in own.columns)]
        return [float(without_delays(x).subs(off).subs(point)) for x in formulas]

    np.testing.assert_allclose(values(changed), values(plain))
    assert changed.fingerprint != plain.fingerprint


def test_the_lag_gives_the_catalogues_lagged_model_and_keeps_the_special_cases():
    wide, narrow = (
        with_mechanism(load_model(x), load_mechanism("lag"))
        for x in ("hassell_varley2", "holling2")
    )
    pairs = zip(narrow.equations, load_model("holling2_lagged").equations, strict=True)
    assert all(sympy.simplify(ours - written) == 0 for ours, written in pairs)
    assert link(wide, narrow) == {"m": 0}


@pytest.mark.parametrize(
    ("model", "reason"),
    [("holling2_lagged", "have a lag already"), ("holling_tanner", "no births from prey")],
)
def test_a_mechanism_that_does_not_apply_says_why(model, reason):
    with pytest.raises(NotApplicable, match=reason):
        with_mechanism(load_model(model), load_mechanism("lag"))


def test_every_typical_strength_lies_in_its_range():
    scales = Scales(cycle=10, least_prey=60, usual_prey=200, most_prey=700, usual_predator=50)
    for mechanism in load_mechanisms(["auto", *OF_THE_STUDY]):
        assert with_mechanism(load_model("holling2"), mechanism)
        for name, (low, high) in mechanism.ranges(scales).items():
            assert low < mechanism.typical(scales)[name] < high


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("births:", "brths:", "`brths`: Extra inputs"),
        ("cycle / 4", "cyle / 4", "unknown name 'cyle'"),
        ("[0, cycle / 4]", "[2, 1]", "low < high"),
        ("advice:", "#", "`advice`: Field required"),
        ("lag(births, tau)", "lag(birth, tau)", "unknown name 'birth'"),
    ],
)
def test_a_slip_in_a_mechanisms_file_is_named(tmp_path, old, new, message):
    text = (ROOT / "src/predprey/models/mechanisms/lag.yaml").read_text()
    (tmp_path / "mine.yaml").write_text(text.replace(old, new))
    with pytest.raises(ValueError, match=f"mine.yaml.*{message}"):
        load_mechanism(str(tmp_path / "mine.yaml"))


@pytest.mark.parametrize(
    ("names", "message"), [(["lagg"], "lag"), (["none", "lag"], "Give it alone")]
)
def test_a_wrong_list_of_mechanisms_is_refused(names, message):
    with pytest.raises(ValueError, match=message):
        load_mechanisms(names)
