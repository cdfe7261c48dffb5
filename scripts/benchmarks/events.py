"""The event simulator against a plain scalar numba loop over the same rates."""

import time

import numba
import numpy as np

from benchmarks.cases import ROOT
from predprey.kernels.lane_random import new_streams
from predprey.models.model_file import load_model
from predprey.simulation.events import run_events

START, DAYS, RUNS = (300, 100), 30.0, 480


@numba.njit(error_model="numpy")
def scalar_events(is_hvh: bool, r: float, interference: float) -> int:
    a, h, e, mu = 0.015, 0.0392, 0.486, 2.07
    prey, predators, now, cache, events = float(START[0]), float(START[1]), 0.0, 0.0, 0
    while prey > 0 and predators > 0:
        hindrance = (
            (0.00499 * predators) ** interference
            if is_hvh
            else 1 + interference * a * h * predators
        )
        growth = r * prey - 0.000343 * prey * prey
        eating = a * prey * predators / (hindrance + a * h * prey)
        total = abs(growth) + eating + mu * predators
        now -= np.log(1.0 - np.random.random()) / total
        if now >= DAYS:
            break
        pick, events = np.random.random() * total, events + 1
        if pick < abs(growth):
            prey += 1.0 if growth > 0 else -1.0
        elif pick < abs(growth) + eating:
            prey, cache = prey - 1.0, cache + e
            if cache >= 1.0:
                predators, cache = predators + 1.0, cache - 1.0
        else:
            predators -= 1.0
    return events


def compare_events() -> None:
    rng = np.random.default_rng(0)
    for name, top in ("bd", 5.0), ("hvh", 1.0):
        model = load_model(ROOT / "config" / "models" / f"{name}.yaml")
        values = np.tile([model.example[x] for x in model.parameters], (RUNS, 1))
        values[:, :2] = rng.uniform([0.25, 0], [6, top], (RUNS, 2))
        for count in 1, RUNS:  # the first round compiles
            begun = time.process_time()
            ours = run_events(model, values[:count], START, new_streams(rng, count), duration=DAYS)
            between = time.process_time()
            theirs = sum(scalar_events(name == "hvh", *row[:2]) for row in values[:count])
            ended = time.process_time()
        lanes, scalar = (between - begun) / ours.events.sum(), (ended - between) / theirs
        print(f"{name}: {1e9 * lanes:.1f} ns an event, {scalar / lanes:.1f} times the loop's speed")
