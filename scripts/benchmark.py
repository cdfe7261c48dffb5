"""How often each optimiser reaches the best known loss, against its CPU time per fit.

Run nothing else beside it. docs/fitter.md has the method and the results.
"""

import argparse
import importlib.util
import itertools
import os
import time
from collections.abc import Callable, Iterator
from pathlib import Path
from typing import Any

os.environ["OPENBLAS_NUM_THREADS"] = "1"  # idle threads would be charged to the peers

import numpy as np
import pandas as pd
from benchmarks import kernel, peers
from benchmarks.cases import ROOT, Case, real_cases, refereed_ssq, simulated_cases
from benchmarks.events import compare_events
from matplotlib.figure import Figure
from tqdm import tqdm

import predprey
from predprey.report import style

EFFORTS = (0.01, 1.0, 10.0)
STARTS = (1, 3, 10)
Row = dict[str, Any]


def run_predprey(cases: list[Case], seed: int, **options: Any) -> Iterator[Row]:
    def fit(case: Case) -> predprey.Fit:
        settings: Row = {
            "loss": case.loss,
            "horizon": case.horizon,
            "bounds": case.bounds,
            "seed": seed,
        }
        return predprey.fit(case.times, case.abundances, case.model, **settings, **options)

    for case in {(case.model, case.loss): case for case in cases}.values():
        fit(case)  # compiles
    for number, case in enumerate(tqdm(cases, f"predprey {options}", leave=False)):
        begun = time.process_time()
        result = fit(case)
        seconds = time.process_time() - begun
        ssq = refereed_ssq(case, np.array(list(result.parameters.values())))
        error = abs(result.ssq / ssq - 1)
        yield {
            "case": number,
            "seconds": seconds,
            "excess": ssq / case.best_ssq - 1,
            "error": error,
        }


