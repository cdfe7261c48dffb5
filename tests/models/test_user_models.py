import math

import numpy as np
import pytest
import sympy
from reference import study_fit
from scipy.integrate import solve_ivp

import predprey
from predprey.models.expression import parse_expression
from predprey.models.model_file import load_model
from predprey.models.parts import all_parts, callable_names


def write(tmp_path, text):
    (tmp_path / "mine.yaml").write_text(text)
    return tmp_path / "mine.yaml"


@pytest.mark.parametrize("part", all_parts(), ids=lambda part: part.name)
def test_a_part_takes_its_arguments_in_the_documented_order(part):
    values = {"x": 300.0, "y": 40.0} | part.example
    call = f"{part.name}({', '.join(repr(values[name]) for name in part.arguments)})"
    expected = eval(part.formula.replace("^", "**"), vars(math) | values)
    assert float(parse_expression(call, {}, callable_names())) == pytest.approx(expected)
    assert expected > 0


def test_rogers_and_hassells_searchers_solve_their_quadratic():
    searching = 40 * float(parse_expression("rogers_hassell(40, 0.1)", {}, callable_names()))
    assert 0.1 * searching**2 + 0.9 * searching == pytest.approx(40)


def test_parts_combine_into_the_papers_model(tmp_path):
    text = """
species: [N, P]
parameters: [r, K, a, h, e, mu]
define:
  holling2: holling2(N, a, h)
equations:
  N: logistic(N, r, K) - holling2 * P
  P: e * holling2 * P - constant_mortality(P, mu) * P
"""
    pairs = zip(
        load_model(write(tmp_path, text)).equations, load_model("holling2").equations, strict=True
    )
    assert all(sympy.simplify(ours - theirs) == 0 for ours, theirs in pairs)
    with pytest.raises(ValueError, match=r"write it as logistic\(x, r, K\)"):
        load_model(write(tmp_path, text.replace("(N, r, K)", "(N, r)")))


def test_time_fixed_and_signed_parameters_and_reserved_looking_names(tmp_path):
    path = write(
        tmp_path,
        """
species: [S, E, I]
parameters: [beta, gamma, lambda, swing]
fixed: {N: 1e3, period: 7}
define:
  new: beta * (1 + swing * sin(2 * pi * t / period)) * S * I / N
equations:
  S: -new
  E: new - lambda * E
  I: lambda * E - gamma * I
bounds:
  swing: [-1, 1]
""",
    )

    def rates(t, state):
        s, e, i = state
        new = 1.1 * (1 - 0.4 * math.sin(2 * math.pi * t / 7)) * s * i / 1000
        return [-new, new - 0.5 * e, 0.5 * e - 0.3 * i]

    times, true = np.linspace(3, 40, 25), {"beta": 1.1, "gamma": 0.3, "lambda": 0.5, "swing": -0.4}
    y = solve_ivp(rates, (3, 40), [990, 5, 5], t_eval=times, rtol=1e-11, atol=1e-11).y.T
    np.testing.assert_allclose(predprey.simulate(path, true, y[0], times), y, rtol=1e-6)
    assert study_fit(times, y, path, loss="process").parameters == pytest.approx(true, rel=1e-3)


def test_every_function_and_its_derivative_compiles(tmp_path):
    terms = "tanh(b*N) + tan(b) + cos(b*t) + log10(b*N) + sqrt(b*N) + abs(b*N - 0.5) + (b + N)^b"
    text = f"species: [N]\nparameters: [b]\nequations:\n  N: {terms} + min(b, N) - max(N^2, b)\n"
    path, times = write(tmp_path, text), np.linspace(0, 2, 12)
    formula = text.split("N: ")[1].replace("^", "**")
    y = solve_ivp(
        lambda t, x: [eval(formula, vars(math) | {"N": x[0], "b": 0.7, "t": t})],
        (0, 2),
        [0.2],
        t_eval=times,
        rtol=1e-11,
        atol=1e-11,
    ).y.T
    np.testing.assert_allclose(predprey.simulate(path, {"b": 0.7}, [0.2], times), y, rtol=1e-6)
    fit = study_fit(times, y, path, loss="cb1", horizon=1, bounds={"b": (0.1, 1)})
    assert fit.parameters["b"] == pytest.approx(0.7, rel=1e-4)


def test_a_refuge_is_fitted_in_any_units(tmp_path):
    text = "species: [N]\nparameters: [r, a, R]\nequations:\n  N: r * N - a * N * max(N - R, 0)\n"
    path, times = write(tmp_path, text), np.linspace(0, 8, 15)
    true = {"r": 1.0, "a": 2e-6, "R": 3e5}
    fit = study_fit(times, predprey.simulate(path, true, [2e4], times), path, loss="process")
    assert fit.parameters == pytest.approx(true, rel=1e-2)


def test_the_size_of_a_ratio_has_second_derivatives(tmp_path):
    text = "species: [N]\nparameters: [r, K]\nequations:\n  N: r * N * abs(1 - N / K)\n"
    times = np.linspace(0, 8, 15)
    y = 900 / (1 + 44 * np.exp(-times))
    fit = study_fit(times, y, write(tmp_path, text), loss="cb1", horizon=1)
    assert fit.parameters == pytest.approx({"r": 1, "K": 900}, rel=1e-3)


def test_fixed_values_that_break_an_equation_are_refused(tmp_path):
    text = "species: [N]\nparameters: [r]\nfixed: {K: 0}\nequations:\n  N: r * N * (1 - N / K)\n"
    with pytest.raises(ValueError, match="leave the equation of N undefined"):
        load_model(write(tmp_path, text))
