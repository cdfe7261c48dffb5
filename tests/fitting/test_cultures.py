"""Delays, `observe`, volumes, additions, noises by species and known starts."""

import itertools

import numpy as np
import pytest
from reference import study_fit
from validation.cultures import ADDED, HOLLING, STAGED, STAGES, TIMES, WITH_U, path, with_errors

import predprey
from predprey.fitting.evaluate import evaluate_points
from predprey.fitting.normal_equations import COST, GRADIENT
from predprey.fitting.problem import Scoring
from predprey.inference.particles import particle_objective

RNG = np.random.default_rng
LAGGED = HOLLING | {"tau": 0.6}


@pytest.fixture
def model(tmp_path):
    def saved(text):
        (tmp_path / "mine.yaml").write_text(text)
        return str(tmp_path / "mine.yaml")

    return saved


def covers(fit, truth):
    limits = fit.intervals().fillna({"low": -np.inf, "high": np.inf})
    return {x: bool(limits.loc[x, "low"] <= y <= limits.loc[x, "high"]) for x, y in truth.items()}


def test_simulate_solves_the_fixed_delay_through_additions():
    ours = predprey.simulate("holling2_lagged", LAGGED, (100, 20), TIMES, added={"P": ADDED})
    np.testing.assert_allclose(ours, path(TIMES, LAGGED, added=ADDED, steps=1000), rtol=5e-3)


def test_a_delayed_decay_is_its_closed_form(model):
    decay = model("species: [N]\nparameters: [d, tau]\nequations: {N: '-d * lag(N, tau)'}")
    times = np.linspace(0, 2, 9)
    ours = predprey.simulate(decay, {"d": 0.3, "tau": 1}, [1], times)[:, 0]
    np.testing.assert_allclose(ours, 1 - 0.3 * times + 0.045 * (times - 1).clip(0) ** 2, rtol=1e-6)


@pytest.mark.parametrize("loss", ["observation", "state_space"])
def test_a_delay_comes_back(loss):
    rng = RNG(0)
    y = with_errors(path(TIMES, LAGGED, (0.02 * (loss == "state_space"),) * 2, rng=rng), rng, 0.03)
    fit = study_fit(TIMES, y, "holling2_lagged", loss=loss)
    assert fit.parameters["tau"] == pytest.approx(0.6, rel=0.25)
    assert all(covers(fit, LAGGED).values())
    assert np.abs(np.log(fit.predict(TIMES) / y)).mean() < 0.12


def test_a_tiny_delay_is_the_plain_model():
    y, known = with_errors(path(TIMES), RNG(0)), {x: (y, y) for x, y in HOLLING.items()}
    options = {"loss": "state_space", "process_noise": 0.1, "observation_cv": 0.1}
    plain = study_fit(TIMES, y, "holling2", bounds=known, **options)
    lagged = study_fit(TIMES, y, "holling2_lagged", bounds=known | {"tau": (1e-7, 1e-7)}, **options)
    assert lagged.objective == pytest.approx(plain.objective, abs=1e-4)


@pytest.mark.parametrize(
    ("kind", "loss"),
    [
        *itertools.product(["stock", "two methods"], ["observation", "state_space"]),
        ("both stages", "observation"),
        pytest.param("both stages", "state_space", marks=pytest.mark.slow),
    ],
)
def test_what_the_columns_observe_comes_back(model, kind, loss):
    true = path(TIMES)
    text, truth, seen = {
        "stock": (
            WITH_U + "observe: {prey: N + u, predator: P}",
            HOLLING | {"u": 80},
            np.add(true, [80, 0]),
        ),
        "two methods": (
            WITH_U + "observe: {net: N, trap: u * N, predator: P}",
            HOLLING | {"u": 0.2},
            true[:, [0, 0, 1]] * [1, 0.2, 1],
        ),
        "both stages": (
            STAGES + "observe: {prey: N, predator: J + A}",
            STAGED,
            path(TIMES, STAGED) @ [[1, 0], [0, 1], [0, 1]],
        ),
    }[kind]
    start = (100, 5, 20) if kind == "both stages" else (100, 20)
    np.testing.assert_allclose(predprey.simulate(model(text), truth, start, TIMES), seen, rtol=1e-3)
    fit = study_fit(TIMES, with_errors(seen, RNG(1), 0.05), model(text), loss=loss)
    assert sum(covers(fit, truth).values()) >= len(truth) - 1
    assert np.abs(np.log(fit.predict(TIMES) / seen)).max() < 0.12
    if loss == "state_space":
        states = predprey.smooth(TIMES, seen, model(text), fit.parameters)
        assert states.median.shape == (len(TIMES), len(start))


def test_a_formula_of_no_effect_leaves_the_likelihood(model):
    y, known = with_errors(path(TIMES), RNG(0)), {x: (y, y) for x, y in HOLLING.items()}
    y[0, 1] = y[7, 0] = np.nan
    options = {"loss": "state_space", "process_noise": 0.1, "observation_cv": 0.1}
    plain = study_fit(TIMES, y, "holling2", bounds=known, **options)
    swapped = model(WITH_U + "observe: {first: u * P, second: N}")
    seen = study_fit(TIMES, y[:, ::-1] * [7, 1], swapped, bounds=known | {"u": (7, 7)}, **options)
    assert seen.objective == pytest.approx(plain.objective, abs=1e-6)


