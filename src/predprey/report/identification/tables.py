"""The tables of a simulation study's report, set for reading."""

import pandas as pd

from predprey.report.page import Table, interval, number
from predprey.report.style import Titles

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
        names = [{"sigma_lambda": "σ λ"}.get(x, f"CV {x}") for x in own["parameter"].unique()]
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


def series_facts(facts: pd.DataFrame, titles: Titles) -> Table:
    return Table(
        "The simulated series: paths redrawn because they reached zero, the horizon that the "
        "autocorrelation rule gives, and the median true Re λ and damping, −Re λ / Im λ.",
        [
            *("True model", "Noise", "Series", "Paths redrawn"),
            *("Horizon 1", "2", "3", "Over 3", "Re λ", "Damping"),
        ],
        [
            [titles[row[0]], *row[1:-2], *map(number, row[-2:])]
            for row in facts.itertuples(index=False)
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
