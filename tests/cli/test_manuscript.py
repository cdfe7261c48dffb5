"""From a file to a figure, a table with units and the methods, where neither rival is true."""

import json
import re

import numpy as np
import pandas as pd
import pytest
import yaml
from reference import study_fit
from scipy import stats

import predprey
from predprey.analysis.series.tables.diagnostics import autocorrelations
from predprey.cli import main
from predprey.models.model_file import load_model
from predprey.models.response import response_of
from predprey.report.references import as_markdown

pytestmark = pytest.mark.xdist_group("manuscript")
WIDER = "hassell_varley2"
TRUTH = {"r": 1.2, "K": 900, "a": 0.08, "h": 0.17, "m": 0.45, "e": 0.5, "mu": 0.8}
TIMES = np.linspace(0, 30, 40)
COUNTS = predprey.simulate(
    WIDER, TRUTH, (80, 30), TIMES, process_noise=0.03, observation_cv=0.05, seed=3
)


@pytest.fixture(scope="module")
def out(tmp_path_factory):
    folder = tmp_path_factory.mktemp("manuscript")
    table = pd.DataFrame({"time": TIMES, "prey": COUNTS[:, 0], "predator": COUNTS[:, 1]})
    table.to_csv(folder / "counts.csv", index=False)
    flags = ["--quick", "--mechanisms", "none", "--bounds", "e=0.5", "--priors", "r=0.8:1.6"]
    flags += [
        "--units",
        "time=days",
        "prey=per ml",
        "predator=per ml",
        "--losses",
        "state_space,process",
    ]
    assert main(["compare", str(folder / "counts.csv"), "--out", str(folder / "out"), *flags]) == 0
    return folder / "out"


def table(out, name):
    return pd.read_csv(out / "tables" / f"{name}.csv")


def test_the_model_to_use_is_in_every_output(out):
    (result,) = json.loads((out / "result.json").read_text())["series"]
    assert result["featured"] == WIDER and "Use m and the report" in result["verdict"]
    for name in "residuals", "draws", "curves", "holdout", "response":
        assert WIDER in {*table(out, name)["model"]}, name
    fits = pd.read_csv(out / "fits.csv").query("loss == 'state_space'")
    support = np.exp(-fits["aicc"] / 2)
    assert fits["aicc_weight"].tolist() == pytest.approx([*support / support.sum()])
    assert fits["model"][fits["aicc_weight"].idxmax()] == WIDER
    assert WIDER not in {*table(out, "criteria")["winner"]}
    page = (out / "report.html").read_text()
    assert re.search(r"Akaike weight.*?<td>(.*?)<", page, re.S)[1] == "Hassell-Varley II"
    assert page.index("<details>") < page.index("criteria of Jost (1998) agree")


def test_derived_values_are_the_closed_forms_and_their_intervals_hold_the_truth(out):
    rows = table(out, "estimates").query("model == @WIDER").set_index("parameter")

    def derived(r, K, a, h, m, e, mu, prey, predator):
        denominator = predator**m + a * h * prey
        eaten = a * prey / denominator
        by_prey, by_predator = (
            a * predator**m / denominator**2,
            -eaten * m * predator ** (m - 1) / denominator,
        )
        jacobian = [
            [r - 2 * r * prey / K - by_prey * predator, -eaten - by_predator * predator],
            [e * by_prey * predator, e * by_predator * predator],
        ]
        root = max(np.linalg.eigvals(jacobian), key=np.imag)
        rates = [r * (1 - prey / K) - eaten * predator / prey, e * eaten - mu]
        return rates, [2 * np.pi / root.imag, -root.real / root.imag, 1 / h]

    names = ["period", "damping", "greatest_feeding"]
    rates, values = derived(*rows["estimate"][[*TRUTH, "N*", "P*"]])
    assert rates == pytest.approx([0, 0], abs=1e-6)
    assert rows["estimate"][names].tolist() == pytest.approx(values, rel=1e-4)
    settled = predprey.simulate(WIDER, TRUTH, (80, 30), [0, 500])[-1]
    true = pd.Series([*settled, *derived(*TRUTH.values(), *settled)[1]], ["N*", "P*", *names])
    assert true.between(rows["low"][true.index], rows["high"][true.index]).all()
    assert rows.loc["e", ["kind", "estimate", "unit"]].tolist() == ["fixed", 0.5, "predator/prey"]
    assert (rows["prior_low"]["r"], rows["unit"]["greatest_feeding"]) == (0.8, "prey/predator/day")


