import numpy as np
import pytest
from reference import REFERENCE_LOSSES, START, TRUE, losses, noisy_series

from predprey.fitting.evaluate import evaluate_points
from predprey.fitting.fit import objectives_at
from predprey.fitting.losses.registry import LOSSES
from predprey.fitting.normal_equations import GRADIENT
from predprey.fitting.options import FitOptions
from predprey.fitting.problem import Scoring
from predprey.fitting.scorers import SCORERS
from predprey.fitting.task import build_task
from predprey.models.model_file import load_model
from predprey.series.series import Series

every_fit = pytest.mark.parametrize(("model", "loss"), [(m, x) for m in TRUE for x in LOSSES])


def awkward_task(model, loss):
    """Uneven times and missing values."""
    times, y = noisy_series(model, times=np.cumsum(np.random.default_rng(1).uniform(0.3, 2, 12)))
    y[0, 1] = y[4, 0] = y[7] = np.nan
    task = build_task(load_model(model), Series.undisturbed(times, y), loss, FitOptions(horizon=2))
    values = TRUE[model] | dict(zip(("N0", "P0"), START, strict=True))
    values |= {"process_noise": 0.15, "observation_cv": 0.1}
    return task, np.array([values[name] for name in task.names]) * 1.03


@pytest.mark.parametrize("model", TRUE)
@pytest.mark.parametrize("loss", REFERENCE_LOSSES)
def test_losses_match_scipy(model, loss):
    task, values = awkward_task(model, loss)
    parameters = dict(zip(task.names, values, strict=True))
    expected, _ = losses(model, parameters, task.series.times, task.series.abundances, loss)
    assert objectives_at(task, values[None])[0] == pytest.approx(expected, rel=1e-5)


@every_fit
@pytest.mark.parametrize(("tolerance", "accuracy"), [(1e-11, 1e-6), (1e-4, 2e-3)])
def test_gradients_match_finite_differences(model, loss, tolerance, accuracy):
    task, values = awkward_task(model, loss)
    problem, x = task.problem(), task.coordinates(values)

    def sums(points, tolerance):
        out = np.empty((len(points), GRADIENT + len(x)))
        evaluate_points(problem, Scoring(problem.kind, tolerance, 1e5), points, out)
        return out

    steps = 1e-5 * np.eye(len(x))
    expected = (sums(x + steps, 1e-12)[:, 0] - sums(x - steps, 1e-12)[:, 0]) / 2e-5
    gradient = 2 * sums(x[None].copy(), tolerance)[0, GRADIENT:]
    np.testing.assert_allclose(gradient, expected, atol=accuracy * np.abs(expected).max())


def test_every_scorer_has_a_name_of_its_own_for_the_linker():
    names = {(scorer.py_func.__module__, scorer.py_func.__qualname__) for scorer in SCORERS}
    assert len(names) == len(SCORERS)
