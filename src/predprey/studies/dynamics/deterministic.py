"""The tables of the differential equations' behaviour. Each function takes one case."""

from collections.abc import Iterator

import numpy as np
import pandas as pd

from predprey.dynamics.cycles import turning_points
from predprey.dynamics.depletion import apparent_interference, prey_left
from predprey.dynamics.equilibrium import find_equilibria
from predprey.dynamics.fates import fates, lost_species, origin_attracts, reliable_part
from predprey.dynamics.regions import regions
from predprey.kernels.solve import log_trajectories, rates_and_jacobians
from predprey.studies.dynamics.cases import DynamicsCase, Tables, grid
from predprey.studies.dynamics.entries import FeedingTrial

PORTRAIT_POINTS, PLANE_POINTS, SWEEP_POINTS, PATH_POINTS = 101, 61, 60, 1000
LONG_RUN = 300  # in units of the time that the fastest rate at the start takes
NUDGE = 1e-3
LISTED_TURNS = 9


def _time_scale(case: DynamicsCase) -> float:
    rates, jacobian = rates_and_jacobians(case.model, case.values, np.log(case.start))
    fastest = max(np.abs(rates).max(), np.abs(jacobian).max())
    return 1 / fastest if 0 < fastest < np.inf else 1.0


def duration_of(case: DynamicsCase, scales: float = LONG_RUN / 5) -> float:
    return case.duration or scales * _time_scale(case)


def portrait(case: DynamicsCase) -> Tables:
    model = case.model
    x, y = grid(case.axis("x", PORTRAIT_POINTS), case.axis("y", PORTRAIT_POINTS))
    rows = case.rows(x=x, y=y)
    abundances, eigenvalue = find_equilibria(model, rows, case.start)
    table = pd.DataFrame(
        {"x": x, "y": y, "region": regions(eigenvalue), "eigenvalue": eigenvalue.real}
    )
    table["origin_attracts"] = len(model.species) == 2 and origin_attracts(model, rows)
    table["controlled"] = False
    if case.control:
        share = abundances[:, 0] / rows[:, model.parameters.index("K")]
        table["controlled"] = (eigenvalue.real < 0) & (share < case.control)
    return {"portraits": table}


def phase_plane(case: DynamicsCase) -> Tables:
    model, duration = case.model, duration_of(case, 10 * LONG_RUN)
    (equilibrium,), (eigenvalue,) = find_equilibria(model, case.values, case.start)
    first = np.exp(
        log_trajectories(model, case.values, np.log(case.start), np.linspace(0, duration, 3000))[0]
    )
    window = np.array(case.window or 1.3 * np.nanmax([*first, 1.5 * equilibrium], axis=0))
    starts = np.column_stack(
        grid(*((np.arange(PLANE_POINTS) + 0.5) / PLANE_POINTS * x for x in window))
    )
    rates = rates_and_jacobians(model, np.tile(case.values, (len(starts), 1)), np.log(starts))[0]
    lost = fates(model, case.values, starts, duration)
    parts = [
        pd.DataFrame(starts, columns=["x", "y"]).assign(
            kind="grid", prey_rate=rates[:, 0], predator_rate=rates[:, 1], lost=lost.sum(axis=1)
        ),
        pd.DataFrame([equilibrium], columns=["x", "y"]).assign(
            kind="equilibrium", eigenvalue=eigenvalue.real
        ),
    ]
    times = np.linspace(0, min(duration, LONG_RUN * _time_scale(case)), 2 * PATH_POINTS)
    for number, start in enumerate([case.start, window * [0.95, 0.9], window * [0.1, 0.6]]):
        path = np.exp(reliable_part(log_trajectories(model, case.values, np.log(start), times)[0]))
        parts.append(pd.DataFrame(path, columns=["x", "y"]).assign(kind=f"path {number}"))
    facts = {
        **dict(zip(["prey", "predator"], equilibrium, strict=True)),
        "eigenvalue": eigenvalue.real,
        "frequency": eigenvalue.imag,
        "region": regions(eigenvalue).item(),
        "origin_attracts": origin_attracts(model, case.values[None])[0],
        "both_lost": lost.all(axis=1).mean(),
    }
    plane = pd.concat(parts).assign(x_name=model.species[0], y_name=model.species[1])
    return {"phase_planes": plane, "equilibria": pd.DataFrame([facts])}


