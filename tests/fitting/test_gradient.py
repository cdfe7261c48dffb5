import dataclasses
import functools
import hashlib
import http.server
import inspect
import threading

import numpy as np
import pandas as pd
import pytest
import sympy
from scipy.integrate import odeint
from scipy.interpolate import make_smoothing_spline
from scipy.optimize import nnls
from validation.delay import delayed_series
from validation.responses import INTERFERING, SETTINGS, START

from predprey.fitting.gradient import spline
from predprey.fitting.gradient.parametric import (
    check_model,
    fit_parametric,
    rate_functions,
)
from predprey.fitting.gradient.slopes import LogCurve, check_for_slopes
from predprey.fitting.gradient.target import Growth, fit_growth
from predprey.fitting.gradient.trajectory import fit_start, refit
from predprey.models.model_content import build_model
from predprey.models.model_file import load_model
from predprey.models.response import dependence_at
from predprey.series.series import Series
from predprey.studies.engine.download import download
from predprey.studies.gradient.conversion import conversion
from predprey.studies.gradient.further_tests import NO_DELAY, contests
from predprey.studies.gradient.responses import Slopes
from predprey.studies.gradient.veilleux import split_veilleux


@pytest.fixture(scope="module")
def target():
    series = delayed_series(INTERFERING, START, np.random.default_rng(0))
    return Slopes.of(SETTINGS, label="simulated").target(series, None)


def test_a_known_delay_and_exponent_are_recovered(target):
    fit = fit_parametric(load_model("hassell_varley2"), target, np.random.default_rng(0))
    shape = spline.fit_spline(target, "g(N/P^m)", 1.0, 0.4).shape
    assert (fit.tau, shape.tau) == pytest.approx([INTERFERING["tau"]] * 2, abs=0.1)
    assert (fit.parameters["m"], shape.m) == pytest.approx([INTERFERING["m"]] * 2, abs=0.15)


def test_a_model_files_own_lag_is_the_delay_that_is_matched(target):
    plain = load_model("hassell_varley2")
    equations = plain.content["equations"] | {"P": "lag(e * g, tau) * P - mu * P"}
    changed = {"equations": equations, "parameters": [*plain.parameters, "tau"]}
    models = plain, build_model("mine", plain.content | changed)
    implied, stated = (fit_parametric(x, target, np.random.default_rng(0)) for x in models)
    assert (stated.wssr, stated.parameters["tau"]) == pytest.approx(
        (implied.wssr, implied.tau), rel=1e-3
    )


def test_the_wssr_is_the_papers(target):
    fit = fit_parametric(load_model("ratio_dependent"), target, np.random.default_rng(0))
    p, t = fit.parameters, target.times
    prey, predator = (curve.level for curve in target.curves)

    def g(t):
        return p["a"] * prey(t) / (predator(t) + p["a"] * p["h"] * prey(t))

    x = p["r"] * prey(t) * (1 - prey(t - 0.5) / p["K"]) - g(t) * predator(t)
    y = (p["e"] * g(t - fit.tau) - p["mu"]) * predator(t)
    expected = sum(
        (((f(t + 1e-6) - f(t - 1e-6)) / 2e-6 - slope) ** 2 / (error**2 * f(t))).sum()
        for f, slope, error in ((prey, x, 0.417), (predator, y, 0.165))
    )
    assert fit.wssr == pytest.approx(expected, rel=1e-5)


@pytest.mark.parametrize("seed", range(4))
def test_a_spline_rises_from_the_origin_whatever_the_data(target, seed):
    noise = np.random.default_rng(seed).standard_normal(target.rates.shape)
    noisy = dataclasses.replace(target, rates=target.rates + 3 * noise)
    fit = spline.fit_at(noisy, spline.Shape(0.5, 0.2, seed / 2), 1e-4)
    curve = spline.response(noisy, fit, np.append(0, np.geomspace(1e-4, 1e4, 2000)))
    assert curve[0] == 0 < curve[-1] and (np.diff(curve) >= -1e-12).all()


