import numpy as np
import pandas as pd
import pytest
from benchmarks.cases import Case, refereed_turns, simulated_cases
from hypothesis import given
from hypothesis import strategies as st
from reference import NAMES, ROOT, SHARED, TRUE, solve, study_fit

import predprey
from predprey.fitting.descent import descend
from predprey.fitting.losses.registry import LOSSES
from predprey.fitting.options import FitOptions
from predprey.fitting.population import TURNS, new_population
from predprey.fitting.problem import Scoring
from predprey.fitting.task import build_task
from predprey.inference.fitted import Fitted
from predprey.models.model_file import load_model
from predprey.series.series import Series

CYCLING = TRUE["holling2"] | {"K": 1100.0}
# Sampled once in a little over a cycle, these data look like one slow oscillation.
SPARSE = np.arange(20) * 7.6
WIDE = {name: (x / 30, 30 * x) for name, x in CYCLING.items()}  # the exact alias is inside
LYNX_HARE = SHARED / "data/tidy/lynx_hare.csv"
# The posterior means of posteriordb's reference run of Carpenter's (2018) model.
STAN = {"alpha": 0.547, "beta": 0.0277, "gamma": 0.8, "delta": 0.0241, "u0": 34.0, "v0": 5.94}
USERS_FILE = """
species: [u, v]
parameters: [alpha, beta, gamma, delta]
equations:
  u: (alpha - beta * v) * u
  v: (delta * u - gamma) * v
"""


def sparse_counts(times=SPARSE):
    return solve("holling2", CYCLING, (200, 130), times)


def scipys_turns(fit, times, y):
    values = np.array([x for name, x in fit.parameters.items() if name in (*NAMES, "N0", "P0")])
    lag = fit.horizon or int("N0" not in fit.parameters)
    return refereed_turns(Case("holling2", "", lag, times, y, {}, 0.0), values)


@pytest.mark.skipif(not LYNX_HARE.exists(), reason="the real series are not at hand")
@pytest.mark.parametrize("effort", ["default", "high"])
@pytest.mark.parametrize("is_users", [False, True])
def test_lynx_and_hare_get_the_textbook_fit(effort, is_users, tmp_path):
    data, path = pd.read_csv(LYNX_HARE), tmp_path / "mine.yaml"
    path.write_text(USERS_FILE)
    for seed in range(12):
        model = path if is_users else "lotka_volterra"
        fit = study_fit(data["time"], data[["prey", "predator"]], model, effort=effort, seed=seed)
        found = fit.parameters
        if not is_users:
            r, a, e, mu, prey, predator = found.values()
            found = dict(zip(STAN, (r, a, mu, e * a, prey, predator), strict=True))
        assert found == pytest.approx(STAN, rel=0.05)


@pytest.mark.parametrize("loss", ["observation", "process"])
@given(interval=st.floats(0.5, 9), seed=st.integers(0, 100))
def test_turns_are_counted_as_in_scipys_path(loss, interval, seed):
    times = np.cumsum(interval * np.random.default_rng(seed).uniform(0.5, 1.5, 12))
    y = sparse_counts(times)
    task = build_task(
        load_model("holling2"), Series.undisturbed(times, y), loss, FitOptions(horizon=2)
    )
    values = np.array([*CYCLING.values(), *y[0]][: len(task.names)])
    problem = task.problem(derivatives=False)
    start = new_population(task.coordinates(values)[None], 1.0)
    ours = descend(problem, Scoring(problem.kind, 1e-9, 1e4), 0, 0.0, start)[0, TURNS]
    theirs = refereed_turns(Case("holling2", loss, task.horizon, times, y, {}, 0.0), values)
    assert ours == pytest.approx(theirs, abs=0.051)  # one turn, at the very edge of 2%


@pytest.mark.parametrize("loss", LOSSES)
@pytest.mark.parametrize("jitter", [0.0, 0.3])
def test_every_loss_passes_over_an_exact_alias(loss, jitter):
    times = SPARSE + jitter * np.random.default_rng(0).uniform(-1, 1, len(SPARSE))
    y = sparse_counts(times)
    fit = study_fit(times, y, "holling2", loss=loss, horizon=1, bounds=WIDE)
    assert fit.status == "ok" and not fit.aliased and scipys_turns(fit, times, y) < 1


@pytest.mark.slow
def test_the_published_search_passes_over_it_too():
    y = sparse_counts()
    fit = study_fit(SPARSE, y, "holling2", optimiser="published", bounds=WIDE)
    assert not fit.aliased and scipys_turns(fit, SPARSE, y) < 1


@pytest.mark.parametrize("aliases", ["exclude", "allow"])
def test_a_hint_leads_a_refit_to_an_alias_only_if_that_is_allowed(aliases):
    series, exact = Series.undisturbed(SPARSE, sparse_counts()), CYCLING | {"N0": 200, "P0": 130}
    task = build_task(
        load_model("holling2"), series, "observation", FitOptions(bounds=WIDE, aliases=aliases)
    )
    rng = np.random.default_rng(0)
    fit = Fitted.search(task, rng, 0.25).at(exact).refitted(series.counts, rng).fit
    assert fit.aliased == (fit.ssq < 1e-6) == (aliases == "allow")


def test_with_nothing_resolved_the_best_alias_comes_with_a_warning():
    lasting, times = CYCLING | {"K": 1600.0}, 1.5 * SPARSE
    y = solve("holling2", lasting, (200, 130), times)
    bounds = {name: (0.99 * x, 1.01 * x) for name, x in lasting.items()}
    with pytest.warns(UserWarning, match="cycles between the samples"):
        fit = study_fit(times, y, "holling2", bounds=bounds)
    assert fit.ssq < 1e-8 and fit.aliased


def test_fast_prey_that_follow_their_predator_are_resolved():
    fits = []
    for case in simulated_cases(ROOT / "tests/data")[::4]:
        fit = study_fit(case.times, case.abundances, case.model, bounds=case.bounds)
        fits.append((fit.parameters["r"] * np.diff(case.times).mean(), fit.aliased))
    assert max(fits)[0] > 10 and not any(aliased for _, aliased in fits)


def test_a_wrong_choice_names_the_right_ones():
    with pytest.raises(ValueError, match="exclude or allow"):
        study_fit(SPARSE, sparse_counts(), "holling2", aliases=True)


@pytest.mark.parametrize("effort", ["default", "high"])
def test_bounds_that_force_fast_cycles_give_a_warning_and_no_absurd_resolved_fit(effort):
    times, slow = np.arange(21.0), {"r": 0.55, "a": 0.028, "e": 0.9, "mu": 0.8}
    y = predprey.simulate("lotka_volterra", slow, (34, 6), times, observation_cv=0.2, seed=1)
    bounds = {"r": (8, 12), "mu": (8, 12)}
    with pytest.warns(UserWarning, match="cycles between the samples"):
        fit = study_fit(times, y, "lotka_volterra", bounds=bounds, effort=effort)
    assert fit.aliased and fit.ssq < np.log(y).var(axis=0).sum() * len(y)
