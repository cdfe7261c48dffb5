"""The losses against each other on the same series, so that differences are paired."""

from collections.abc import Iterator
from typing import Any

import numpy as np
import pandas as pd

from predprey.inference.monte_carlo import Interval, percentile_interval
from predprey.studies.engine.stage import Work
from predprey.studies.engine.tables import read_parquet
from predprey.studies.simulated.designs import Design
from predprey.studies.simulated.results import Results, Summary, estimation_errors, subset

LEAST_SQUARES = ("observation", "process")
Row = dict[str, Any]


def reference_loss(losses: list[str]) -> str:
    return "state_space" if "state_space" in losses else losses[0]


def _labels(design: Design) -> Row:
    kind = design.design.partition(" ")[2] or "both"
    return {"noise_kind": kind, "noise": design.noise}


def _verdict(difference: Interval) -> str:
    return "better" if difference.low > 0 else "worse" if difference.high < 0 else "no clear gap"


def _measures(
    results: Results, errors: pd.DataFrame, **wanted: str
) -> dict[str, tuple[Interval, np.ndarray]]:
    resampler = results.resampler
    choices, fits = subset(results.choices, **wanted), subset(results.correct_fits, **wanted)
    errors, ratio = subset(errors, **wanted), fits["eigenvalue_ratio"]
    misses = np.log(ratio.where(ratio > 0)).abs().fillna(np.inf)
    medians = {
        "stability_error": np.exp(resampler.quantile(misses, fits["cluster"], 0.5)),
        "parameter_error": np.exp(resampler.quantile(errors["error"], errors["cluster"], 0.5)),
        "eigenvalue_ratio": resampler.quantile(ratio, fits["cluster"], 0.5),
    }
    wrong = choices["wrong"], choices["cluster"]
    rates = {"wrong": (resampler.rate(*wrong), resampler.mean(*wrong))}
    return rates | {name: (percentile_interval(x), x) for name, x in medians.items()}


def _comparison(results: Results, losses: list[str], designs: list[Design]) -> Iterator[Row]:
    """`difference` and `times` set a loss against the reference, which `verdict` judges."""
    errors, reference = estimation_errors(results), reference_loss(losses)
    for design in designs:
        measures = {x: _measures(results, errors, design=design.design, loss=x) for x in losses}
        for loss in losses:
            choices = subset(results.choices, design=design.design, loss=loss)
            for name, (own, statistic) in measures[loss].items():
                row = _labels(design) | {"loss": loss, "measure": name, **own._asdict()}
                row |= {"count": len(choices), "undecided": choices["winner"].isna().sum()}
                with np.errstate(all="ignore"):
                    gap = percentile_interval(statistic - measures[reference][name][1])
                    times = percentile_interval(measures[reference][name][1] / statistic)
                is_judged = loss != reference and name != "eigenvalue_ratio"
                yield row | {
                    "reference": reference,
                    **gap.named("difference"),
                    **times.named("times"),
                    "verdict": _verdict(gap) if is_judged else "",
                }


def _agreement(results: Results, losses: list[str], designs: list[Design]) -> Iterator[Row]:
    """The paper's rule, against the reference loss withholding as many of its closest calls."""
    resampler = results.resampler
    for design in designs if set(LEAST_SQUARES) <= set(losses) else ():
        choices = subset(results.choices, design=design.design).set_index(["cluster", "replicate"])
        first, second, own = (
            subset(choices, loss=x) for x in (*LEAST_SQUARES, reference_loss(losses))
        )
        cluster = first.index.get_level_values("cluster")
        agree = first["winner"].notna() & (first["winner"] == second["winner"])
        is_clear = np.log(own["ratio"]).abs().rank(ascending=False, method="first") <= agree.sum()
        rule, rival = first["wrong"].where(agree), own["wrong"].where(is_clear)
        gap = percentile_interval(resampler.mean(rule, cluster) - resampler.mean(rival, cluster))
        yield _labels(design) | {
            **resampler.rate(agree, cluster).named("accepted"),
            **resampler.rate(rule, cluster).named("wrong"),
            **resampler.rate(rival, cluster).named("reference_wrong"),
            **gap.named("difference"),
        }


class CompareLosses(Summary):
    losses: list[str]
    designs: list[Design]

    def run(self, work: Work) -> None:
        results, timings = Results(self, work), read_parquet(work.input("timings.parquet"))
        comparison = pd.DataFrame(_comparison(results, self.losses, self.designs))
        wrong = subset(comparison, measure="wrong").groupby("loss", sort=False)["estimate"]
        # The median leaves out each job's first fit, which loads or compiles the code.
        cost = timings.groupby("loss", sort=False)["seconds"].median().reset_index()
        tables = {
            "loss_comparison": comparison,
            "loss_means": wrong.mean().sort_values().rename("wrong").reset_index(),
            "agreement": pd.DataFrame(_agreement(results, self.losses, self.designs)),
            "cost": cost.assign(times_fastest=cost["seconds"] / cost["seconds"].min()),
        }
        work.write_tables(tables)
