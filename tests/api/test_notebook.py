"""What a fit and a comparison offer in Python."""

import json

import numpy as np
import pytest
from reference import ROOT, TRUE, noisy_series, solve, study_fit
from scipy import stats
from scipy.optimize import least_squares

import predprey

TIMES, Y = noisy_series("holling2")


def test_a_trajectorys_intervals_and_aicc_are_those_of_least_squares():
    known = {name: (x, x) for name, x in TRUE["holling2"].items() if name not in ("r", "K")}
    fit = study_fit(TIMES, Y, "holling2", bounds=known)
    names = ["r", "K", "N0", "P0"]

    def residuals(logs):
        values = TRUE["holling2"] | dict(zip(names[:2], np.exp(logs), strict=False))
        return np.log(solve("holling2", values, np.exp(logs[2:]), TIMES) / Y).ravel()

    best = least_squares(residuals, np.log([fit.parameters[x] for x in names]), diff_step=1e-5)
    errors = np.sqrt(np.diag(np.linalg.inv(best.jac.T @ best.jac)) * 2 * best.cost / 36)
    table = fit.intervals().loc[names]
    widths = np.log(table["high"] / table["low"])
    np.testing.assert_allclose(widths, 2 * stats.t.ppf(0.975, 36) * errors, rtol=0.12)
    assert fit.aicc == pytest.approx(40 * np.log(2 * best.cost / 40) + 10 + 60 / 34, abs=1e-3)
    np.testing.assert_allclose(np.log(fit.predict(TIMES) / Y).ravel(), best.fun, atol=1e-3)


def test_a_table_goes_in_as_it_was_read(tmp_path):
    text = (ROOT / "tests/data/experiments/dilution.csv").read_text()
    (tmp_path / "a.csv").write_text(
        "day,algae,<rotifers>,out\nd,per ml,per ml,-\n" + text.split("\n", 1)[1]
    )
    table = predprey.read_series(tmp_path / "a.csv", removal="out")
    fit = study_fit(table, "holling2", loss="state_space")
    assert fit.parameters["mu"] == pytest.approx(0.8, rel=0.1) and "mu" in repr(fit)
    (axes,) = fit.plot().axes
    assert (axes.get_xlabel(), axes.get_ylabel()) == ("day (d)", "Abundance (per ml)")

    result = predprey.compare(table, quick=True, losses=["state_space"], mechanisms="none")
    assert (result.winner, result.confident) == ("holling2", False)
    assert result.fits["objective"][0] == pytest.approx(fit.objective, abs=0.01)
    assert "<rotifers>" not in result._repr_html_() and "estimate" in repr(result)
    result.write(tmp_path / "out")
    written = json.loads((tmp_path / "out/result.json").read_text())
    assert written["series"][0]["verdict"] == result.verdict


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: predprey.compare(TIMES, Y, models=["holling2"]), "two or more"),
        (lambda: predprey.compare(TIMES, Y, error="counts"), "Did you mean 'errors'"),
        (lambda: predprey.compare(TIMES, Y.T), "Transpose"),
        (lambda: study_fit(TIMES, Y), "Name the model"),
        (lambda: study_fit(TIMES, Y, "holling2", removal=[0.1]), "each of the 20 rows"),
        (lambda: study_fit(TIMES, Y, "holling2", removal=TIMES), "under 1"),
        (lambda: study_fit(TIMES, Y, "holling2", inputs={"temp": TIMES}), "No model has"),
        (lambda: study_fit(TIMES, Y, "holling2", by_run=["K"]), "two or more runs"),
        (lambda: study_fit(TIMES, Y, "holling2").predict([-1]), "before the first count"),
    ],
)
def test_refusals(call, message):
    with pytest.raises(ValueError, match=message):
        call()
