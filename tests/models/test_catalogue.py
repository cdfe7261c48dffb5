"""One matrix over the whole catalogue. scipy solves the files' own text, as Python reads it."""

import math

import numpy as np
import pytest
from reference import study_fit
from scipy.integrate import solve_ivp

import predprey
from predprey.fitting.evaluate import evaluate_points
from predprey.fitting.normal_equations import GRADIENT
from predprey.fitting.options import FitOptions
from predprey.fitting.problem import Scoring
from predprey.fitting.task import build_task
from predprey.kernels.solve import rates_and_jacobians
from predprey.models.dimensions import infer_dimensions
from predprey.models.model_file import CATALOGUE, catalogue_names, load_model
from predprey.models.special_cases import link
from predprey.models.yaml_file import read_mapping
from predprey.series.series import Series

TIMES = np.linspace(0, 24, 25)
# These add two species together, so only a change of both units leaves their form alone.
TIED = {"two_prey": [0, 1], "two_prey_beddington": [0, 1], "two_patches": [0, 1]}


class Entry:
    def __init__(self, name):
        self.name, self.model = name, load_model(name)
        self.content = read_mapping(CATALOGUE / f"{name}.yaml")
        self.parameters = {key: self.model.example[key] for key in self.model.parameters}
        self.start = np.array([self.model.example[key] for key in self.model.initial_names])
        solution = solve_ivp(
            lambda _, z: self.rates(z),
            (0, 24),
            np.log(self.start),
            "LSODA",
            TIMES,
            rtol=1e-11,
            atol=1e-11,
        )
        self.exact = np.exp(solution.y.T)
        self.noisy = self.exact * np.random.default_rng(0).lognormal(0, 0.05, self.exact.shape)

    def rates(self, logs):
        names = vars(math) | self.content.get("fixed", {}) | self.parameters
        names |= dict(zip(self.model.species, np.exp(logs), strict=True))
        for key, text in self.content.get("define", {}).items():
            names[key] = eval(text.replace("^", "**"), names)
        changes = [
            eval(text.replace("^", "**"), names) for text in self.content["equations"].values()
        ]
        return np.array(changes) / np.exp(logs)


@pytest.fixture(scope="module", params=[x for x in catalogue_names() if not x.endswith("_lagged")])
def entry(request):
    return Entry(request.param)


@pytest.mark.parametrize("name", [x for x in catalogue_names() if x.endswith("_lagged")])
def test_a_lagged_model_is_its_plain_one_without_the_delay(name):
    plain, lagged = Entry(name.removesuffix("_lagged")), load_model(name)
    assert link(lagged, plain.model) == {"tau": 0}
    ours = predprey.simulate(name, plain.parameters | {"tau": 0}, plain.start, TIMES)
    np.testing.assert_allclose(ours, plain.exact, rtol=2e-3)


def test_generated_code_matches_scipy(entry):
    ours = predprey.simulate(entry.name, entry.parameters, entry.start, TIMES)
    np.testing.assert_allclose(ours, entry.exact, rtol=1e-6)


def test_jacobians_match_finite_differences(entry):
    logs = np.log(entry.start)
    steps = 1e-6 * np.eye(len(logs))
    expected = np.transpose([(entry.rates(logs + x) - entry.rates(logs - x)) / 2e-6 for x in steps])
    ours = rates_and_jacobians(entry.model, list(entry.parameters.values()), logs)[1][0]
    np.testing.assert_allclose(ours, expected, atol=1e-7)

    task = build_task(
        entry.model, Series.undisturbed(TIMES, entry.noisy), "observation", FitOptions()
    )
    x = task.coordinates(np.array([*entry.parameters.values(), *entry.start]))
    points = np.vstack([x, x + 1e-5 * np.eye(len(x)), x - 1e-5 * np.eye(len(x))])
    sums, problem = (
        np.empty((len(points), GRADIENT + len(x))),
        task.problem(),
    )
    evaluate_points(problem, Scoring(problem.kind, 1e-12, 1e5), points, sums)
    above, below = np.split(sums[1:, 0], 2)
    np.testing.assert_allclose(2 * sums[0, GRADIENT:], (above - below) / 2e-5, rtol=1e-4, atol=1e-5)


def test_noise_free_data_are_refitted_without_bounds(entry):
    assert study_fit(TIMES, entry.exact, entry.name).ssq < 1e-7


def test_a_million_fold_change_of_units_changes_no_loss(entry):
    count, tied = len(entry.start), TIED.get(entry.name, [0])
    assert round(np.trace(infer_dimensions(entry.model).freedom)) == 2 + count - len(tied)
    plain = study_fit(TIMES, entry.noisy, entry.name, effort="low").ssq
    for group in [-1], tied, *([i] for i in range(count) if i not in tied):
        for factor in 1e6, 1e-6:
            units = np.ones(count + 1)
            units[group] = factor
            scaled = study_fit(
                TIMES * units[-1], entry.noisy * units[:-1], entry.name, effort="low"
            )
            assert scaled.ssq == pytest.approx(plain, rel=1e-3)
