import numpy as np
import pandas as pd
import pytest
from reference import (
    NAMES,
    REFERENCE_LOSSES,
    ROOT,
    SHARED,
    START,
    TIMES,
    TRUE,
    losses,
    noisy_series,
    solve,
    study_fit,
)

import predprey
from predprey.fitting.losses.registry import LOSSES


@pytest.mark.parametrize("model", TRUE)
@pytest.mark.parametrize("loss", ["observation", "process", "cb1"])
def test_noise_free_data_give_back_their_parameters(model, loss):
    y = solve(model, TRUE[model], START, TIMES[model])
    fit = study_fit(TIMES[model], y, model, loss=loss, horizon=2)
    assert (fit.status, fit.on_bound, fit.aliased) == ("ok", (), False)
    assert fit.ssq < 1e-9 and fit.starts_agreed > 1
    assert {name: fit.parameters[name] for name in NAMES} == pytest.approx(TRUE[model], rel=1e-3)


@pytest.mark.parametrize("model", TRUE)
@pytest.mark.parametrize("loss", REFERENCE_LOSSES)
def test_reported_losses_are_scipys_at_the_reported_parameters(model, loss):
    times, y = noisy_series("ratio_dependent")
    y[5, 0] = np.nan
    fit = study_fit(times, y, model, loss=loss, horizon=2)
    expected = losses(model, fit.parameters, times, y, loss)
    assert (fit.objective, fit.ssq) == pytest.approx(expected, rel=1e-5)


def excess_over_known(optima, series, **options):
    for row in optima.to_dict("records"):
        data = series(row["series"]).query("prey > 0 and predator > 0")
        names = NAMES + ("N0", "P0") * (row["loss"] == "observation")
        bounds = {name: (row[f"{name}_low"], row[f"{name}_high"]) for name in names}
        settings = {"loss": row["loss"], "horizon": row["horizon"], "bounds": bounds}
        fit = study_fit(
            data["time"], data[["prey", "predator"]], row["model"], **settings, **options
        )
        assert not fit.aliased or options.get("aliases") == "allow"
        yield fit.ssq / row["ssq"] - 1


@pytest.mark.parametrize(
    ("file", "aliases", "share"), [("resolved.csv", "exclude", 0.98), ("optima.csv", "allow", 0.95)]
)
def test_the_search_reaches_the_known_optima(file, aliases, share):
    optima, table = (pd.read_csv(ROOT / "tests/data" / x) for x in (file, "series.csv"))
    excess = excess_over_known(optima, lambda name: table[table["series"] == name], aliases=aliases)
    assert (np.array([*excess]) <= 1e-3).mean() >= share


@pytest.mark.skipif(not (SHARED / "optima").is_dir(), reason="the real series are not at hand")
def test_high_effort_reaches_the_known_optima_of_real_series():
    optima = pd.read_csv(SHARED / "optima/real_resolved.csv").query("series == 'huffaker_1958'")
    series = pd.read_csv(SHARED / "data/tidy/huffaker_1958.csv")
    assert max(excess_over_known(optima, lambda _: series, effort="high")) < 1e-3


@pytest.mark.parametrize("loss", LOSSES)
def test_units_and_the_time_origin_do_not_matter(loss):
    times, y = noisy_series("holling2")
    plain = study_fit(times, y, "holling2", loss=loss)
    scaled = study_fit((times + 1990) * 1e6, y * [1e-6, 1e6], "holling2", loss=loss)
    assert scaled.ssq == pytest.approx(plain.ssq, rel=1e-3)
    assert scaled.parameters["r"] * 1e6 == pytest.approx(plain.parameters["r"], rel=1e-2)


def test_bounds_hold_fix_and_are_reported():
    times, y = noisy_series("holling2")
    fit = study_fit(times, y, "holling2", bounds={"e": (0, 0.3), "K": (900, 900)})
    assert (fit.parameters["e"], fit.parameters["K"]) == pytest.approx((0.3, 900))
    assert fit.on_bound == ("e",)


def test_a_fit_that_cannot_be_solved_fails_with_a_reason(tmp_path):
    path = tmp_path / "explodes.yaml"
    path.write_text("species: [N]\nparameters: [r]\nequations:\n  N: r * N^2\n")
    fit = study_fit(np.arange(9), np.linspace(10, 20, 9), path, bounds={"r": (100, 200)})
    assert fit.status == "failed" and "finite solution" in fit.reason and np.isnan(fit.ssq)


@pytest.mark.slow
def test_the_published_search_finds_an_easy_optimum():
    times, y = noisy_series("holling2")
    ours, theirs = (
        study_fit(times, y, "holling2", loss="process", optimiser=name)
        for name in ("default", "published")
    )
    assert theirs.ssq == pytest.approx(ours.ssq, rel=1e-3)


@pytest.mark.parametrize("loss", ["observation", "process", "state_space"])
def test_a_long_series_is_fitted_as_a_whole(loss):
    lasting, times = TRUE["holling2"] | {"K": 1600.0}, np.arange(900) * 1.1
    y = predprey.simulate("holling2", lasting, START, times, observation_cv=0.05, seed=1)
    fit = study_fit(times, y, "holling2", loss=loss)
    assert {name: fit.parameters[name] for name in NAMES} == pytest.approx(lasting, rel=0.1)
    if loss != "state_space":
        expected = losses("holling2", fit.parameters, times, y, loss, fit.horizon)[1]
        assert fit.ssq == pytest.approx(expected, rel=1e-4)
