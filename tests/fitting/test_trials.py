"""The likelihood of feeding trials and its optimum, against scipy and closed forms."""

import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st
from reference import SHARED
from scipy import stats
from scipy.optimize import minimize
from scipy.special import wrightomega
from validation.trials import simulated

from predprey.analysis.trials.judge import judge_trials
from predprey.analysis.trials.question import TrialOptions, TrialQuestion
from predprey.fitting.trials.scatter import FORMS, Binomial, Poisson, forms_for
from predprey.fitting.trials.task import TrialTask
from predprey.inference import in_turn
from predprey.inference.trials.fitted import FittedResponse
from predprey.inference.trials.posterior import ResponsePosterior
from predprey.models.arena import in_arena
from predprey.models.model_content import build_model
from predprey.models.model_file import load_model
from predprey.series.trials import Trials

WIDER = load_model("hassell_varley2")
ARENA = in_arena(WIDER)
TRIALS = simulated("binomial", 0.5, np.random.default_rng(1))
PREY, PREDATORS = np.array(TRIALS.offered), np.array(TRIALS.predators)
LAWS = [
    (kind, form) for kind in (Binomial, Poisson) for form in ("none", *forms_for(kind is Poisson))
]


def share_eaten(a, h, m):
    """Rogers's random-predator equation."""
    attack = a / PREDATORS**m
    load = attack * h * PREY
    return 1 - wrightomega(np.log(load) + load - attack * PREDATORS) / load


def exact_objective(a, h, m):
    return -stats.binom.logpmf(TRIALS.eaten, PREY, share_eaten(a, h, m)).sum()


def judged(trials, models=(WIDER,), **options):
    options = TrialOptions(**{"simulations": 0} | options)
    return judge_trials(TrialQuestion(trials, models, options, 1, WIDER), in_turn)


@given(st.floats(0.01, 3), st.floats(0.01, 3), st.floats(0, 2))
def test_depletion_is_that_of_the_closed_form(a, h, m):
    task = TrialTask(ARENA, TRIALS)
    means = task.law.mean(task.levels(np.array([[a, h, m]])))[0][0, task.law.places]
    np.testing.assert_allclose(means, PREY * share_eaten(a, h, m), rtol=1e-4)


def test_a_response_that_eats_the_last_prey_has_a_solution():
    content = {
        "species": ["N", "P"],
        "parameters": ["c"],
        "equations": {"N": "-c * sqrt(N) * P", "P": 0},
    }
    task = TrialTask(in_arena(build_model("gause", content)), TRIALS)
    means = task.law.mean(task.levels(np.array([[2.0]])))[0][0, task.law.places]
    np.testing.assert_allclose(means, PREY - (PREY**0.5 - PREDATORS).clip(min=0) ** 2, atol=1e-4)


@pytest.mark.parametrize(("kind", "form"), LAWS)
def test_each_law_is_a_distribution_with_its_stated_moments_and_scores(kind, form):
    counts = np.arange(31.0 if kind is Binomial else 400.0)[None]
    law = kind(np.array([30.0]), np.zeros(counts.size, int), FORMS.get(form))
    level, size = np.array([[-0.7 if kind is Binomial else 2.0]]), np.array([[0.4]])
    chances = np.exp(law.log_likelihoods(level, size, counts) + law.constant(counts))
    mean, variance = law.mean(level)[0].item(), law.variance(level, size).item()
    moments = [(chances * x).sum() for x in (1, counts, (counts - mean) ** 2)]
    assert moments == pytest.approx([1, mean, variance], rel=1e-5)
    moves = [
        (level + x, size * np.exp(y))
        for x, y in 1e-4 * np.array([[1, 0], [-1, 0], [0, 1], [0, -1]])
    ]
    up, down, more, less = (law.log_likelihoods(*x, counts) for x in moves)
    slopes = np.array([up - down, more - less]) / 2e-4
    np.testing.assert_allclose(law.scores(level, size, counts), slopes, rtol=1e-3, atol=1e-3)
    drawn = law.draw(level.repeat(200, axis=0), size, np.random.default_rng(0))
    assert [drawn.mean(), drawn.var()] == pytest.approx([mean, variance], rel=0.08)