@pytest.mark.parametrize("loss", ["observation", "state_space"])
def test_derivatives_and_particles_agree_with_everything_at_once(model, loss):
    text = WITH_U.replace("e * g * P", "lag(e * g, tau) * P").replace("mu, u", "mu, u, tau")
    source = model(text + "observe: {prey: N + u, predator: P, both: N + P}")
    truth, volumes = HOLLING | {"u": 40, "tau": 0.5}, RNG(0).choice([1, 2.5], len(TIMES))
    done = {"added": {"predator": ADDED}, "sampled": volumes, "removal": 0.1 * (ADDED > 0)}
    noises = {"process_noise": 0.03, "observation_cv": 0.1}
    y = predprey.simulate(source, truth, (100, 20), TIMES, seed=0, **done, **noises)
    fitted = study_fit(TIMES, y, source, loss=loss, **done)._fitted
    assert fitted.parameters["u"] == pytest.approx(40, rel=0.3)

    x, problem = fitted.task.point(truth | noises | {"N0": 100, "P0": 20}), fitted.task.problem()
    points = np.vstack([x, x + 1e-5 * np.eye(len(x)), x - 1e-5 * np.eye(len(x))])
    sums = np.empty((len(points), GRADIENT + len(x)))
    evaluate_points(problem, Scoring(problem.kind, 1e-11, 1e5), points, sums)
    up, down = sums[1:, COST].reshape(2, -1)
    np.testing.assert_allclose(2 * sums[0, GRADIENT:], (up - down) / 2e-5, rtol=1e-4, atol=1e-4)
    if loss == "state_space":
        assert particle_objective(fitted, RNG(0)).objective == pytest.approx(
            fitted.objective, abs=1
        )


@pytest.mark.parametrize("loss", ["observation", "process", "cb1", "state_space"])
def test_additions_are_not_taken_for_births(loss):
    y = path(TIMES, added=ADDED)
    fit = study_fit(TIMES, with_errors(y, RNG(0), 0.002), "holling2", loss=loss, added={"P": ADDED})
    assert {x: fit.parameters[x] for x in HOLLING} == pytest.approx(HOLLING, rel=0.02)


def test_counts_from_varying_volumes_give_the_densities_parameters():
    rng = RNG(0)
    volumes = rng.choice([0.1, 0.5, 1], len(TIMES))
    y = rng.poisson(path(TIMES) * volumes[:, None])
    fit = study_fit(TIMES, y, "holling2", loss="state_space", errors="auto", sampled=volumes)
    assert fit.errors == "counts" and all(covers(fit, HOLLING).values())
    assert fit.parameters["K"] == pytest.approx(900, rel=0.15)


def test_a_process_noise_for_each_species_is_chosen_and_comes_back():
    rng, times = RNG(0), np.linspace(0, 60, 100)
    y = with_errors(path(times, noises=(0.03, 0.3), rng=rng, steps=40), rng, 0.05)
    fit = study_fit(times, y, "holling2", loss="state_space", process_errors="auto")
    assert fit.process_errors == "by_species"
    assert all(covers(fit, {"process_noise[N]": 0.03, "process_noise[P]": 0.3}).values())
    assert predprey.smooth(times, y, "holling2", fit.parameters).median == pytest.approx(
        fit.predict(times)
    )


def test_a_known_start_holds_under_the_filter():
    y = with_errors(path(TIMES), RNG(0))

    def fit_from(start):
        bounds = {"N0": (start, start), "P0": (19, 21)}
        return study_fit(TIMES, y, "holling2", loss="state_space", bounds=bounds)

    right = fit_from(100)
    with pytest.warns(match="far outside the bounds of N0"):
        wrong = fit_from(600)
    assert wrong.parameters["N0"] == pytest.approx(600) == wrong.predict(TIMES)[0, 0]
    assert 19 <= right.parameters["P0"] <= 21.001 and right.objective < wrong.objective - 10


@pytest.mark.parametrize(
    ("change", "options", "message"),
    [
        ("lag(e * g * P, -u)", {}, "can be negative"),
        ("lag(e * g * P, u * N)", {}, "changes with time or abundance"),
        ("lag(lag(e * g * P, u), u)", {}, "one lag is inside another"),
        ("u * lag(e * g * P, 50)", {}, "the series lasts only 30"),
        ("lag(e * g * P, u)", {"bounds": {"u": (40, 50)}}, "the series lasts only 30"),
        ("lag(e * g * P, u)", {"bounds": {"u": (-1, 1)}}, "cannot be negative"),
        ("lag(e * g * P, u)", {"loss": "process"}, "has a delay"),
        ("e * g * P(t - u)", {}, r"lag\(P, tau\)"),
        ("u * e * g * P", {"added": {"Q": ADDED}}, "added names 'Q'"),
        ("u * e * g * P", {"added": {"P": -ADDED}}, "0 or more"),
        ("u * e * g * P", {"sampled": ADDED}, "sampled is 0 at time 0"),
    ],
)
def test_what_cannot_be_is_refused(model, change, options, message):
    with pytest.raises(ValueError, match=message):
        study_fit(TIMES, path(TIMES), model(WITH_U.replace("e * g * P", change)), **options)


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (WITH_U + "observe: {prey: N - u, predator: P}", "can be zero or negative"),
        (WITH_U + "observe: {prey: u, predator: P}", "measures no species"),
        ("species: [H]\nparameters: [R]\nequations:\n  H(t+1): R * H", "are not planned"),
    ],
)
def test_a_model_file_that_cannot_be_fitted_says_why(model, text, message):
    with pytest.raises(ValueError, match=message):
        study_fit(TIMES, path(TIMES), model(text))
