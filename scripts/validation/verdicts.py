"""`predprey compare --mechanisms none` on simulated series: its verdicts, and the coverage of m."""

import contextlib
from collections.abc import Callable, Iterator
from functools import partial
from typing import Any

import numpy as np
import pandas as pd

import predprey
from predprey.analysis.options import QUICK, Options
from predprey.analysis.rehearsal import Rehearsal, rehearse, tally
from predprey.analysis.result import Result
from predprey.analysis.result.outcomes import Standing
from predprey.analysis.series.question import FILTER, SeriesQuestion
from predprey.models.failures import NoResult
from predprey.models.model_file import load_model
from predprey.report.page import interval, listed
from predprey.series.series import Case, one_run
from predprey.simulation.seeds import DEFAULT_SEED
from validation.experiments import EXPERIMENTS, MODELS, Drawn, draw

SIMULATIONS = 39  # a verdict can be confident even if one of a rival's goes against it
PARAMETERS = ("r", "K", "a", "h", "e", "mu")
Row = dict[str, Any]


def question_on(drawn: Drawn, simulations: int) -> SeriesQuestion:
    """As `compare --mechanisms none` asks it, with the filter alone and the searches of --quick."""
    case = Case("all", one_run(drawn.times, drawn.counts), ["time", "N", "P"], [""])
    models, wider = [load_model(name) for name in MODELS], load_model("hassell_varley2")
    options = Options(losses=[FILTER], simulations=simulations, effort=QUICK["effort"])
    return SeriesQuestion(case, models, options, DEFAULT_SEED, wider, MODELS)


def _log_error(drawn: Drawn, estimates: Any) -> float:
    """The median over the parameters."""
    return float(np.median([abs(np.log(estimates[x] / drawn.truth[x])) for x in PARAMETERS]))


def _with_zeros_dropped(drawn: Drawn) -> Row:
    counts = np.where(drawn.counts == 0, np.nan, drawn.counts)
    with contextlib.suppress(NoResult):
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


def _errors_of_counts(drawn: Drawn, result: Result) -> Row:
    """Of the true model's estimates, as fitted and with the zeros dropped."""
    for index, fit in enumerate(result.fits):
        if fit.model == drawn.model and fit.status == "ok":
            estimates = {name: result.estimate_of(index, name) for name in PARAMETERS}
            return {"error": _log_error(drawn, estimates), **_with_zeros_dropped(drawn)}
    return {}


def _rehearsals(number: int) -> Iterator[Rehearsal]:
    number, place = divmod(number, len(EXPERIMENTS))
    name = list(EXPERIMENTS)[place]
    drawn = draw(name, number)
    labels, question = {"experiment": name, "m": drawn.truth["m"]}, question_on(drawn, SIMULATIONS)
    further = partial(_errors_of_counts, drawn) if EXPERIMENTS[name].mean_counts else None
    yield Rehearsal(labels, question, drawn.model, drawn.truth["m"], further)


def trial(number: int) -> Row:
    return rehearse(_rehearsals, [number]).iloc[0].to_dict()


def rate(outcomes: pd.Series) -> str:
    return interval(*tally(outcomes), "%")


def verdict_rates(trials: pd.DataFrame) -> pd.DataFrame:
    measures: dict[str, Callable[[pd.DataFrame], pd.Series]] = {
        "Best fit wrong": lambda x: x["wrong_winner"].where(x["m"] != 0.5),
        "Confident": lambda x: x["claimed"],
        "Of those, wrong": lambda x: x.loc[x["claimed"] & (x["m"] != 0.5), "wrong_winner"],
        "A wider model is needed": lambda x: x["standing"] == Standing.RULED_OUT,
        '"No model describes"': lambda x: x["misfit"],
    }
    groups = trials.groupby("experiment", sort=False)
    return pd.DataFrame(
        {x: groups.apply(lambda own, of=of: rate(of(own))) for x, of in measures.items()}
    )


def other_figures(trials: pd.DataFrame) -> list[str]:
    by_m = [f"{rate(own['covered'])} at m = {m:g}" for m, own in trials.groupby("m")]
    confident = trials[trials["claimed"] & (trials["m"] != 0.5)]
    counts = trials.dropna(subset="error without zeros")
    errors = counts[["error", "error without zeros"]].to_numpy(float)
    resampled = np.median(np.random.default_rng(0).choice(errors, (2000, len(errors))), axis=1)
    gains = 1 - resampled[:, 0] / resampled[:, 1]
    low, high = np.quantile(gains, [0.025, 0.975])
    gain = interval(1 - np.divide(*np.median(errors, axis=0)), low, high, "%")
    return [
        f"Where one model is true, {rate(confident['wrong_winner'])} of the {len(confident)} "
        "confident verdicts are wrong.",
        f"The interval for m covers the truth in {listed(by_m)}.",
        f"With counts, the parameters' median log error is {gain} smaller than "
        f"under lognormal errors without the zeros. The wrong model wins in "
        f"{rate(counts['wrong_winner'])} against {rate(counts['wrong without zeros'])}.",
    ]


def summary(trials: pd.DataFrame) -> str:
    return "\n\n".join([verdict_rates(trials).to_string(), *other_figures(trials)])
