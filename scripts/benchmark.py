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
from benchmarks import kernel, losses, peers, study
from benchmarks.cases import ROOT, Case, real_cases, refereed_ssq, refereed_turns, simulated_cases
from benchmarks.events import compare_events
from matplotlib.figure import Figure
from tqdm import tqdm

import predprey
from predprey.report import style

EFFORTS = (0.25, 1.0, 10.0)
STARTS = (1, 3, 10)
Row = dict[str, Any]


def run_predprey(cases: list[Case], seed: int, **options: Any) -> Iterator[Row]:
    def fit(case: Case) -> predprey.Fit:
        settings: Row = {
            "loss": case.loss,
            "horizon": case.horizon,
            "bounds": case.bounds,
            "seed": seed,
            "effort": "default",  # as in a simulation study
        }
        return predprey.fit(case.times, case.abundances, case.model, **settings | options)

    for case in {(case.model, case.loss): case for case in cases}.values():
        fit(case)  # compiles
    timed = []
    for case in tqdm(cases, f"predprey {options}", leave=False):
        begun = time.process_time()
        timed.append((fit(case), time.process_time() - begun))
    # Afterwards, so that the fits follow each other as in a study.
    for number, (case, (result, seconds)) in enumerate(zip(cases, timed, strict=True)):
        values = np.array(list(result.parameters.values()))
        ssq = refereed_ssq(case, values)
        error = abs(result.ssq / ssq - 1)
        yield {
            "case": number,
            "seconds": seconds,
            "excess": ssq / case.best_ssq - 1,
            "error": error,
            "aliased": refereed_turns(case, values) >= 1,
        }


def run_peer(
    cases: list[Case], every: int, seed: int, objective: Callable[[Case], peers.Objective]
) -> Iterator[Row]:
    """The referee picks the peer's best resolved descent, and its time is not charged."""
    # Cases come in fours, one per model and loss, and a subset keeps whole fours.
    chosen = [(number, case) for number, case in enumerate(cases) if number // 4 % every == 0]
    for number, case in tqdm(chosen, objective.__name__, leave=False):
        descents = peers.descents(case, objective(case), np.random.default_rng([seed, number]))
        best, total = np.inf, 0.0
        for count, (values, seconds) in enumerate(itertools.islice(descents, max(STARTS)), 1):
            ssq, total = refereed_ssq(case, values), total + seconds
            best = ssq if ssq < best and refereed_turns(case, values) < 1 else best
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
    with_aliases = simulated_cases(arguments.cases, "optima.csv")
    yield labelled(
        run_predprey(with_aliases, seed, aliases="allow"), "predprey", "aliases", setting=1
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
            "aliases": rows["aliased"].astype(float).sum(),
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


def compare_seeds(folder: Path, count: int) -> pd.DataFrame:
    parts = [
        pd.DataFrame(run_predprey(simulated_cases(folder, file), seed, aliases=aliases)).assign(
            data=f"{file}, seed {seed}", tool="predprey", setting=1
        )
        for file, aliases in (("resolved.csv", "exclude"), ("optima.csv", "allow"))
        for seed in range(count)
    ]
    return summarise(pd.concat(parts))


def show(table: pd.DataFrame, path: Path) -> None:
    table.to_csv(path, index=False)
    print(table.to_string(index=False, float_format="{:.4g}".format))


def compare_optimisers(arguments: argparse.Namespace) -> None:
    fits = pd.concat(measure(arguments))
    summary = summarise(fits)
    style.save_figure(lambda: draw_curve(summary), [arguments.out / "curve.png"])
    fits.to_csv(arguments.out / "fits.csv", index=False)
    show(summary, arguments.out / "summary.csv")


def compare_losses(arguments: argparse.Namespace) -> None:
    show(losses.reliability(), arguments.out / "losses.csv")


def time_study(arguments: argparse.Namespace) -> None:
    show(study.wall_times(), arguments.out / "study.csv")


def describe_kernel(_: argparse.Namespace) -> None:
    for loss in "observation", "process":
        short, long = (kernel.evaluation_seconds(loss, samples) for samples in (20, 200))
        print(f"One {loss} loss: {1e6 * short:.2f} µs at 20 samples, x {long / short:.1f} at 200")
    share, register = kernel.packed_share()
    print(f"Vector share of the integrator's arithmetic: {share:.1%}, in {register} registers")


PARTS: dict[str, Callable[[argparse.Namespace], None]] = {
    "optimisers": compare_optimisers,
    "losses": compare_losses,
    "scaling": lambda arguments: show(losses.scaling(), arguments.out / "scaling.csv"),
    "delays": lambda arguments: show(losses.delay_cost(), arguments.out / "delays.csv"),
    "study": time_study,
    "events": lambda _: compare_events(),
    "kernel": describe_kernel,
}


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--out", type=Path, default=ROOT / "results" / "benchmark")
    parser.add_argument(
        "--cases", type=Path, default=ROOT / "tests" / "data", help="simulated fits"
    )
    parser.add_argument("--shared", type=Path, default=ROOT.parent / "shared", help="real series")
    parser.add_argument("--casadi-every", type=int, default=1, help="use every Nth series")
    parser.add_argument("--scipy-every", type=int, default=25, help="use every Nth series")
    parser.add_argument("--seed", type=int, default=0)
    parser.add_argument(
        "--seeds", type=int, help="only repeat the default effort, for seeds 0 to N-1"
    )
    parser.add_argument("--only", choices=[*PARTS, "filter"], help="measure this part alone")
    arguments = parser.parse_args()
    arguments.out.mkdir(parents=True, exist_ok=True)
    if arguments.seeds:
        return show(compare_seeds(arguments.cases, arguments.seeds), arguments.out / "seeds.csv")
    only = "losses" if arguments.only == "filter" else arguments.only  # the filter is one of them
    for name in [only] if only else PARTS:
        PARTS[name](arguments)


if __name__ == "__main__":
    main()