def test_the_fit_and_the_limits_of_m_are_scipys():
    verdict = judged(TRIALS, scatter="none")

    def best(*m):
        start = [-1, -2, 0.5][: 3 - len(m)]
        return minimize(lambda x: exact_objective(*np.exp(x[:2]), *x[2:], *m), start).fun

    assert verdict.fits[WIDER.name].objective == pytest.approx(best(), abs=1e-3)
    for limit in verdict.interference.low, verdict.interference.high:
        assert 2 * (best(limit) - best()) == pytest.approx(stats.chi2.ppf(0.95, 1), abs=0.05)


def test_the_posterior_is_that_of_quadrature():
    task = TrialTask(
        ARENA, TRIALS, given={"h": (0.1, 0.1), "m": (0.5, 0.5)}, priors={"a": (0.1, 0.3)}
    )
    fitted = FittedResponse.search(task, np.random.default_rng(0))
    row = ResponsePosterior.of(fitted, np.random.default_rng(0), True).table(0.9).loc["a"]
    grid = np.linspace(-4, 1, 1500)
    logs = stats.norm.logpdf(grid, np.log(0.03) / 2, np.log(3) / 3.92) - [
        exact_objective(x, 0.1, 0.5) for x in np.exp(grid)
    ]
    totals = np.exp(logs - logs.max()).cumsum()
    expected = np.exp(np.interp([0.05, 0.5, 0.95], totals / totals[-1], grid))
    assert row[["low", "median", "high"]].tolist() == pytest.approx(expected, rel=0.015)


def test_extra_scatter_widens_the_interval_and_units_do_not_move_it():
    trials = simulated("beta-binomial", 0.5, np.random.default_rng(2))
    plain, scattered = (judged(trials, scatter=x).interference for x in ("none", "auto"))
    assert scattered.high - scattered.low > 1.4 * (plain.high - plain.low)
    other = Trials(
        trials.offered,
        [1e3 * x for x in trials.predators],
        [3600.0] * len(trials.runs),
        trials.eaten,
        trials.runs,
    )
    assert judged(other).interference[2:5] == pytest.approx(scattered[2:5], abs=2e-3)


def test_the_interval_allows_for_a_sigmoid_response_only_where_there_is_one():
    task = TrialTask(in_arena(load_model("holling3")), TRIALS)
    eaten = task.law.draw(task.levels(np.array([[0.03, 0.12]])), None, np.random.default_rng(0))[0]
    found = judged(
        Trials(TRIALS.offered, TRIALS.predators, TRIALS.duration, eaten.tolist(), TRIALS.runs)
    )
    assert found.interference.low <= found.if_sigmoid.low == 0 and not judged(TRIALS).if_sigmoid
    assert found.interference.high >= found.if_sigmoid.high


@pytest.mark.skipif(not SHARED.exists(), reason="other people's trials are not here")
@pytest.mark.parametrize(
    ("name", "is_replaced", "m", "objective", "dispersion"),
    [
        ("Kratina_2009", False, 1.093, 441.29, 8.5),
        ("Lang_2012_Po_10", False, 0.728, 534.58, 2.6),
        ("Long_2012", False, 0.818, 100.52, 1.6),
        ("Reeve_1997", False, 1.010, 149.94, 6.7),
        ("Medoc_2013", True, 0.812, 107.50, 1.0),
        ("Vucetich_2002_w14", True, 1.249, 137.91, 1.6),
    ],
)
def test_the_estimates_of_novak_and_stouffer_2021(name, is_replaced, m, objective, dispersion):
    table = pd.read_csv(SHARED / f"data/trials/{name}.csv")
    columns = (table[x].tolist() for x in ("Nprey", "Npredator", "Time", "Nconsumed"))
    fitted = judged(Trials(*columns, [""] * len(table), is_replaced), scatter="none").fits[
        WIDER.name
    ]
    assert [fitted.parameters["m"], fitted.objective] == pytest.approx([m, objective], abs=0.006)
    assert fitted.dispersion == pytest.approx(dispersion, abs=0.051)
