"""One variant's scorecard, its bias in stability, and how near it comes to Table 1."""

import numpy as np
import pandas as pd

from predprey.inference.monte_carlo import Interval, percentile_interval
from predprey.replication.claims import judge, verdict_counts
from predprey.replication.identification.scoring import paper_scorecard, table1
from predprey.studies.engine.stage import Work
from predprey.studies.identification.estimation import Precision, precision_statistics
from predprey.studies.identification.summary import typical_shape
from predprey.studies.simulated.results import ALL, PANEL, Results, Summary, panels, subset
from predprey.studies.simulated.sampler import saturation_of


def with_leanings(claims: pd.DataFrame) -> pd.DataFrame:
    """A scorecard that also says whether each estimate lies where its claim holds."""
    holds = [
        judge(Interval(x.estimate, x.estimate, x.estimate), (x.holds_from, x.holds_to))
        == "reproduced"
        for x in claims.itertuples()
    ]
    return claims.assign(estimate_holds=holds)


def of_variant(table: pd.DataFrame, choice: str, variant: str, sets: int) -> pd.DataFrame:
    """The table with the columns that name its variant in front."""
    labels = {"choice": choice, "variant": variant, "sets": sets}
    return table.assign(**labels)[[*labels, *table]]


def _table1_distance(results: Results, precision: Precision, judged: pd.DataFrame) -> pd.DataFrame:
    """How far our Table 1 is from the paper's, for each true model and for both.

    `level` is the geometric mean of our numbers over the paper's. `factor` is the typical factor
    between them, in either direction.
    """
    rows = []
    for name in *(model.name for model in results.true_models), ALL:
        cells, sets = subset(judged, true_model=name), subset(results.sets, true_model=name)
        keys = cells[[*PANEL, "parameter", "mean"]].itertuples(index=False, name=None)
        ratios = [precision[key] / x for key, x in zip(keys, cells["published"], strict=True)]
        # Replicates that all end on one bound have no spread.
        logs = np.log(np.maximum(ratios or [[np.nan] * 2], 1e-3))
        rows.append(
            {"true_model": name, "median_saturation": saturation_of(sets).median()}
            | typical_shape(sets)
            | verdict_counts(cells["verdict"])
            | {"factor": np.exp(np.abs(logs[:, 0]).mean())}
            | percentile_interval(np.exp(logs.mean(axis=0))).named("level")
        )
    return pd.DataFrame(rows)


def _stability(results: Results) -> pd.DataFrame:
    """The median of |Re λ estimated / true| over both true models."""
    rows = []
    for labels, fits in panels(results.correct_fits, ["noise", "loss"]):
        median = results.resampler.quantile(fits["eigenvalue_ratio"], fits["cluster"], 0.5)
        rows.append(labels | percentile_interval(median).named("median"))
    return pd.DataFrame(rows)


class JudgeVariant(Summary):
    choice: str
    variant: str
    parameter_sets: int

    def run(self, work: Work) -> None:
        results = Results(self, work)
        precision = precision_statistics(results)
        judged = table1(results, precision).dropna(subset="verdict")
        claims = paper_scorecard(results, precision, work, self.seed)
        tables = {
            "claims_by_variant": with_leanings(claims),
            "table1_by_variant": judged,
            "table1_distance": _table1_distance(results, precision, judged),
            "stability_by_variant": _stability(results),
        }
        labels = self.choice, self.variant, self.parameter_sets
        work.write_tables({name: of_variant(table, *labels) for name, table in tables.items()})
