"""Gradient matching on simulated series: false alarms, power, and the recovery of tau and m."""

import numpy as np
import pandas as pd

from predprey.fitting.gradient.target import Target
from predprey.inference.gradient.bootstrap import p_value
from predprey.inference.monte_carlo import binomial_interval
from predprey.models.model_file import load_model
from predprey.series.series import Series
from predprey.simulation.seeds import generator_for
from predprey.studies.gradient import responses
from predprey.studies.gradient.further_tests import NO_DELAY, contests
from predprey.studies.gradient.resamples import ResampleResponses
from predprey.studies.gradient.responses import Slopes
from predprey.studies.gradient.settings import Settings
from predprey.studies.gradient.simulations import Simulations
from predprey.studies.gradient.summary import simulated_tests, with_bootstrap
from validation.delay import COUNT_ERRORS, PREY_DELAY, Experiment, delayed_series, random_experiment

# It cycles about as Veilleux's series do. Each run's parameters vary by a tenth around these.
INTERFERING = {"r": 2.0, "K": 450, "a": 0.8, "h": 0.15, "m": 0.7, "e": 0.5, "mu": 1.1, "tau": 0.5}
START, RESAMPLES = (40.0, 15.0), 39
DELAY_RESAMPLES = 99  # the fewest that can give the paper's p of 0.01
SETTINGS = Settings(prey_delay=PREY_DELAY, count_errors=list(COUNT_ERRORS))
MODELS = ("holling2", "ratio_dependent", "hassell_varley2")
BETWEEN = (0.25, 0.5, 0.75)  # each trial has one of these exponents, besides 0 and 1


def _fitted(stage: Slopes, series: Series) -> tuple[Target, pd.DataFrame, pd.DataFrame]:
    target, models = stage.target(series, None), [load_model(name) for name in MODELS]
    parametric = responses.parametric_table(target, models, stage.seed, without_delay=False)
    return target, parametric, responses.spline_table(target, parametric)


def tested(experiment: Experiment, m: float, number: int) -> dict[str, float]:
    given = {"prey_delay": experiment.prey_delay, "count_errors": experiment.count_errors}
    stage = ResampleResponses.of(SETTINGS, label=str(number), ends=(0, RESAMPLES - 1), **given)
    target, _, splines = _fitted(stage, experiment.series)
    simulations = Simulations(stage, target)
    resamples = pd.DataFrame(stage.refit(target, splines, simulations))
    published = with_bootstrap(splines.assign(series=stage.label), resamples)["p_value"]
    tests = simulated_tests(simulations.observed(), resamples)
    found = {"has process noise": float(experiment.process_noise > 0)}
    for i, form in enumerate(tests["form"][:2]):
        found |= {f"published {form}": published[i], f"simulated {form}": tests["p_simulated"][i]}
    low, high = tests.iloc[-1][["m_low", "m_high"]]
    found |= {"covered": float(low <= m <= high), "width": high - low}
    return found


def _tested(m: float, number: int) -> dict[str, float]:
    found = tested(random_experiment(m, np.random.default_rng([number, round(100 * m)])), m, number)
    return {f"{m:g}: {name}": value for name, value in found.items()}


def _errors(number: int) -> dict[str, float]:
    rng = np.random.default_rng(number)
    truth = {key: x * rng.uniform(0.9, 1.1) for key, x in INTERFERING.items()}
    stage = Slopes.of(SETTINGS, label=str(number))
    _, parametric, splines = _fitted(stage, delayed_series(truth, START, rng))
    fits = {"parametric": parametric.iloc[-1], "spline": splines.iloc[-1]}
    return {f"{form} error in {x}": fits[form][x] - truth[x] for form in fits for x in ("tau", "m")}


def undelayed_trial(number: int) -> dict[str, float]:
    """The published test of the delay, on a series whose predator has none."""
    rng = generator_for(number, "undelayed")
    experiment = random_experiment(rng.uniform(0, 1), rng, has_delay=False)
    given = {"prey_delay": experiment.prey_delay, "count_errors": experiment.count_errors}
    target, parametric, _ = _fitted(
        Slopes.of(SETTINGS, label=str(number), **given), experiment.series
    )
    (contest,) = contests(target, parametric, [NO_DELAY])
    simple, general = contest.simple.fit, contest.general.fit
    gains = np.array([contest.resampled_gain(rng) for _ in range(DELAY_RESAMPLES)])
    return {
        "undelayed p": p_value(simple.wssr - general.wssr, gains),
        "undelayed tau": general.shape.tau,
        "undelayed saving": 1 - general.wssr / simple.wssr,
        "undelayed process noise": experiment.process_noise,
    }


def trial(number: int) -> dict[str, float]:
    found = undelayed_trial(number) | (_errors(number) if number % 2 == 0 else {})
    for m in 0, BETWEEN[number % len(BETWEEN)], 1:
        found |= _tested(m, number)
    return found


def rates(trials: pd.DataFrame) -> pd.DataFrame:
    """For each true m: how often each test rejects each form at 5%, and the interval covers m."""
    rows = []
    for column in trials.filter(regex=": (published|simulated|covered)"):
        (m, name), values = column.split(": "), trials[column].dropna()
        share = float((values if name == "covered" else values <= 0.05).mean())
        labels = {"m": float(m), "what": name, "series": len(values)}
        rows.append(labels | binomial_interval(share, len(values)).named("share"))
    return pd.DataFrame(rows).sort_values(["what", "m"])


def false_delays(trials: pd.DataFrame) -> pd.DataFrame:
    """How often the published test finds a delay that is not there, and how large it makes it."""
    is_noisy, rows = trials["undelayed process noise"] > 0, []
    for has_process_noise, own in trials.groupby(is_noisy):
        row = {"has_process_noise": has_process_noise, "series": len(own)}
        for level in 0.05, 0.01:
            share = float((own["undelayed p"] <= level).mean())
            row |= binomial_interval(share, len(own)).named(f"at_{level}")
        rows.append(row | {x: own[f"undelayed {x}"].quantile(0.95) for x in ("tau", "saving")})
    return pd.DataFrame(rows)


def summary(trials: pd.DataFrame) -> str:
    errors = trials.filter(like="error in").quantile([0.025, 0.5, 0.975]).T
    return "\n".join(
        table.round(3).to_string() for table in (rates(trials), errors, false_delays(trials))
    )
