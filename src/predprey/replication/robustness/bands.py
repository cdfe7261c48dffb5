"""The two models compared at like damping."""

import copy
from collections.abc import Iterator

import numpy as np
import pandas as pd

from predprey.inference.monte_carlo import Interval, percentile_interval
from predprey.replication.claims import POSITIVE, judge, scorecard
from predprey.replication.identification.published import PREY, RATIO
from predprey.replication.identification.scoring import has_enough_sets
from predprey.replication.identification.selection_claims import selection_claims
from predprey.replication.robustness.variant import of_variant, with_leanings
from predprey.studies.engine.stage import Work
from predprey.studies.simulated.results import Results, Summary, panels, subset

BAND = ["damping_from", "damping_to"]


def _typical_ratio(results: Results, choices: pd.DataFrame) -> np.ndarray:
    """The geometric mean of X² correct over X² false."""
    return np.exp(results.resampler.mean(np.log(choices["ratio"]), choices["cluster"]))


def by_damping(results: Results, choices: pd.DataFrame) -> pd.DataFrame:
    keys = ["true_model", "loss", "noise", *BAND]
    return pd.DataFrame(
        labels
        | {"series": rows["ratio"].count()}
        | percentile_interval(_typical_ratio(results, rows)).named("x2_ratio")
        | results.resampler.rate(rows["wrong"], rows["cluster"]).named("wrong")
        for labels, rows in panels(choices.sort_values(keys), keys)
    )


def _contrasts(results: Results, choices: pd.DataFrame) -> tuple[Interval, Interval]:
    """The typical ratio of ratio-dependent data over that of prey-dependent data, and the rate of
    wrong winners of prey-dependent data less that of ratio-dependent data."""
    prey, ratio = (subset(choices, true_model=name) for name in (PREY, RATIO))
    rates = [results.resampler.mean(rows["wrong"], rows["cluster"]) for rows in (prey, ratio)]
    margin = _typical_ratio(results, ratio) / _typical_ratio(results, prey)
    return percentile_interval(margin), percentile_interval(rates[0] - rates[1])


def asymmetry(results: Results, choices: pd.DataFrame) -> pd.DataFrame:
    """The paper's two claims in each band, and over all bands."""
    ends = {
        "damping_from": choices["damping_from"].min(),
        "damping_to": choices["damping_to"].max(),
    }
    both = pd.concat([choices.assign(all_bands=False), choices.assign(all_bands=True, **ends)])
    keys, is_reliable, rows = ["loss", "noise", "all_bands", *BAND], has_enough_sets(results), []
    for labels, band in panels(both.sort_values(keys), keys):
        margin, excess = _contrasts(results, band)
        rows.append(
            labels
            | margin.named("margin")
            | {"margin_verdict": judge(margin, (0, 1), is_reliable)}
            | excess.named("excess_wrong")
            | {"excess_verdict": judge(excess, POSITIVE, is_reliable)}
        )
    return pd.DataFrame(rows)


def _band_claims(results: Results, choices: pd.DataFrame) -> Iterator[pd.DataFrame]:
    """Each band as one more variant, for the claims about naming the model."""
    for (low, high), rows in choices.groupby(BAND):
        in_band = copy.copy(results)
        in_band.choices = rows
        claims = scorecard(selection_claims(in_band), has_enough_sets(results))
        sets = rows["cluster"].nunique() // len(results.true_models)
        yield of_variant(with_leanings(claims), "Bands", f"Band {low:g} to {high:g}", sets)


class SummariseBands(Summary):
    bands: list[tuple[float, float]]

    def run(self, work: Work) -> None:
        results = Results(self, work)
        choices = results.choices.copy()
        numbers = choices["cluster"].map(results.sets["parameter_set"])
        choices[BAND] = np.array(self.bands)[numbers % len(self.bands)]
        tables = {
            "by_damping": by_damping(results, choices),
            "asymmetry": asymmetry(results, choices),
            "claims_by_band": pd.concat(_band_claims(results, choices)),
        }
        work.write_tables(tables)
