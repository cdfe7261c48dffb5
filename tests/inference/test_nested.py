"""The test by simulation, against a case in which the exact answer is known."""

import numpy as np
import pytest
from reference import noisy_series
from scipy import stats

import predprey
from predprey.fitting.options import FitOptions
from predprey.fitting.task import build_task
from predprey.inference.fitted import Fitted
from predprey.inference.nested import nested_test
from predprey.models.model_file import load_model
from predprey.series.series import Series


def test_on_a_random_walk_the_simulated_gains_follow_chi_square(tmp_path):
    """With a known process noise and exact counts, the test of the drift is the z test."""
    (tmp_path / "decay.yaml").write_text("species: [N]\nparameters: [d]\nequations: {N: -d * N}")
    rng, noise = np.random.default_rng(0), 0.2
    logs = rng.normal(-0.36 - noise**2 / 2, noise, 31).cumsum()
    series = Series.undisturbed(np.arange(31.0), np.exp(logs)[:, None])
    known = {"process_noise": (noise, noise), "observation_cv": (1e-4, 1e-4)}
    model = load_model(str(tmp_path / "decay.yaml"))
    task = build_task(model, series, "state_space", FitOptions(bounds=known))
    narrow, wide = (Fitted.search(x, rng) for x in (task.holding("d", 0.3), task))
    test = nested_test(narrow, wide, {"d": 0.3}, 299, rng)

    z = (np.diff(logs).mean() + 0.3 + noise**2 / 2) / (noise / np.sqrt(30))
    assert test.gain == pytest.approx(z**2 / 2, abs=1e-3)
    assert stats.kstest([2 * x.gain for x in test.simulated], stats.chi2(1).cdf).pvalue > 0.01
    assert test.p_value == pytest.approx(2 * stats.norm.sf(abs(z)), abs=0.07)
    assert test.one_sided_p("d") == pytest.approx(stats.norm.sf(abs(z)), abs=0.07)


def test_m_has_one_interval_whichever_models_are_fitted():
    times, y = noisy_series("holling2")
    options = {"quick": True, "losses": ["state_space"], "cores": 1, "mechanisms": "none"}
    plain = predprey.compare(times, y, **options)
    listed = predprey.compare(
        times, y, models=["holling2", "ratio_dependent", "hassell_varley2"], **options
    )
    assert plain.interference["high"] == pytest.approx(listed.interference["high"], abs=0.005)
    row = listed.parameters.set_index("parameter").loc["m"]
    assert [row["low"], row["high"]] == [listed.interference[x] for x in ("low", "high")]
    assert row["method"] == "test" and "provisional" in plain.verdict