def run_peer(
    cases: list[Case], every: int, seed: int, objective: Callable[[Case], peers.Objective]
) -> Iterator[Row]:
    """The referee picks the best of the peer's descents, and its time is not charged."""
    # Cases come in fours, one per model and loss, and a subset keeps whole fours.
    chosen = [(number, case) for number, case in enumerate(cases) if number // 4 % every == 0]
    for number, case in tqdm(chosen, objective.__name__, leave=False):
        descents = peers.descents(case, objective(case), np.random.default_rng([seed, number]))
        best, total = np.inf, 0.0
        for count, (values, seconds) in enumerate(itertools.islice(descents, max(STARTS)), 1):
            best, total = min(best, refereed_ssq(case, values)), total + seconds
            if count in STARTS:
                excess = best / case.best_ssq - 1
                yield {"setting": count, "case": number, "seconds": total, "excess": excess}


def measure(arguments: argparse.Namespace) -> Iterator[pd.DataFrame]:
    seed, simulated = arguments.seed, simulated_cases(arguments.cases)

    def labelled(
        rows: Iterator[Row], tool: str, data: str = "simulated", **more: Any
    ) -> pd.DataFrame:
        return pd.DataFrame(rows).assign(data=data, tool=tool, **more)

    for effort in EFFORTS:
        yield labelled(run_predprey(simulated, seed, effort=effort), "predprey", setting=effort)
    yield labelled(
        run_predprey(simulated, seed, optimiser="published"), "published search", setting=1
    )
    for effort in (1.0, 10.0) if (real := real_cases(arguments.shared)) else ():
        yield labelled(run_predprey(real, seed, effort=effort), "predprey", "real", setting=effort)
    if importlib.util.find_spec("casadi"):
        yield labelled(
            run_peer(simulated, arguments.casadi_every, seed, peers.casadi_objective), "CasADi"
        )
    else:
        print("CasADi is left out. To add it: scripts/run pip install -r envs/peers.lock")
    yield labelled(run_peer(simulated, arguments.scipy_every, seed, peers.scipy_objective), "scipy")


def summarise(fits: pd.DataFrame) -> pd.DataFrame:
    """`times_ours` compares with predprey at its default effort, on the same cases."""
    ours = fits[(fits["tool"] == "predprey") & (fits["setting"] == 1)]
    fits = fits.merge(
        ours[["data", "case", "seconds"]], on=["data", "case"], suffixes=("", "_ours")
    )
    return pd.DataFrame(
        {
            **dict(zip(["data", "tool", "setting"], key, strict=True)),
            "fits": len(rows),
            "within_0.1%": (rows["excess"] <= 1e-3).mean(),
            "within_5%": (rows["excess"] <= 0.05).mean(),
            "below_best": (rows["excess"] < -1e-3).sum(),
            "ms_per_fit": 1000 * rows["seconds"].mean(),
            "times_ours": rows["seconds"].sum() / rows["seconds_ours"].sum(),
            "worst_ssq_error": rows["error"].max(),
        }
        for key, rows in fits.groupby(["data", "tool", "setting"], sort=False)
    )


def draw_curve(summary: pd.DataFrame) -> Figure:
    figure, (axes,) = style.new_panels(1, 1, 3.0)
    groups = summary[summary["data"] == "simulated"].groupby("tool", sort=False)
    for index, (tool, rows) in enumerate(groups):
        x, y = rows["ms_per_fit"], 100 * rows["within_0.1%"]
        axes.plot(x, y, marker=style.MARKERS[index], ms=4, label=tool, **style.line_style(index))
        for setting, *place in zip(rows["setting"], x, y, strict=True) if len(rows) > 1 else ():
            axes.annotate(f"{setting:g}", tuple(place), (3, -10), textcoords="offset points")
    axes.set(xlabel="CPU time per fit (ms)", ylabel="Fits within 0.1% of the best known loss (%)")
    axes.set_ylim(0, 103)
    axes.set_title("Points are labelled with predprey's effort, or a peer's number of starts")
    style.log_scale(axes, "x")
    style.shared_legend(figure)
    return figure


def compare_seeds(cases: list[Case], count: int) -> None:
    for seed in range(count):
        excess = pd.DataFrame(run_predprey(cases, seed))["excess"]
        shares = (excess <= 1e-3).mean(), (excess <= 0.05).mean()
        print("Seed {}: {:.1%} within 0.1%, {:.1%} within 5%".format(seed, *shares))


def compare_filter(cases: list[Case]) -> None:
    """A state_space fit against an observation fit of the same model, series and box."""
    seconds = dict.fromkeys(["observation", "state_space"], 0.0)
    whole = [case for case in cases if case.loss == "observation"]
    for case, loss in tqdm(list(itertools.product(whole, seconds)), "filter", leave=False):
        for _ in range(2):  # the first call may compile
            begun = time.process_time()
            predprey.fit(case.times, case.abundances, case.model, loss=loss, bounds=case.bounds)
        seconds[loss] += time.process_time() - begun
    ratio = seconds["state_space"] / seconds["observation"]
    print(f"A state_space fit costs {ratio:.2f} times an observation fit, over {len(whole)} fits")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--out", type=Path, default=ROOT / "results" / "benchmark")
    parser.add_argument(
        "--cases", type=Path, default=ROOT / "tests" / "data", help="simulated fits"
    )
    parser.add_argument("--shared", type=Path, default=ROOT.parent / "shared", help="real series")
    parser.add_argument("--casadi-every", type=int, default=1, help="use every Nth series")
    parser.add_argument("--scipy-every", type=int, default=13, help="use every Nth series")
    parser.add_argument("--seed", type=int, default=0)
    parser.add_argument(
        "--seeds", type=int, help="only repeat the default effort, for seeds 0 to N-1"
    )
    parser.add_argument("--only", choices=["filter", "events"], help="measure this ratio alone")
    arguments = parser.parse_args()
    if arguments.only == "events":
        return compare_events()
    if arguments.only:
        return compare_filter(simulated_cases(arguments.cases))
    if arguments.seeds:
        return compare_seeds(simulated_cases(arguments.cases), arguments.seeds)
    fits = pd.concat(measure(arguments))
    summary = summarise(fits)
    style.save_figure(lambda: draw_curve(summary), [arguments.out / "curve.png"])
    fits.to_csv(arguments.out / "fits.csv", index=False)
    summary.to_csv(arguments.out / "summary.csv", index=False)
    print(summary.to_string(index=False, float_format="{:.4g}".format))
    compare_filter(simulated_cases(arguments.cases))
    compare_events()
    for loss in "observation", "process":
        short, long = (kernel.evaluation_seconds(loss, samples) for samples in (20, 200))
        print(f"One {loss} loss: {1e6 * short:.2f} µs at 20 samples, x {long / short:.1f} at 200")
    print(
        "Vector share of the integrator's arithmetic: {:.1%}, in {} registers".format(
            *kernel.packed_share()
        )
    )


if __name__ == "__main__":
    main()
