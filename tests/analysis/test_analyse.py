from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace

import numpy as np
import pandas as pd
import pytest
from reference import TRUE, noisy_series, solve

import predprey
from predprey.analysis.analyse import analyse, judge
from predprey.analysis.options import Options
from predprey.analysis.series.question import SeriesQuestion
from predprey.fitting.errors.laplace import LAPLACE
from predprey.fitting.losses.loss import Loss
from predprey.fitting.losses.registry import LOSSES
from predprey.fitting.processes.trajectory import TRAJECTORY
from predprey.inference import in_turn
from predprey.models.mechanism import load_mechanisms
from predprey.models.model_file import load_model
from predprey.series.series import Case, Series

T, Y = noisy_series("holling2")
pytestmark = pytest.mark.usefixtures("blank_figures")


def backwards_in_threads(work, items, what):
    with ThreadPoolExecutor(2) as pool:
        return [*pool.map(work, items[::-1])][::-1]


@pytest.mark.slow
def test_a_verdict_depends_on_its_question_alone():
    case = Case("all", Series.undisturbed(T, Y), ["time", "N", "P"], [""])
    *models, wider = map(load_model, ("holling2", "ratio_dependent", "hassell_varley2"))
    options = Options(losses=["process", "state_space"], simulations=3, resamples=3, effort=1)
    question = SeriesQuestion(case, models, options, 1, wider, (), load_mechanisms(["inedible"]))
    first, second = (analyse(question, each) for each in (in_turn, backwards_in_threads))
    assert first.verdict.winner == "holling2" and first.verdict.interference.estimate < 0.3
    assert first == second
    assert first.verdicts == judge(question, in_turn).verdicts
    assert first.simulations != judge(replace(question, seed=2), in_turn).simulations


def test_a_new_loss_gets_curves_and_residuals(monkeypatch, tmp_path):
    monkeypatch.setitem(LOSSES, "mine", Loss(TRAJECTORY, LAPLACE, "is mine"))
    result = predprey.compare(T, Y, losses=["mine"], quick=True, cores=1, mechanisms="none")
    result.write(tmp_path)
    fit = result.fits.set_index("model").loc["holling2"]
    values, start = fit[[*TRUE["holling2"]]].to_dict(), fit[["N0", "P0"]].to_numpy(float)
    curves, residuals = (
        pd.read_csv(tmp_path / f"tables/{name}.csv").query("loss == 'mine' & model == 'holling2'")
        for name in ("curves", "residuals")
    )
    expected = solve("holling2", values, start, curves["time"].unique())
    np.testing.assert_allclose(curves["abundance"], expected.ravel(), rtol=1e-5)
    expected = np.log(Y / solve("holling2", values, start, T))
    np.testing.assert_allclose(residuals["residual"], expected.ravel(), atol=1e-5)


@pytest.mark.parametrize("cores", [0, 1.5, "all"])
def test_cores_must_be_a_count(cores):
    with pytest.raises(ValueError, match="cores must be a whole number of 1 or more"):
        predprey.compare(T, Y, cores=cores)