def test_the_response_is_the_fits_and_its_band_holds_the_truth(out):
    rows, fit = (
        table(out, "response"),
        pd.read_csv(out / "fits.csv").query("model == @WIDER").iloc[0],
    )

    def eaten(p):
        return p["a"] * rows["prey"] / (rows["predator"] ** p["m"] + p["a"] * p["h"] * rows["prey"])

    np.testing.assert_allclose(rows["eaten"], eaten(fit), rtol=1e-6)
    assert rows["predator"].nunique() == 3 and eaten(TRUTH).between(rows["low"], rows["high"]).all()
    assert rows["prey"].agg(["min", "max"]).tolist() == pytest.approx(
        [COUNTS[:, 0].min(), COUNTS[:, 0].max()], rel=0.15
    )
    line = table(out, "phase_plane").query("line == 'predator isocline' and draw == 0")
    rows = line
    np.testing.assert_allclose(fit["e"] * eaten(fit), fit["mu"], rtol=1e-3)


def test_the_profile_crosses_its_critical_gain_at_the_limits(out):
    rows = table(out, "profile")
    for limit in rows[["low", "high"]].iloc[0]:
        gain = np.interp(limit, rows["value"], rows["gain"] ** 0.5) ** 2
        assert gain == pytest.approx(rows["critical"][0], rel=0.2)


def test_the_diagnostics_are_the_textbook_ones(out):
    errors = table(out, "residuals").query("model == @WIDER and loss == 'state_space'")
    prey = errors.query("species == 'prey (per ml)'")["residual"].to_numpy()
    own = "model == @WIDER and species == 'prey (per ml)'"
    centred = prey - prey.mean()
    expected = np.correlate(centred, centred, "full")[len(prey) :][:13] / (centred @ centred)
    np.testing.assert_allclose(
        table(out, "autocorrelation").query(own)["correlation"], expected, atol=1e-6
    )
    assert (
        next(autocorrelations("", "", [np.ones(4), -np.ones(4)])).correlation == 0.75
    )  # no pair spans two runs
    quantiles = table(out, "quantiles").query(own)
    np.testing.assert_allclose(quantiles["error"], stats.probplot(prey)[0][1], atol=1e-6)

    rows, logs = table(out, "holdout").query(own).set_index("ahead"), np.log(COUNTS[:, 0])
    no_change = [np.diff(logs)[-8:], logs[-8:] - logs[-9]]
    assert rows["no_change_error"].tolist() == pytest.approx(
        [np.mean(x**2) ** 0.5 for x in no_change]
    )
    early = study_fit(TIMES[:-8], COUNTS[:-8], WIDER, loss="state_space", bounds={"e": (0.5, 0.5)})
    missed = np.log(early.predict(TIMES[-8:])[:, 0]) - logs[-8:]
    assert rows["error"]["all"] == pytest.approx(np.mean(missed**2) ** 0.5, rel=0.05)


def test_the_methods_say_what_was_done_and_no_more(out):
    text = (out / "methods.md").read_text()
    said = (
        "80 counts at 40 times",
        "e at 0.5",
        "r from 0.8 to 1.6",
        "39 series simulated",
        "Biometrika 76",
    )
    assert all(words in text for words in (*said, predprey.__version__))
    assert not any(words in text for words in ("mechanism", "we simulated", "particle"))
    assert "80 counts at 40 times" in (out / "report.html").read_text()
    assert r"\<b>\*x\* [a\](b) r * N" in as_markdown("<b>*x* [a](b) r * N")


def test_a_plan_doubts_what_the_pilot_doubted(out, capsys):
    assert main(["plan", str(out)]) == 0
    plan = yaml.safe_load(capsys.readouterr().out)
    assert plan["true_models"] == [WIDER] and plan["fitted_models"] == [
        "holling2",
        "ratio_dependent",
    ]
    assert np.median([x["m"] for x in plan["parameter_draws"][WIDER]]) == pytest.approx(
        0.45, abs=0.1
    )


def test_a_fit_gives_figures_to_restyle():
    fit = study_fit(TIMES, COUNTS, "holling2", bounds={"K": (900, 900), "e": (0.5, 0.5)})
    (axes,) = fit.plot("response").axes
    prey, eaten = axes.lines[-1].get_data()
    a, h = fit.parameters["a"], fit.parameters["h"]
    np.testing.assert_allclose(eaten, a * prey / (1 + a * h * prey))
    assert "Prey isocline" in [x.get_label() for x in fit.plot("phase_plane").axes[0].lines]
    for name, message in ("profile", "needs a free exponent"), ("respons", "Did you mean"):
        with pytest.raises(ValueError, match=message):
            fit.plot(name)


@pytest.mark.parametrize(
    ("name", "formula"),
    [
        ("monod_chemostat", "S*Y*mu_max/(K_s + S)"),
        ("food_chain", "N*a1/(N*a1*h1 + 1)"),
        ("edible_inedible", "Ne*a/(Ne*a*h + 1)"),
        ("two_predators", "c2*m*x/(b*x + m*v + u)"),
    ],
)
def test_the_response_is_what_one_predator_eats(name, formula):
    assert str(response_of(load_model(name)).formula) == formula
