"""The tables of a simulation study's report, set for reading."""

import pandas as pd

from predprey.report.identification.symbols import parameter_symbol
from predprey.report.page import Table, interval, number
from predprey.report.style import Titles
from predprey.studies.identification.estimation import SIGMA_LAMBDA

_MARKS = {"reproduced": "✓", "not reproduced": "✗", "inconclusive": "?"}


def misidentification(rates: pd.DataFrame, titles: Titles) -> Table:
    return Table(
        "How often a wrong model fits best, with 95% intervals. β is the 95% quantile of X² "
        "correct / X² false: where it is above 1, trust a winner only if its X² is under 1/β of "
        "the loser's. A series counts if its true model and a rival were fitted; it is "
        "undecided, and left out, if a fit failed.",
        ["True model", "Noise", "Loss", "Series", "Undecided", "Wrong", "Rate", "β"],
        [
            [
                titles.get(row.true_model, "All together"),
                *(row.noise, row.loss, row.series, row.undecided, row.wrong),
                interval(row.rate, row.rate_low, row.rate_high, "%"),
                interval(row.beta, row.beta_low, row.beta_high),
            ]
            for row in rates.itertuples()
        ],
    )


def confusion(shares: pd.DataFrame, titles: Titles) -> Table:
    groups = shares.groupby(["loss", "noise", "true_model"], sort=False)
    return Table(
        "The confusion matrix: how often each fitted model wins, with 95% intervals.",
        ["Loss", "Noise", "True model", *(f"{titles[x]} wins" for x in shares["winner"].unique())],
        [
            [loss, noise, titles[true]]
            + [interval(x.share, x.share_low, x.share_high, "%") for x in rows.itertuples()]
            for (loss, noise, true), rows in sorted(groups, key=lambda group: group[0][:2])
        ],
    )


def stability(summary: pd.DataFrame, titles: Titles) -> Table:
    return Table(
        "|Re λ estimated / Re λ true| from fits of the correct model. Fits with an unstable "
        "equilibrium count toward the median and mean; those with no positive equilibrium cannot.",
        ["True model", "Noise", "Loss", "Fits", "Unstable", "No equilibrium", "Median", "Mean"],
        [
            [
                *(titles[row.true_model], row.noise, row.loss),
                *(row.fits, row.unstable, row.no_equilibrium),
                interval(row.median, row.median_low, row.median_high),
                number(row.mean),
            ]
            for row in summary.itertuples()
        ],
    )


def _precision_cell(rows: pd.DataFrame) -> str:
    def line(texts: list[str]) -> str:
        return texts[0] + "".join(f" ({text})" for text in texts[1:])

    ours = line([f"{x:.2g}" if x < 100 else number(x) for x in rows["estimate"]]).replace(
        "nan", "n/a"
    )
    if rows["published"].isna().all():
        return ours
    published = [f"{x.published:.2g}{_MARKS.get(x.verdict, '')}" for x in rows.itertuples()]
    return f"{ours}\n{line(published)}".replace("nan", "n/a")


def precision(table: pd.DataFrame, titles: Titles) -> list[Table]:
    tables = []
    for model, own in table[table["noise"] == table["noise"].max()].groupby(
        "true_model", sort=False
    ):
        names = [
            "σ λ" if x == SIGMA_LAMBDA else f"CV {parameter_symbol(model, x)}"
            for x in own["parameter"].unique()
        ]
        caption = (
            f"Table 1, {titles[model]} model at noise {own['noise'].iloc[0]:g}: the median over "
            "parameter sets of each estimate's CV between replicates, about their own mean and, in "
            "brackets, about the true value; and of the standard deviation of Re λ."
        )
        if own["published"].notna().any():
            caption += (
                " The paper's values are beneath ours, marked by whether our interval lies within "
                "a factor of 1.5 of them (✓), outside it (✗) or across its edge (?)."
            )
        rows = [
            [f"{loss}\npublished" if rows["published"].notna().any() else loss]
            + [_precision_cell(cell) for _, cell in rows.groupby("parameter", sort=False)]
            for loss, rows in own.groupby("loss", sort=False)
        ]
        tables.append(Table(caption, ["Loss", *names], rows))
    return tables


def collapses(dips: pd.DataFrame) -> list[str]:
    series = dips.drop_duplicates("replicate")["collapsed"].tolist()
    sentence = (
        f"Of {len(series)} series simulated at these parameters, {sum(series)} collapse to under "
        "a tenth of the noise-free path. The figure shows none of those, but the paper's claims "
        "about the losses' shapes are judged on all."
    )
    return [sentence] if any(series) else []


def swapped_blocks(table: pd.DataFrame) -> list[str]:
    judged = table.dropna(subset="published")
    as_printed, swapped = (
        "{} reproduced and {} not".format(*map(verdicts.count, ("reproduced", "not reproduced")))
        for verdicts in (judged["verdict"].tolist(), judged["verdict_swapped"].tolist())
    )
    sentence = (
        "Table 7.1 of Jost (1998) gives means from the same study, and seems to have the two "
        f"models' blocks the other way round. Of the paper's {len(judged)} numbers, we find "
        f"{as_printed} as they are printed, and {swapped} with its blocks exchanged."
    )
    return [sentence] if len(judged) else []


def series_facts(facts: pd.DataFrame, titles: Titles) -> Table:
    return Table(
        "The simulated series: paths redrawn because they reached zero, the first lag at which "
        "every species' autocorrelation is under 0.5, how often that lag is 2 for the species' "
        "mean autocorrelation, and the median true Re λ and damping, −Re λ / Im λ.",
        [
            *("True model", "Noise", "Series", "Paths redrawn"),
            *("Horizon 1", "2", "3", "Over 3", "2 by the mean", "Re λ", "Damping"),
        ],
        [
            [
                *(titles[x.true_model], x.noise, x.series, x.redraws),
                *(x.horizon_1, x.horizon_2, x.horizon_3, x.horizon_above_3, x.mean_horizon_2),
                *(number(x.median_eigenvalue), number(x.median_damping)),
            ]
            for x in facts.itertuples()
        ],
    )


def fit_facts(facts: pd.DataFrame, titles: Titles) -> Table:
    return Table(
        "The fits: those that failed, ended with a parameter on a bound, are aliased (they cycle "
        "between the samples), or whose optimum only one independent start reached "
        "(always so for the paper's search, which has one).",
        [
            "True model",
            "Fitted",
            "Loss",
            "Fits",
            "Failed",
            "On a bound",
            "Aliased",
            "Found once",
            "First failure",
        ],
        [[titles[row[0]], titles[row[1]], *row[2:]] for row in facts.itertuples(index=False)],
    )