@pytest.mark.parametrize("is_eating_delayed", [False, True])
@pytest.mark.parametrize(("penalty", "m"), [(1e-4, 0.0), (1, 0.7), (1e4, 2.0)])
def test_the_compiled_fit_is_that_of_scipys_nonnegative_least_squares(
    target, penalty, m, is_eating_delayed
):
    target = dataclasses.replace(target, is_eating_delayed=is_eating_delayed)
    fit, size = spline.fit_at(target, spline.Shape(0.5, 0.3, m), penalty), spline.MU
    (prey, predator), (earlier_prey, earlier_predator) = target.levels, target.delayed(0.3)

    def basis(z):
        units = (fit._replace(coefficients=unit) for unit in np.eye(size))
        return np.column_stack([spline.response(target, unit, z) for unit in units])

    one, zero = np.ones(len(prey)), np.zeros(len(prey))
    now, before = basis(prey / predator**m), basis(earlier_prey / earlier_predator**m)
    loss = -(before if is_eating_delayed else now) * (predator / prey)[:, None]
    births = 0.5 * before
    rows = [np.c_[loss, zero, one, -target.earlier_prey], np.c_[births, -one, zero, zero]]
    scale = np.sqrt(penalty) * np.linalg.norm(target.weights[0] * predator / prey)
    jumps = np.pad(scale * spline._JUMPS, [(0, 0), (0, 3)])
    design = np.vstack([np.vstack(rows) * target.weights.reshape(-1, 1), jumps])
    data = np.pad((target.rates * target.weights).ravel(), (0, len(jumps)))
    assert fit.criterion == pytest.approx(nnls(design, data, maxiter=9999)[1] ** 2, rel=1e-6)


@pytest.mark.parametrize("smoothing", [0, 0.3, "gcv"])
def test_the_smoother_is_scipys(smoothing):
    rng = np.random.default_rng(0)
    times = np.delete(np.arange(60.0), [7, 8, 30])
    logs = np.sin(times / 3) + rng.normal(0, 0.1, len(times))
    theirs = make_smoothing_spline(times, logs, lam=None if smoothing == "gcv" else smoothing)
    ours, between = LogCurve(times, np.exp(logs), smoothing), np.linspace(0, 59, 200)
    tolerance = 1e-3 if smoothing == "gcv" else 1e-9
    np.testing.assert_allclose(ours.log(between), theirs(between), atol=tolerance)
    np.testing.assert_allclose(ours.growth(between), theirs(between, 1), atol=tolerance)


def test_the_published_test_finds_a_true_delay(target):
    typical = pd.DataFrame([{"dependence": "predator", "e": 0.5, "tau": 0.5, "m": 0.7}])
    (contest,) = contests(target, typical, [NO_DELAY])
    rng, simple, general = np.random.default_rng(0), contest.simple.fit, contest.general.fit
    assert (simple.shape.tau, general.shape.tau) == (0, pytest.approx(INTERFERING["tau"], abs=0.1))
    assert simple.wssr - general.wssr > max(contest.resampled_gain(rng) for _ in range(19))


@pytest.mark.parametrize("is_linear", [True, False])
def test_a_bent_conversion_stands_out_of_the_scatter(target, is_linear):
    growth = Growth(INTERFERING["r"], INTERFERING["K"])
    prey, predator = target.levels
    eaten = np.log(prey / predator)
    own = growth.r * (1 - target.earlier_prey / growth.K) - eaten * predator / prey
    births = 0.5 * eaten if is_linear else 0.5 * eaten - 0.3 * (eaten - eaten.mean()) ** 2
    noise = np.random.default_rng(0).normal(0, 0.05, len(prey))
    made = dataclasses.replace(target, rates=np.array([own, births - 1 + noise]))
    facts = conversion(made, growth, 0.0)[1]
    assert (facts["bend"] < facts["scatter"]) == is_linear


