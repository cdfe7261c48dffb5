"""A default interval holds every value that the likelihood does not reject."""

import json
import math

import numpy as np
import pytest
from reference import NUMBERS, noisy_series, study_fit
from scipy import stats

import predprey
from predprey.cli import main

pytestmark = pytest.mark.xdist_group("ridges")
TRUTH = {"r": 0.531, "K": 1000, "h": 0.227, "e": 0.404, "mu": 0.126}


@pytest.fixture(scope="module")
def by_command(tmp_path_factory):
    folder = tmp_path_factory.mktemp("ridge")
    flags = ["--model", "ratio_dependent", "--quick", "--losses", "state_space", "--level", "0.95"]
    flags += ["--mechanisms", "none"]
    assert main(["fit", str(NUMBERS / "ridge.csv"), *flags, "--out", str(folder)]) == 0
    return folder


def test_a_ridge_is_covered_and_has_no_point_estimate(by_command):
    (result,) = json.loads((by_command / "result.json").read_text())["series"]
    rows = {x["parameter"]: x for x in result["parameters"]}
    for name, true in TRUTH.items():
        assert (rows[name]["low"] or 0) <= true <= (rows[name]["high"] or math.inf), name
        assert rows[name]["quote"] == "limit" and rows[name]["level"] == 0.95
    assert rows["a"]["high"] is None  # it only stops where mu meets the edge of the search
    assert "do not fix r, K, a, h, e and mu" in result["verdict"]
    assert "They do fix r / K at" in result["verdict"] and "equilibrium of N" in result["verdict"]
    assert ">7.85" not in (by_command / "report.html").read_text()


def test_python_has_the_commands_defaults_and_prints_no_ridge(by_command):
    (result,) = json.loads((by_command / "result.json").read_text())["series"]
    fit = predprey.fit(
        predprey.read_series(NUMBERS / "ridge.csv"), "ratio_dependent", mechanisms="none"
    )
    assert (
        (fit.loss, fit.errors) == ("state_space", result["errors"]) == ("state_space", "by_species")
    )
    assert fit.process_errors == result["process_errors"]
    best = {x["parameter"]: x["estimate"] for x in result["parameters"]}
    assert fit.parameters["r"] == pytest.approx(best["r"], rel=0.02)
    assert "7.85" not in repr(fit) and "not fixed by the data" in repr(fit)


@pytest.mark.parametrize("model", ["ratio_dependent", "hassell_varley2"])
def test_a_search_of_its_own_rejects_what_lies_just_outside_each_limit(model):
    """In the second model the unit of a depends on m, so a is no coordinate of the search."""
    times, y = noisy_series("ratio_dependent", 1)
    options = {"loss": "observation", "bounds": {"N0": (90, 90), "P0": (20, 20)}}
    fit = study_fit(times, y, model, **options)
    limits, tested = fit.intervals().drop(["N0", "P0", "m"], errors="ignore"), 0
    for name, (_, low, high) in limits.iterrows():
        for value in filter(math.isfinite, [low / 1.03, high * 1.03]):
            bounds = options["bounds"] | {name: (value, value)}
            held = study_fit(times, y, model, bounds=bounds, effort=3)
            assert y.size * np.log(held.ssq / fit.ssq) > stats.chi2.ppf(0.95, 1), (name, value)
            tested += 1
    assert tested >= 6


@pytest.mark.slow
def test_a_difference_is_named_where_only_that_is_fixed(tmp_path, caplog):
    (model := tmp_path / "net.yaml").write_text(
        "species: [N]\nparameters: [b, d, K]\nequations: {N: b * N - d * N - N^2 / K}"
    )
    times = np.arange(15.0)
    logistic = 500 / (1 + 49 * np.exp(-0.6 * times))
    counts = logistic * np.random.default_rng(0).lognormal(0, 0.05, 15)
    limits = study_fit(times, counts[:, None], model).intervals()
    assert limits.loc[["b", "d"], "high"].isna().all()
    assert "do not fix b and d" in caplog.text and "They do fix b − d at 0.6" in caplog.text
