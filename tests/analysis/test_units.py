"""A unit is right if it says how its parameter changes when the data are rescaled."""

import numpy as np
import pytest
import sympy

import predprey
from predprey.analysis.units import NO_UNIT, Units, unit_of_counts, unit_of_time
from predprey.models.dimensions import infer_dimensions
from predprey.models.model_content import build_model
from predprey.models.model_file import catalogue_names, load_model


def factor(unit, factors):
    """By which a value changes, if each word of its unit is multiplied as `factors` says."""
    return 1.0 if unit == NO_UNIT else float(sympy.sympify(unit.replace("^", "**"), factors))


@pytest.mark.parametrize("name", catalogue_names())
def test_rescaled_data_follow_from_parameters_rescaled_by_their_units(name):
    model = load_model(name)
    values = {x: model.example[x] for x in model.parameters}
    start = np.array([model.example[x] for x in model.initial_names])
    # Species that the equations add together can only be rescaled together.
    logs = infer_dimensions(model).freedom @ np.log([3.0, 7.0, 0.2, 1.9][: 1 + len(start)])
    assert np.abs(logs).min() > 0.05
    words = ["day", *(f"kind{i}" for i in range(len(start)))]
    factors = dict(zip(words, np.exp(logs), strict=True)) | {"ml": 0.5} | values
    units = Units(model, ["time (d)", *(f"{word} (per ml)" for word in words[1:])])
    rescaled = {x: value * factor(units.of(x), factors) for x, value in values.items()}
    densities = [factor(units.of(x), factors) for x in model.initial_names]
    assert densities == pytest.approx(2 * np.exp(logs[1:]))

    times = np.linspace(0, 4, 5)
    counts = predprey.simulate(name, values, start, times)
    again = predprey.simulate(name, rescaled, start * densities, times * factors["day"])
    np.testing.assert_allclose(again, counts * densities, rtol=1e-4)


@pytest.mark.parametrize(
    ("title", "unit"),
    [
        ("hares", "hares"),
        ("algae (per ml)", "algae/ml"),
        ("Didinium (#ind./ml)", "Didinium/ml"),
        ("rotifers_per_ml", "rotifers/ml"),
        ("algae (10^6 cells/ml)", "(10^6 cells of algae)/ml"),
        ("Daphnia [mg/m3]", "(mg of Daphnia)/m3"),
        ("copepods", "copepods"),
    ],
)
def test_a_species_unit_comes_from_its_title(title, unit):
    assert str(unit_of_counts(title)) == unit


def test_units_as_an_ecologist_writes_them():
    titles = ["hour", "algae (per ml)", "rotifers (animals/ml)"]
    units = Units(load_model("holling2"), titles)
    assert [units.of(x) for x in ("a", "h", "K[poor]", "process_noise[N]", "observation_cv")] == [
        *("ml/hour/rotifers", "hour*rotifers/algae", "algae/ml", "1/hour^0.5", NO_UNIT)
    ]
    wider = Units(load_model("hassell_varley2"), titles)
    assert (wider.of("a"), wider.of("a", {"m": 1})) == ("(rotifers/ml)^(m-1)/hour", "1/hour")
    assert [str(unit_of_time(x)) for x in ("t", "age (generations)")] == ["time", "generations"]


def test_fixed_values_inputs_and_hidden_species_have_units():
    content = {
        "species": ["N", "J", "A"],
        "parameters": ["r", "b", "a", "e", "s"],
        "fixed": {"mu": 0.1},
        "inputs": ["temp"],
        "equations": {
            "N": "r * exp(b * temp) * N - a * N * A",
            "J": "e * a * N * A - s * J",
            "A": "s * J - mu * A",
        },
        "observe": {"prey": "N", "predator": "J + A"},
    }
    units = Units(build_model("stages", content), ["day", "mice", "owls"])
    assert [units.of(x) for x in ("mu", "b", "e", "J0")] == ["1/day", "1/temp", "owls/mice", "owls"]
