"""The findings on Jost & Arditi (2000)."""

import pandas as pd
import pyarrow.parquet as pq

from predprey.replication.claims import verdict_counts
from predprey.replication.identification.published import HIGH, LOSSES_AT
from predprey.report.page import interval, interval_of, number
from predprey.studies.simulated.results import ALL, subset
from renewal.blocks import Blocks, markdown_table
from renewal.runs import Results, Study, everything, of_everything

MOST_NAMED = 4  # variants in one cell
_NOISE_VARIANTS = "variant == 'Baseline' or choice == 'Noise term'"


def _tally(verdicts: pd.Series) -> str:
    return (
        "{reproduced} are reproduced, {not_reproduced} are not and {inconclusive} are inconclusive"
    ).format(**verdict_counts(verdicts))


def _tallies(study: Results) -> str:
    claims, table1 = study.table("scorecard"), study.table("table1_precision")["verdict"]
    return (
        f"Of {len(claims)} claims, {_tally(claims['verdict'])}. Of the {(table1 != '').sum()} "
        f"numbers in its Table 1, {_tally(table1)}."
    )


def _default_size(settled: pd.DataFrame) -> str:
    """How many of the large study's verdicts the default one reaches."""
    verdicts = of_everything("paper").table("scorecard").set_index("claim")["verdict"]
    own = settled["claim"].map(verdicts)
    agreeing, unsure = (own == settled["verdict"]).sum(), (own == "inconclusive").sum()
    rates = verdicts[verdicts.index.str.startswith("Wrong model named")]
    return (
        f"Of the {len(settled)} claims that the large study settles, the default one gives "
        f"{agreeing} the same verdict and {len(settled) - agreeing - unsure} the opposite, and "
        f"leaves {unsure} inconclusive. It settles {(rates != 'inconclusive').sum()} of the "
        f"{len(rates)} rates of wrong winners."
    )


def large() -> Blocks:
    study = Study("large")
    study.publish("fig3_identification", "identification")
    claims = study.table("scorecard")
    doubted = claims.query("verdict != 'reproduced'")
    rows = [
        [x.claim, x.measure, x.published, interval(x.estimate, x.low, x.high, x.unit), x.verdict]
        for x in doubted.sort_values("verdict", ascending=False, kind="stable").itertuples()
    ]
    table = markdown_table(
        ["Claim", "Measure", "Published", "Ours (95% interval)", "Verdict"], rows
    )
    rates = subset(study.table("misidentification"), noise=0.1).query(f"true_model == '{ALL}'")
    rate = {x.loss: interval_of(x, "rate", "%") for x in rates.itertuples()}
    return {
        "scorecard": f"{_tallies(study)}\n\n{table}",
        "default size": _default_size(claims.query("verdict != 'inconclusive'")),
        "headline": f"At noise 0.1 and 20 samples, the wrong model wins in {rate['observation']} "
        f"of series under the `observation` loss,\nand in {rate['process']} under `process`. "
        f"Of the paper's {len(claims)} claims, {_tally(claims['verdict'])}.",
    }


def _named(variants: pd.Series) -> str:
    return "; ".join(variants) if len(variants) <= MOST_NAMED else f"{len(variants)} variants"


def _causes(claims: pd.DataFrame) -> str:
    """Which variants reproduce the claims that the large study does not."""
    doubted = Study("large").table("scorecard").query("verdict != 'reproduced'")["claim"]
    holding = subset(claims[claims["claim"].isin(doubted)], verdict="reproduced")
    rows = [[claim, _named(own["variant"])] for claim, own in holding.groupby("claim", sort=False)]
    return (
        f"{markdown_table(['Claim', 'Reproduced by'], rows)}\n\n"
        f"No variant reproduces the other {len(doubted) - len(rows)}."
    )


def _noise_term(medians: pd.DataFrame) -> str:
    """The bias in stability under each noise term and size of step, as the paper fitted it."""
    losses = LOSSES_AT[HIGH]
    rows = []
    for variant, own in subset(medians.query(_NOISE_VARIANTS), noise=HIGH).groupby(
        "variant", sort=False
    ):
        cells = {x.loss: interval_of(x, "median") for x in own.itertuples()}
        rows.append([variant, *(cells[loss] for loss in losses)])
    return markdown_table(["Variant", *(f"`{loss}`" for loss in losses)], rows)


def robustness() -> Blocks:
    study = Study("robustness")
    study.publish("claims_by_variant")
    study.publish("by_damping")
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
        "causes": _causes(study.table("claims_by_variant")),
        "noise term": _noise_term(study.table("stability_by_variant")),
        "published method": _tallies(of_everything("published_method")),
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
    for study in of_everything("paper"), Study("robustness"), Study("large"):
        files = [*study.folder.glob("fits.parquet"), *study.folder.glob("batches/*/fits.parquet")]
        fits = sum(pq.read_metadata(path).num_rows for path in files)
        timings = (pd.read_parquet(path.with_name("timings.parquet")) for path in files)
        minutes = sum(own["seconds"].sum() for own in timings) / 60
        rows.append([f"`{study.folder.name}`", f"{fits:,}", f"{minutes:.2g} min"])
    cores, wall, memory = everything().timing()
    whole = f"`everything` takes {wall} on {cores} cores, and its largest process {memory}."
    return {"sizes": f"{whole}\n\n{markdown_table(['Study', 'Fits', 'Their CPU time'], rows)}"}
