"""`predprey compare --mechanisms none` on simulated series: its verdicts, and the coverage of m."""

import contextlib
from collections.abc import Callable
from typing import Any

import numpy as np
import pandas as pd

import predprey
from predprey.analysis.analyse import analyse
from predprey.analysis.options import QUICK, Options
from predprey.analysis.question import Question
from predprey.inference import in_turn
from predprey.inference.monte_carlo import binomial_interval
from predprey.models.model_file import load_model
from predprey.report.page import interval, listed
from predprey.series.series import Case, one_run
from predprey.studies.data.settings import Settings
from predprey.studies.data.tables import verdict_tables
from validation.experiments import EXPERIMENTS, MODELS, Drawn, draw

SIMULATIONS = 39  # a verdict can be confident even if one of a rival's goes against it
PARAMETERS = ("r", "K", "a", "h", "e", "mu")
Row = dict[str, Any]


def _analysis(drawn: Drawn, simulations: int) -> dict[str, pd.DataFrame]:
    case = Case("all", one_run(drawn.times, drawn.counts), ["time", "N", "P"], [""])
    models, wider = [load_model(name) for name in MODELS], load_model("hassell_varley2")
    options = Options(losses=["state_space"], simulations=simulations, effort=QUICK["effort"])
    verdict = analyse(Question(case, models, options, Settings().seed, wider, MODELS), in_turn)
    return verdict_tables(verdict)


def _log_error(drawn: Drawn, estimates: Any) -> float:
    """The median over the parameters."""
    return float(np.median([abs(np.log(estimates[x] / drawn.truth[x])) for x in PARAMETERS]))


def _with_zeros_dropped(drawn: Drawn) -> Row:
    counts = np.where(drawn.counts == 0, np.nan, drawn.counts)
    with contextlib.suppress(ValueError):
        fits = {
            x: predprey.fit(
                drawn.times, counts, x, errors="shared", process_errors="shared", effort=1
            )
            for x in MODELS
        }
        return {
            "wrong without zeros": min(fits, key=lambda x: fits[x].objective) != drawn.model,
            "error without zeros": _log_error(drawn, fits[drawn.model].parameters),
        }
    return {}


def trial(number: int) -> Row:
    number, place = divmod(number, len(EXPERIMENTS))
    name = list(EXPERIMENTS)[place]
    drawn = draw(name, number)
    tables = _analysis(drawn, 0)  # as under --quick
    if not (tables["verdicts"][["doubt", "misfit"]] != "").any(axis=None):
        tables = _analysis(drawn, SIMULATIONS)  # which alone can still change the verdict
    verdict, m = tables["verdicts"].iloc[0], drawn.truth["m"]
    found = {"experiment": name, "m": m, "wrong": verdict["winner"] != drawn.model}
    found |= verdict[["confident", "doubt", "errors", "lead", "interaction_lead"]].to_dict()
    found |= {"misfit": verdict["misfit"] != "", "reason": verdict["misfit"]}
    found |= verdict[["p_value", "wrong_share", "interference_low", "interference_high"]].to_dict()
    found["covers m"] = not (m < verdict["interference_low"] or m > verdict["interference_high"])
    own = tables["parameters"].query(f"model == '{drawn.model}'").set_index("parameter")
    if EXPERIMENTS[name].mean_counts and len(own):
        found |= {"error": _log_error(drawn, own["estimate"]), **_with_zeros_dropped(drawn)}
    return found


def rate(outcomes: pd.Series) -> str:
    known = outcomes.dropna().astype(float)
    return interval(*binomial_interval(known.mean(), len(known)), "%") if len(known) else "n/a"


def verdict_rates(trials: pd.DataFrame) -> pd.DataFrame:
    measures: dict[str, Callable[[pd.DataFrame], pd.Series]] = {
        "Best fit wrong": lambda x: x["wrong"].where(x["m"] != 0.5),
        "Confident": lambda x: x["confident"],
        "Of those, wrong": lambda x: x.loc[x["confident"] & (x["m"] != 0.5), "wrong"],
        "A wider model is needed": lambda x: (x["doubt"] == "rejected") & ~x["misfit"],
        '"No model describes"': lambda x: x["misfit"],
    }
    groups = trials.groupby("experiment", sort=False)
    return pd.DataFrame(
        {x: groups.apply(lambda own, of=of: rate(of(own))) for x, of in measures.items()}
    )


def other_figures(trials: pd.DataFrame) -> list[str]:
    by_m = [f"{rate(own['covers m'])} at m = {m:g}" for m, own in trials.groupby("m")]
    confident = trials[trials["confident"] & (trials["m"] != 0.5)]
    counts = trials.dropna(subset="error without zeros")
    errors = counts[["error", "error without zeros"]].to_numpy(float)
    resampled = np.median(np.random.default_rng(0).choice(errors, (2000, len(errors))), axis=1)
    gains = 1 - resampled[:, 0] / resampled[:, 1]
    low, high = np.quantile(gains, [0.025, 0.975])
    gain = interval(1 - np.divide(*np.median(errors, axis=0)), low, high, "%")
    return [
        f"Where one model is true, {rate(confident['wrong'])} of the {len(confident)} confident "
        "verdicts are wrong.",
        f"The interval for m covers the truth in {listed(by_m)}.",
        f"With counts, the parameters' median log error is {gain} smaller than "
        f"under lognormal errors without the zeros. The wrong model wins in "
        f"{rate(counts['wrong'])} against {rate(counts['wrong without zeros'])}.",
    ]


def summary(trials: pd.DataFrame) -> str:
    return "\n\n".join([verdict_rates(trials).to_string(), *other_figures(trials)])