def test_a_trajectorys_start_and_parameters_are_recovered():
    model, times, errors = load_model("deangelis_beddington"), np.arange(13) / 2, [0.417, 0.165]
    truth = {name: model.example[name] for name in model.parameters}

    def solved(r, K, a, h, c, e, mu):
        def rates(x, _):
            eaten = a * x[0] * x[1] / (1 + a * h * x[0] + c * x[1])
            return r * x[0] * (1 - x[0] / K) - eaten, e * eaten - mu * x[1]

        return odeint(rates, (80, 30), times)

    counts = solved(**truth)
    series = Series.undisturbed(times, counts)
    found = fit_start(model, truth, series, errors)
    assert found.values == pytest.approx(truth | {"N0": 80, "P0": 30}, rel=1e-3)
    wrong = found._replace(values=found.values | {"mu": 1.0})
    theirs = solved(**truth | {"mu": 1.0})
    expected = ((counts - theirs) ** 2 / (np.square(errors) * counts)).sum()
    assert wrong.misfit(series, errors) == pytest.approx(expected, rel=1e-3)
    assert refit(wrong, ["mu"], series, errors).values["mu"] == pytest.approx(truth["mu"], rel=1e-3)


def test_a_fast_cycle_is_not_smoothed_away():
    times = np.arange(70.0)
    logs = np.sin(2 * np.pi * times / 5) + np.random.default_rng(0).normal(0, 0.1, 70)
    assert LogCurve(times, np.exp(logs), "gcv").log(times).std() > 0.9 * logs.std()


def test_logistic_growth_gives_r_and_k():
    times = np.linspace(0, 6, 25)
    curve = LogCurve(times, 500 / (1 + 30 * np.exp(-1.5 * times)), 0)
    assert fit_growth(curve, 0) == pytest.approx((1.5, 500), rel=0.01)


def test_models_are_sorted_by_what_their_response_depends_on():
    models = map(load_model, ["ivlev", "ratio_dependent3", "watt"])
    assert [dependence_at(model, {}) for model in models] == ["prey", "ratio", "predator"]
    with pytest.raises(ValueError, match="prey growth r"):
        check_model(load_model("monod_chemostat"))


def cycle(count, per_period):
    phase = 2 * np.pi * np.arange(count) / per_period
    return Series.undisturbed(
        np.arange(count), np.exp(np.column_stack([np.sin(phase), -np.cos(phase)]))
    )


def test_short_or_coarse_series_are_refused_or_warned_of():
    assert check_for_slopes(cycle(60, 10), "a") == []
    assert "is short" in check_for_slopes(cycle(20, 10), "a")[0]
    assert "coarsely" in check_for_slopes(cycle(60, 5), "a")[0]
    for series, words in (cycle(10, 10), "too short"), (cycle(60, 3.5), "too coarsely"):
        with pytest.raises(ValueError, match=words):
            check_for_slopes(series, "a")


def test_the_download_is_checked_and_split(tmp_path, monkeypatch):
    content = b" From Figure 2b in Veilleux 1976\ntime (d) n\n 0 1\n 1 2\n\nCC = 0.5\n"
    content += b" From Figure 11a in Veilleux 1976\n 0 3 4\n"
    (tmp_path / "file").write_bytes(content)
    digest, copy = hashlib.sha256(content).hexdigest(), tmp_path / "copy"
    monkeypatch.setenv("no_proxy", "127.0.0.1")
    handler = functools.partial(http.server.SimpleHTTPRequestHandler, directory=tmp_path)
    with http.server.HTTPServer(("127.0.0.1", 0), handler) as server:
        threading.Thread(target=server.serve_forever, daemon=True).start()
        address = f"http://127.0.0.1:{server.server_port}"
        with pytest.raises(ValueError, match="failed: 404"):
            download(f"{address}/absent", digest, copy)
        with pytest.raises(ValueError, match="SHA-256"):
            download(f"{address}/file", "0" * 64, copy)
        assert not copy.exists()
        download(f"{address}/file", digest, copy)
        server.shutdown()
    tables = {name: x.to_numpy().tolist() for name, x in split_veilleux(copy, digest).items()}
    assert tables == {"2b": [[0, 1], [1, 2]], "11a": [[0, 3, 4]]}


def test_rates_round_alike_whatever_sympy_did_before(monkeypatch):
    sources = set()
    for count in range(990, 1001):  # its stand-ins sort as text, so 999 comes after 1000
        monkeypatch.setattr(sympy.Dummy, "_count", count)
        functions = rate_functions.__wrapped__(load_model("ratio_dependent"))
        sources.add(tuple(map(inspect.getsource, functions)))
    assert len(sources) == 1
