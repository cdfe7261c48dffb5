"""Which claims stand, what the others depend on, and the paper's asymmetry."""

import pandas as pd

from predprey.replication.identification.scoring import FEWEST_SETS
from predprey.report.page import Page, Section, Table, interval, interval_of, listed, number
from predprey.report.simulation_method import at_each_noise_level, simulation_method
from predprey.report.study_page import StudyPage
from predprey.studies.robustness.settings import Settings
from predprey.studies.simulated.results import ALL

_STANDINGS = {
    "always": "always hold",
    "sometimes": "hold in some variants and fail in others",
    "never": "never hold",
    "undecided": "stay undecided",
}
_EXCESS = {
    "reproduced": "are the more often misidentified",
    "not reproduced": "are the less often misidentified",
    "inconclusive": "are not clearly more often misidentified than ratio-dependent data",
}
_TOO_FEW = (
    f"Caution: a variant with under {FEWEST_SETS} sets for each model is inconclusive whatever its "
    "numbers. Raise parameter_sets."
)
_CAUTION = (
    "Variants share their random numbers, and are judged one by one at 95%. Among so many, "
    "a single one that differs from the rest may be chance."
)


def _standing_sentence(standing: pd.DataFrame, variants: int) -> str:
    counts = standing["standing"].tolist()
    parts = (f"{counts.count(x)} {words}" for x, words in _STANDINGS.items() if x in counts)
    return (
        f"Of {len(standing)} claims of Jost & Arditi (2000), judged under {variants} variants of "
        f"its study, {listed(parts)}."
    )


def _asymmetry_sentences(asymmetry: pd.DataFrame) -> str:
    rows = asymmetry[asymmetry["all_bands"] & (asymmetry["noise"] == asymmetry["noise"].max())]
    first = rows.iloc[0]
    opening = (
        f"With both models spread alike over dampings of {first['damping_from']:g} to "
        f"{first['damping_to']:g}, at noise {first['noise']:g}:"
    )
    parts = (
        f"under {x.loss}, prey-dependent data {_EXCESS[x.excess_verdict]}, with a difference of "
        f"{interval_of(x, 'excess_wrong', '%')}"
        for x in rows.itertuples()
    )
    return f"{opening} {'; '.join(parts)}."


def _table1_sentence(distance: pd.DataFrame) -> list[str]:
    ranked = distance.dropna(subset="factor").sort_values("factor")
    return [
        f"The paper's Table 1 is nearest to the variant “{x.variant}”, whose numbers typically "
        f"differ from it by a factor of {number(x.factor)}. That is an inference from outcomes, "
        "and does not show what the authors did."
        for x in ranked.head(1).itertuples()
    ]


def _standing_table(standing: pd.DataFrame) -> Table:
    rows = standing.query("standing != 'always'").fillna({"holds_in": "none", "fails_in": "none"})
    return Table(
        "The claims that do not always hold. The other variants are inconclusive.",
        ["Claim", "Holds", "Reproduced by", "Contradicted by"],
        rows[["claim", "standing", "holds_in", "fails_in"]].to_numpy().tolist(),
    )


def _asymmetry_table(asymmetry: pd.DataFrame) -> Table:
    return Table(
        "The paper claims a wider margin for ratio-dependent data, so a quotient under 1, and more "
        "wrong winners for prey-dependent data, so a difference above 0.",
        ["Loss", "Noise", "Damping", "Quotient of X² ratios", "Verdict", "Difference", "Verdict"],
        [
            [
                *(x.loss, x.noise),
                "All bands" if x.all_bands else f"{x.damping_from:g} to {x.damping_to:g}",
                *(interval_of(x, "margin"), x.margin_verdict),
                *(interval_of(x, "excess_wrong", "%"), x.excess_verdict),
            ]
            for x in asymmetry.itertuples()
        ],
    )


def _distance_table(distance: pd.DataFrame) -> Table:
    return Table(
        "The numbers of Table 1 by verdict, and the typical factor between ours and the paper's. "
        "Saturation and damping are the medians of the sets.",
        ["Variant", "Saturation", "Damping", "Reproduced", "Inconclusive", "Not", "Factor"],
        [
            [
                *(x.variant, number(x.median_saturation), number(x.median_damping)),
                *(x.reproduced, x.inconclusive, x.not_reproduced, number(x.factor)),
            ]
            for x in distance.itertuples()
        ],
    )


def _stability_table(medians: pd.DataFrame) -> Table:
    losses = medians["loss"].unique().tolist()
    rows = []
    for labels, own in medians.groupby(["variant", "noise"], sort=False):
        cells = {x.loss: interval_of(x, "median") for x in own.itertuples()}
        rows.append([*labels, *(cells.get(loss, "") for loss in losses)])
    return Table(
        "The median of |Re λ estimated / true| over both true models, with 95% intervals. Above 1, "
        "a loss overestimates stability.",
        ["Variant", "Noise", *losses],
        rows,
    )


def _claim_tables(claims: pd.DataFrame) -> list[Table]:
    return [
        Table(
            f"{claim}. Measure: {rows['measure'].iloc[0]}. Published: {rows['published'].iloc[0]}.",
            ["Variant", "Ours (95% interval)", "Verdict"],
            [
                [x.variant, interval(x.estimate, x.low, x.high, x.unit), x.verdict]
                for x in rows.itertuples()
            ],
        )
        for claim, rows in claims.groupby("claim", sort=False)
    ]


def build(study: StudyPage[Settings]) -> Page:
    table, picture = study.table, study.picture
    claims, standing, asymmetry = map(table, ("claims_by_variant", "claim_standing", "asymmetry"))
    distance = table("table1_distance").query(f"true_model == '{ALL}'")
    answer = [
        _standing_sentence(standing, claims["variant"].nunique()),
        _asymmetry_sentences(asymmetry),
        *_table1_sentence(distance[distance["sets"] >= FEWEST_SETS]),
    ]
    if (claims["sets"] < FEWEST_SETS).any():
        answer.insert(0, _TOO_FEW)
    method = simulation_method(study, at_each_noise_level(study.config.samples))
    changes = "That is the baseline. The config below lists what each variant changes."
    sections = [
        Section("The claims", [picture("claims_by_variant"), _CAUTION, _standing_table(standing)]),
        Section("Like damping", [picture("by_damping"), _asymmetry_table(asymmetry)]),
        Section("Table 1", [picture("table1_distance"), _distance_table(distance)]),
        Section("Stability", [_stability_table(table("stability_by_variant"))]),
        Section("Method", [*method, changes]),
        Section("Every number", _claim_tables(claims)),
    ]
    return Page(answer, sections)
