"""The paper's scorecard and its Table 1, from a study of kind `identification`."""

import math
from collections.abc import Iterable
from dataclasses import replace

import pandas as pd

from predprey.inference.monte_carlo import Interval, percentile_interval
from predprey.replication.claims import Claim, about, judge, scorecard
from predprey.replication.identification.design_claims import design_claims
from predprey.replication.identification.estimation_claims import precision_claims, slice_claims
from predprey.replication.identification.published import HIGH, PREY, PUBLISHED, RATIO
from predprey.replication.identification.selection_claims import (
    selection_claims,
    three_parameter_claims,
)
from predprey.replication.identification.stability_claims import stability_claims
from predprey.simulation.seeds import generator_for
from predprey.studies.engine.settings import StudySettings
from predprey.studies.engine.stage import Work
from predprey.studies.engine.study import Study, table_files
from predprey.studies.engine.tables import read_csv
from predprey.studies.identification.estimation import Precision, precision_statistics
from predprey.studies.identification.horizons import with_mean_horizons
from predprey.studies.simulated.results import PANEL, Results, Summary

FEWEST_SETS = 5  # per true model: resampling fewer gives intervals that mean nothing


def has_enough_sets(results: Results) -> bool:
    return len(results.sets) >= FEWEST_SETS * len(results.true_models)


def _is_contest_of(names: Iterable[str], results: Results) -> bool:
    return set(names) == set(results.fitted_names) == {model.name for model in results.true_models}


def table1(results: Results, precision: Precision) -> pd.DataFrame:
    """Our spread of each estimate, beside the number of the paper's Table 1 where it has one.

    Each number is also judged against the other model's block of that table, since Table 7.1 of
    Jost (1998) seems to have the two blocks the other way round.
    """
    rows, other_model = [], {PREY: RATIO, RATIO: PREY}
    for (model, noise, loss, name, mean), statistic in precision.items():
        ours = percentile_interval(statistic)
        row = [model, noise, loss, name, mean, *ours]
        for block in model, other_model.get(model):
            values = PUBLISHED["table_1"].get(block, {}).get(loss, {}).get(mean, [])
            published = dict(zip(PUBLISHED["table_1_columns"], values, strict=False)).get(name)
            if published and noise == HIGH and not math.isnan(ours.estimate):
                row += [published, judge(ours, about(published), has_enough_sets(results))]
            else:
                row += [None, None]
        rows.append(row)
    labels, swapped = [*PANEL, "parameter", "mean"], ["published_swapped", "verdict_swapped"]
    table = pd.DataFrame(
        rows, columns=[*labels, *Interval._fields, "published", "verdict", *swapped]
    )
    return table[[*labels, "published", *Interval._fields, "verdict", *swapped]]


def paper_scorecard(results: Results, precision: Precision, work: Work, seed: int) -> pd.DataFrame:
    """The verdicts on the paper's claims. Empty if the study has other models than the paper."""
    claims: list[Claim] = []
    if _is_contest_of(PUBLISHED["table_1"], results):
        models = results.true_models
        series = with_mean_horizons(results.series, work.input("series.parquet"), models)
        claims += design_claims(results, series)
        claims += selection_claims(results)
        claims += slice_claims(read_csv(work.input("loss_dips.csv")), generator_for(seed, "dips"))
        claims += stability_claims(results)
        claims += precision_claims(precision)
    if _is_contest_of(PUBLISHED["three_parameter"], results):
        claims += three_parameter_claims(results)
    return scorecard(claims, has_enough_sets(results))


class ScorePaper(Summary):
    def run(self, work: Work) -> None:
        results = Results(self, work)
        precision = precision_statistics(results)
        tables = {
            "table1_precision": table1(results, precision),
            "scorecard": paper_scorecard(results, precision, work, self.seed),
        }
        work.write_tables(tables)


def add_scoring(study: Study, settings: StudySettings) -> Study:
    """The study with one more job. It reads what the summary reads, and asks for as much."""
    (summary,) = (job for job in study.jobs if isinstance(job.stage, Summary))
    score = replace(
        summary,
        stage=ScorePaper.of(summary.stage),
        outputs=table_files("table1_precision", "scorecard"),
        inputs=[*summary.inputs, *table_files("loss_dips")],
    )
    return replace(study, jobs=[*study.jobs, score])