def _trends(case: DynamicsCase) -> Iterator[dict[str, object]]:
    """How each equilibrium abundance, and the return rate, answer a rise of each parameter."""
    rows = case.values * (1 + NUDGE * np.eye(len(case.values) + 1, len(case.values), -1))
    abundances, eigenvalue = find_equilibria(case.model, rows, case.start)
    for j, name in enumerate(case.model.parameters, 1):
        elasticities = np.log(abundances[j] / abundances[0]) / np.log1p(NUDGE)
        yield {
            "parameter": name,
            "prey_elasticity": round(elasticities[0], 5),
            "predator_elasticity": round(elasticities[-1], 5),
            "stability_gain": round(
                (eigenvalue[0] - eigenvalue[j]).real / abs(eigenvalue[0]) / NUDGE, 5
            ),
        }


def sweep(case: DynamicsCase) -> Tables:
    model, x = case.model, case.axis("x", SWEEP_POINTS)
    rows = case.rows(x=x)
    abundances, eigenvalue = find_equilibria(model, rows, case.start)
    starts = np.where(np.isnan(abundances), case.start, abundances)
    starts[:, 0] *= 1.1
    times = np.linspace(0, duration_of(case, 5 * LONG_RUN), 10 * PATH_POINTS)
    late = np.exp(log_trajectories(model, rows, np.log(starts), times)[:, -2 * PATH_POINTS :])
    parts = [
        pd.DataFrame(
            {"x": x, "equilibrium": abundances[:, i], "eigenvalue": eigenvalue.real}
        ).assign(species=name, low=late[..., i].min(axis=1), high=late[..., i].max(axis=1))
        for i, name in enumerate(model.species)
    ]
    return {"sweeps": pd.concat(parts), "trends": pd.DataFrame(_trends(case))}


def trajectory(case: DynamicsCase) -> Tables:
    model, duration, names = case.model, duration_of(case), case.model.species

    def path(end: float, points: int) -> np.ndarray:
        return log_trajectories(
            model, case.values, np.log(case.start), np.linspace(0, end, points)
        )[0]

    logs, lost = path(duration, 10 * PATH_POINTS + 1), lost_species(path(40 * duration, 4000))
    turns = turning_points(reliable_part(logs))[:LISTED_TURNS]
    wide = pd.DataFrame(np.exp(logs[::10]), np.linspace(0, duration, PATH_POINTS + 1), list(names))
    facts = {
        "turns": ", ".join(
            f"{names[i]} {'peak' if is_peak else 'trough'}" for _, i, is_peak in turns
        ),
        "persisting": ", ".join(name for name, gone in zip(names, lost, strict=True) if not gone),
    }
    long = (
        wide.rename_axis(index="time", columns="species").stack().rename("abundance").reset_index()
    )
    return {"trajectories": long, "successions": pd.DataFrame([facts]).replace("", "none")}


def depletion(trial: FeedingTrial) -> pd.DataFrame:
    prey, predators = grid(np.array(trial.prey), np.array(trial.predators))
    rates, rows = (trial.a, trial.h), []
    for level in trial.interference:
        for interval in np.geomspace(min(trial.intervals), max(trial.intervals), 25):
            eaten = prey - prey_left(prey, predators, interval, *rates, level)
            m = apparent_interference(prey, predators, eaten / predators / interval, *rates)
            rows.append([level, interval, m, (eaten / prey).mean()])
    return pd.DataFrame(rows, columns=["interference", "interval", "apparent_m", "share_eaten"])
