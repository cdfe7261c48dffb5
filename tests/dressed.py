"""A known series, saved in one of the many ways that people save theirs."""

import numpy as np
import pandas as pd

TIMES = ["time", "day", "Week", "hours", "Time (d)", "sampling_day", "elapsed"]
BY_ROLE = [
    ("prey", "predator"),
    ("Prey_count", "Predator_count"),
    ("prey (per ml)", "pred (per ml)"),
]
BY_NAME = [
    ("aphids", "ladybirds"),
    ("ciliate_density", "flatworm_density"),
    ("Sitobion", "Harmonia"),
]
KINDS = ["logs", "flags", "errors", "names", "clock", "weather", "unknown", "rows", "trait"]


def known_series(rng):
    """One to four runs of noisy cycles, with the predator a quarter of a turn behind."""
    step, length, runs = rng.choice([1, 2, 7, 0.5]), rng.integers(10, 30), []
    period = rng.uniform(7, 12)
    for run in range(rng.choice([1, 1, 2, 4])):
        visits = np.sort(rng.choice(length + 2, length, replace=False))
        turn = 2 * np.pi * visits / period + rng.uniform(0, 6)
        logs = np.array([6 + np.sin(turn), 4 - np.cos(turn)])
        prey, predator = np.exp(logs + rng.normal(0, 0.15, logs.shape))
        own = {
            "series": run,
            "time": step * visits,
            "prey": prey.round(),
            "predator": predator.round(),
        }
        runs.append(pd.DataFrame(own))
    return pd.concat(runs, ignore_index=True)


def _of_the_visit(kind, rng, rows):
    return {
        "clock": {rng.choice(["time", "hour", "time_of_day"]): rng.integers(8, 18, rows)},
        "weather": {
            rng.choice(["temp", "pH", "Water temperature"]): rng.normal(9, 1, rows).round(1)
        },
        "unknown": {rng.choice(["food_density", "nitrate", "x7"]): rng.integers(20, 900, rows)},
    }.get(kind, {})


def _of_the_species(kind, rng, name, counts):
    """`name` is that of the counts or of the role, as if to mislead."""
    rows = len(counts)
    return {
        "logs": {f"ln_{name}": np.log(counts).round(3)},
        "flags": {f"{name}_seen": (counts > np.median(counts)).astype(int)},
        "errors": {f"{name}_se": (counts * rng.uniform(0.05, 0.2, rows)).round(2)},
        "names": {f"{name}_name": np.full(rows, f"Genus {name}")},
        "trait": {f"{name}_length": rng.normal(40, 4, rows).round(1)},
    }.get(kind, {})


def _run_columns(series, rng):
    run = series["series"].to_numpy()
    if run.max() == 3 and rng.random() < 0.5:
        return {"food": np.array(["oat", "rye"])[run // 2], rng.choice(["rep", "k"]): run % 2 + 1}
    name = rng.choice(["tube", "replicate", "origin", "dose"])
    return {name: rng.choice([run + 1, np.array(list("ABCD"))[run]])} if run.max() else {}


def dress(series, rng, kinds):
    """With further columns of the given kinds, in any order."""
    rows, names = len(series), rng.choice(BY_ROLE + BY_NAME)
    visit = {rng.choice(TIMES): series["time"].to_numpy(), **_run_columns(series, rng)}
    for kind in kinds:
        visit = _of_the_visit(kind, rng, rows) | visit
    parts = []
    is_long = rng.random() < 0.4
    value = rng.choice(["count", "Individuals", "seen_in_sample"])
    naming, is_by_role = (
        rng.choice(["species", "taxon", "who"][: 3 if kinds else 2]),
        rng.random() < 0.5,
    )
    for role, name in zip(["prey", "predator"], names, strict=True):
        counts = series[role].to_numpy()
        own = {naming: name, value: counts} if is_long else {name: counts}
        stem = "count" if is_long else role if is_by_role else name
        for kind in kinds:
            own = _of_the_species(kind, rng, stem, counts) | own
        parts.append(own)
    parts = parts[:: rng.choice([1, -1]) if kinds else 1]
    if is_long:
        table = pd.concat(pd.DataFrame(visit | part) for part in parts)
        table = table.sort_index(kind="stable") if rng.random() < 0.5 else table
    else:
        table = pd.DataFrame(visit | parts[0] | parts[1])
    if rng.random() < 0.4:
        table = table.iloc[np.argsort(series["time"].to_numpy()[table.index], kind="stable")]
    if "rows" in kinds:
        table[rng.choice(["id", "sample", "ticket"])] = np.arange(len(table)) + 1
    return table[rng.permutation(table.columns)] if kinds else table


def is_same(table, series):
    """Whatever the runs are called."""

    def runs(table):
        table = table.dropna(how="all", subset=table.columns.intersection(["prey", "predator"]))
        groups = table.groupby(table.get("series", np.zeros(len(table))))
        return sorted(
            x.reindex(columns=["time", "prey", "predator"]).to_numpy().tolist() for _, x in groups
        )

    return runs(table) == runs(series)
