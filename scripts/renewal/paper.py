"""The findings on Jost & Arditi (2000)."""

import pandas as pd
import pyarrow.parquet as pq

from predprey.report.page import interval, interval_of, number
from predprey.studies.robustness.variant import verdict_counts
from predprey.studies.simulated.results import ALL, subset
from renewal.blocks import Blocks, markdown_table
from renewal.runs import Study

MOST_NAMED = 4  # variants in one cell


def _tally(verdicts: pd.Series) -> str:
    return (
        "{reproduced} are reproduced, {not_reproduced} are not and {inconclusive} are inconclusive"
    ).format(**verdict_counts(verdicts))


def large() -> Blocks:
    study = Study("large")
    study.publish("fig3_identification", "identification")
    claims, table1 = study.table("scorecard"), study.table("table1_precision")["verdict"]
    rows = [
        [x.claim, x.measure, x.published, interval(x.estimate, x.low, x.high, x.unit), x.verdict]
        for x in claims.itertuples()
    ]
    table = markdown_table(
        ["Claim", "Measure", "Published", "Ours (95% interval)", "Verdict"], rows
    )
    rates = subset(study.table("misidentification"), noise=0.1).query(f"true_model == '{ALL}'")
    rate = {x.loss: interval_of(x, "rate", "%") for x in rates.itertuples()}
    return {
        "scorecard": f"Of {len(claims)} claims, {_tally(claims['verdict'])}. Of the "
        f"{(table1 != '').sum()} numbers in its Table 1, {_tally(table1)}.\n\n"
        + table.replace("not reproduced", "**not reproduced**"),
        "headline": f"At noise 0.1 and 20 samples, the wrong model wins in {rate['observation']} "
        f"of series under the `observation` loss,\nand in {rate['process']} under `process`.",
    }


def _named(variants: pd.Series) -> str:
    return (
        "; ".join(variants) or "None"
        if len(variants) <= MOST_NAMED
        else f"{len(variants)} variants"
    )


def robustness() -> Blocks:
    study = Study("robustness")
    study.publish("claims_by_variant")
    study.publish("by_damping")
    claims, verdicts = study.table("claims_by_variant"), Study("large").table("scorecard")
    causes = []
    for claim in verdicts.query("verdict != 'reproduced'")["claim"]:
        own = claims[claims["claim"] == claim]
        leaning = own[(own["verdict"] == "inconclusive") & own["estimate_holds"]]
        groups = subset(own, verdict="reproduced"), leaning, subset(own, verdict="not reproduced")
        causes.append([claim, *(_named(rows["variant"]) for rows in groups)])
    contrasts = [
        [x.loss, x.noise, interval_of(x, "excess_wrong", "%"), interval_of(x, "margin")]
        for x in study.table("asymmetry").query("all_bands").itertuples()
    ]
    distance = study.table("table1_distance").query("choice in ['Baseline', 'Population']")
    populations = [
        [
            *(x.variant, number(x.median_saturation), number(x.median_damping)),
            *(interval_of(x, "level"), number(x.factor), x.not_reproduced),
        ]
        for x in distance[distance["true_model"] == ALL].itertuples()
    ]
    return {
        "causes": markdown_table(
            ["Claim", "Reproduced by", "Inconclusive, leaning for", "Contradicted by"], causes
        ),
        "asymmetry": markdown_table(
            [
                *("Loss", "Noise", "Wrong winners, prey-dependent less ratio-dependent data"),
                "Typical X² ratio, ratio-dependent over prey-dependent data",
            ],
            contrasts,
        ),
        "table 1": markdown_table(
            [
                *("Population", "Saturation", "Damping", "Our spread over the paper's"),
                *("Typical factor apart", "Numbers not reproduced"),
            ],
            populations,
        ),
    }


def interference() -> Blocks:
    study = Study("interference")
    study.publish("winners")
    estimates = subset(study.table("exponent"), true_m=0.5)
    rows = [
        [x.loss, x.noise, f"{x.m:.2f}", f"{x.m_5:.2f} to {x.m_95:.2f}", interval_of(x, "error")]
        for x in estimates.round({"error": 3, "error_low": 3, "error_high": 3}).itertuples()
    ]
    header = ["Loss", "Noise", "Median estimate", "Middle 90%", "Median error (95% interval)"]
    return {"exponent": markdown_table(header, rows)}


def sizes() -> Blocks:
    rows = []
    for name in "paper", "interference", "robustness", "large":
        study = Study(name)
        files = [*study.folder.glob("fits.parquet"), *study.folder.glob("batches/*/fits.parquet")]
        fits = sum(pq.read_metadata(path).num_rows for path in files)
        rows.append([f"`{name}`", f"{fits:,}", *study.timing()])
    header = ["Study", "Fits", "Cores", "Wall time", "Peak memory of any process"]
    return {"sizes": markdown_table(header, rows)}
