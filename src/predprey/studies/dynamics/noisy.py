"""Fits to runs with process noise, after Figs. 2.5 and 3.1 of Jost (1998)."""

from collections.abc import Callable
from functools import partial

import numpy as np
import pandas as pd

from predprey.fitting.fit import Fit, run_fit
from predprey.fitting.options import FitOptions
from predprey.fitting.task import build_task
from predprey.kernels.solve import log_trajectories, rates_and_jacobians
from predprey.series.experiment import Experiment
from predprey.series.series import Series
from predprey.simulation.noise import Noise, simulate_run, with_errors
from predprey.simulation.seeds import generator_for
from predprey.studies.dynamics.cases import DynamicsCase, Tables, grid, tabulate
from predprey.studies.dynamics.deterministic import PLANE_POINTS, duration_of
from predprey.studies.engine.stage import Stage, Work

SAMPLES = 20  # as in the thesis's artificial series
EULER_STEPS = 10_000  # so many that a mean's departure is the noise's, and not the scheme's
CURVE_POINTS, STEP_POINTS = 300, 20
LOSSES = ("process", "cb1")
SHOWN_QUANTILE = 0.9  # of the series, by how much worse cb1 predicts than process


def _runs(case: DynamicsCase, rng: np.random.Generator) -> tuple[np.ndarray, np.ndarray]:
    """The times, and the true logs by replicate, time and species."""
    assert case.noise and case.replicates
    times = np.linspace(0, duration_of(case), SAMPLES)
    run, noise = Experiment.undisturbed(times, len(case.start)), Noise(case.noise, 0, EULER_STEPS)
    return times, np.array(
        [
            simulate_run(case.model, case.values, run, np.log(case.start), noise, rng).logs
            for _ in range(case.replicates)
        ]
    )


def _fit(case: DynamicsCase, series: Series, loss: str, rng: np.random.Generator) -> Fit:
    assert case.noise
    return run_fit(build_task(case.model, series, loss, FitOptions(), None, case.noise), rng)


def _estimates(fit: Fit, names: tuple[str, ...]) -> np.ndarray:
    return np.array([fit.parameters[name] for name in names])


def _fitted_plane(case: DynamicsCase, series: Series, fit: Fit) -> pd.DataFrame:
    """The counts, the prediction from each, and the fitted rates on a grid for their isoclines."""
    model, counts, times = case.model, np.exp(series.logs), series.times
    parts = [pd.DataFrame(counts, columns=["x", "y"]).assign(kind="counts")]
    if fit.status != "ok":
        return parts[0]
    values, ahead = (
        _estimates(fit, model.parameters),
        np.linspace(0, times[fit.horizon], STEP_POINTS),
    )
    for number, start in enumerate(counts[: -fit.horizon]):
        path = np.exp(log_trajectories(model, values, np.log(start), ahead)[0])
        parts.append(pd.DataFrame(path, columns=["x", "y"]).assign(kind=f"prediction {number}"))
    x, y = grid(*(np.linspace(1e-3 * top, top, PLANE_POINTS) for top in 1.4 * counts.max(axis=0)))
    rates = rates_and_jacobians(model, np.tile(values, (len(x), 1)), np.log([x, y]).T)[0]
    plane = {"x": x, "y": y, "kind": "grid", "prey_rate": rates[:, 0], "predator_rate": rates[:, 1]}
    return pd.concat([*parts, pd.DataFrame(plane)])


def weighted_fits(case: DynamicsCase, seed: int) -> Tables:
    assert case.noise
    rng = generator_for(seed, "weighted fits", case.identity)
    times, logs = _runs(case, rng)
    counts = with_errors(logs, Noise(0, case.noise, EULER_STEPS), rng)
    series = [Series.undisturbed(times, own) for own in counts]
    fits = [{loss: _fit(case, own, loss, rng) for loss in LOSSES} for own in series]
    misfits = pd.DataFrame([{f"{loss}_ssq": own[loss].ssq for loss in LOSSES} for own in fits])
    misfits["ratio"] = misfits["cb1_ssq"] / misfits["process_ssq"]
    ranked = misfits["ratio"].dropna().sort_values().index
    shown = ranked[round(SHOWN_QUANTILE * (len(ranked) - 1))] if len(ranked) else 0
    planes = pd.concat(
        _fitted_plane(case, series[shown], fit).assign(loss=loss, ssq=fit.ssq)
        for loss, fit in fits[shown].items()
    )
    ratios = misfits["ratio"]
    summary = {
        "series": ratios.count(),
        "median_ratio": ratios.median(),
        "shown_ratio": ratios[shown],
    }
    return {
        "weighted_fits": planes.assign(x_name=case.model.species[0], y_name=case.model.species[1]),
        "weighted_misfits": misfits.rename_axis("replicate").reset_index(),
        "weighted_summary": pd.DataFrame([summary]),
    }


def _root_mean_square(values: np.ndarray) -> float:
    return float(np.sqrt(np.mean(values**2)))


def expectations(case: DynamicsCase, seed: int) -> Tables:
    model, rng = case.model, generator_for(seed, "expectations", case.identity)
    times, logs = _runs(case, rng)
    mean = np.exp(logs).mean(axis=0)
    errors = np.exp(logs).std(axis=0, ddof=1) / np.sqrt(len(logs)) / mean
    fit = _fit(case, Series.undisturbed(times, mean), "observation", rng)
    solutions = {"original": (case.values, case.start)}
    if fit.status == "ok":
        solutions["fitted"] = (
            _estimates(fit, model.parameters),
            _estimates(fit, model.initial_names),
        )
    fine, curves = np.linspace(0, times[-1], CURVE_POINTS), {"mean": (times, mean)}
    gaps = {"original_gap": np.nan, "fitted_gap": np.nan}
    for kind, (values, start) in solutions.items():
        at_samples, path = (
            log_trajectories(model, values, np.log(start), x)[0] for x in (times, fine)
        )
        gaps[f"{kind}_gap"] = _root_mean_square(at_samples - np.log(mean))
        curves[kind] = fine, np.exp(path)
    rows = pd.concat(
        pd.DataFrame({"kind": kind, "species": name, "time": own_times, "abundance": abundances})
        for kind, (own_times, columns) in curves.items()
        for name, abundances in zip(model.species, columns.T, strict=True)
    )
    summary = {"replicates": len(logs), **gaps, "standard_error": _root_mean_square(errors)}
    return {"expectations": rows, "expectation_gaps": pd.DataFrame([summary])}


# Each config key, its function, and the tables that it fills.
NOISY_TOPICS: dict[str, tuple[Callable[..., Tables], tuple[str, ...]]] = {
    "weighted_fits": (weighted_fits, ("weighted_fits", "weighted_misfits", "weighted_summary")),
    "expectations": (expectations, ("expectations", "expectation_gaps")),
}


class FitNoisyRuns(Stage):
    cases: dict[str, list[DynamicsCase]]  # by topic
    seed: int

    def run(self, work: Work) -> None:
        tables: Tables = {}
        for key, cases in self.cases.items():
            function, names = NOISY_TOPICS[key]
            tables |= tabulate(key, cases, partial(function, seed=self.seed), names)
        work.write_tables(tables)
