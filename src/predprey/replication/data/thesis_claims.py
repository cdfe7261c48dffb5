"""What chapter 8 of Jost (1998) claims of its real series. A claim is scored if the published
verdicts name its rows of Table 8.4 under `thesis_row`."""

from collections.abc import Iterator
from typing import NamedTuple

import pandas as pd

from predprey.analysis.jost1998.agreement import ALL
from predprey.analysis.jost1998.criteria import AMBIGUOUS, NAMES, SIGNIFICANT
from predprey.inference import ALPHA
from predprey.inference.monte_carlo import NO_INTERVAL, Interval
from predprey.replication.claims import JOST, Claim, about, outright

PREY, RATIO = "holling2", "ratio_dependent"
_TITLES = {PREY: "prey-dependent", RATIO: "ratio-dependent"}
_FITS = {
    "observation": "Observation-error fit",
    "process": "Process-error fit",
    "both": "Both fits",
}
STABLE, UNSTABLE = ("ss", "st"), ("l", "e", "pe")
NEARLY_ALWAYS = 0.8  # the thesis's own process-error fits of the lake are stable in 28 of 32
LEAST_PREDATOR_CV = 0.5
# The rows, the fit, the model that is said to lead, the place and the words.
_LAKE_TRENDS = (
    ("edPhy", "observation", RATIO, "section 8.4.3", "ratio-dependent (6 vs. 2)"),
    ("totPhy", "observation", PREY, "section 8.4.3", "prey-dependent (6 vs. 1)"),
    ("edPhy", "process", PREY, "section 8.4.3", "prey-dependent (4 vs. 1)"),
    ("totPhy", "process", RATIO, "section 8.4.3", "ratio-dependent (3 vs. 2)"),
    ("edPhy", "both", RATIO, "section 8.5", "rather ratio-dependent"),
    ("totPhy", "both", PREY, "section 8.5", "more prey-dependent"),
)
_PLANKTON = {"edPhy": "edible", "totPhy": "total"}


class Findings(NamedTuple):
    """The tables published_series, published_criteria, published_verdicts and fits."""

    series: pd.DataFrame
    cells: pd.DataFrame
    verdicts: pd.DataFrame
    fits: pd.DataFrame

    def of(self, *beginnings: str) -> "Findings":
        """The findings on those rows of Table 8.4 whose names have one of these beginnings."""
        rows = self.series["thesis_row"].astype("string").str.startswith(beginnings, na=False)
        labels = self.series.loc[rows, "series"]
        return Findings(*(table[table["series"].isin(labels)] for table in self))

    def consensus(self, fit_type: str) -> pd.Series:
        return self.verdicts.loc[self.verdicts["fit_type"] == fit_type, "ours"]

    def by(self, fit_type: str) -> pd.DataFrame:
        return self.cells[self.cells["fit_type"] == fit_type]

    def winning_fits(self, fit_type: str) -> pd.DataFrame:
        """The cells by X² and XL, since only those have a fit, and so dynamics, of their own."""
        return self.by(fit_type).dropna(subset="dynamics")


def _count(events: pd.Series) -> str:
    return f"{events.sum()} of {len(events)}"


def _claim(claim: str, holds_if: str, ours: str, holds: bool, *evidence: pd.Series) -> Claim:
    """An outright claim, which the scorecard leaves out if any of its evidence is empty."""
    judged = outright(JOST, claim, holds_if, ours, holds)
    is_testable = all(map(len, evidence))
    return judged if is_testable else judged._replace(ours=NO_INTERVAL)


def _in_most(claim: str, holds_if: str, events: pd.Series) -> Claim:
    return _claim(claim, holds_if, _count(events), events.mean() > 0.5, events)


def _in_all(claim: str, holds_if: str, events: pd.Series) -> Claim:
    return _claim(claim, holds_if, _count(events), bool(events.all()), events)


def _more_often(claim: str, holds_if: str, events: pd.Series, others: pd.Series) -> Claim:
    ours = f"{_count(events)} against {_count(others)}"
    return _claim(claim, holds_if, ours, events.mean() > others.mean(), events, others)


def _agreement(found: Findings, agreement: pd.DataFrame) -> Iterator[Claim]:
    for row in agreement[agreement["criterion"] != ALL].itertuples():
        ours = f"{row.same} of {row.winners}; by chance {row.by_chance:.1f}; p = {row.p_value:.2g}"
        claim = outright(
            JOST,
            f"The winners by {NAMES[row.criterion]} agree with Table 8.4 better than chance",
            f"More of ours are the printed ones than with the series shuffled, at p ≤ {ALPHA}",
            ours,
            row.p_value <= ALPHA,
        )
        if min(row.p_value, row.least_p_value) > ALPHA:
            words = f"{ours}. With these few series, even a perfect agreement would not pass."
            claim = claim._replace(ours=Interval(0.5, 0, 1), ours_in_words=words)
        yield claim.citing(JOST, "Table 8.4", "the better fitting model")
    marked = found.cells[found.cells["published_significance"].isin(SIGNIFICANT)]
    yield _in_all(
        "The significant winners of Table 8.4 stand",
        "Wherever the table marks a winner as significant, ours is the same",
        marked["winner"] == marked["published_winner"],
    ).citing(JOST, "Table 8.4; section 8.3.4", "based solely on the significant fits")
    yield _in_all(
        "The predator varies widely in every series",
        f"Its CV over time exceeds {LEAST_PREDATOR_CV:.0%} in each",
        found.series["predator_cv"] > LEAST_PREDATOR_CV,
    ).citing(JOST, "section 8.3.1", "the CV is greater than 50%")


def _margin(consensus: pd.Series) -> int:
    return abs(int((consensus == PREY).sum() - (consensus == RATIO).sum()))


def _lake_selections(lake: Findings) -> Iterator[Claim]:
    for rows, fit_type, model, place, quote in _LAKE_TRENDS:
        named, rival = lake.of(rows).consensus(fit_type), PREY if model == RATIO else RATIO
        yield _more_often(
            f"{_FITS[fit_type]}: {_PLANKTON[rows]} phytoplankton tends to be {_TITLES[model]}",
            f"The consensus is {_TITLES[model]} in more years than it is {_TITLES[rival]}",
            named == model,
            named == rival,
        ).citing(JOST, f"Table 8.2; {place}", quote)
    observation, process = (
        sum(_margin(lake.of(rows).consensus(fit_type)) for rows in _PLANKTON)
        for fit_type in ("observation", "process")
    )
    yield _claim(
        "Observation-error fit gives clearer trends than process-error fit",
        "The leading model's margin in years, summed over both prey, is larger",
        f"{observation} against {process}",
        observation > process,
        *map(lake.consensus, ("observation", "process")),
    ).citing(JOST, "Table 8.2; section 8.4.3", "the clearest trends")
    is_ambiguous, (low, high) = lake.consensus("both") == AMBIGUOUS, about(4 / 16)
    yield _claim(
        "The two fits together leave about 4 of the 16 series ambiguous",
        f"The share without a consensus is {low:.1%} to {high:.1%}",
        _count(is_ambiguous),
        low <= is_ambiguous.mean() <= high,
        is_ambiguous,
    ).citing(JOST, "Table 8.2; section 8.4.3", "appear in four cases")
    observed, stepped = (
        lake.by(x)["significance"] == "small difference" for x in ("observation", "process")
    )
    low, high = about(0.5)
    yield _claim(
        "Observation-error fit is half as often undecided for a small difference",
        f"It is so {low:.2f} to {high:.2f} times as often as process-error fit",
        f"{_count(observed)} against {_count(stepped)}",
        stepped.any() and low <= observed.mean() / stepped.mean() <= high,
        *(observed, stepped),
    ).citing(JOST, "section 8.5", "only half as much ambiguous")


def _lake_dynamics(lake: Findings) -> Iterator[Claim]:
    observation, process = map(lake.winning_fits, ("observation", "process"))
    is_stable = process["dynamics"].isin(STABLE)
    yield _claim(
        "Process-error fits of the lake are nearly always stable",
        f"At least {NEARLY_ALWAYS:.0%} of the winning fits are",
        _count(is_stable),
        is_stable.mean() >= NEARLY_ALWAYS,
        is_stable,
    ).citing(JOST, "section 8.4.3", "nearly always results in stable systems")
    yield _more_often(
        "Observation-error fits are often transients or limit cycles",
        "The winning fits are so more often than those of process-error fit",
        *(x["dynamics"].isin(["t", "l"]) for x in (observation, process)),
    ).citing(JOST, "section 8.4.3", "often results in transient dynamics")
    yield _more_often(
        "The ratio-dependent fits above all are strongly stable",
        "Its winning process-error fits are so more often than the prey-dependent model's",
        *(process.loc[process["winner"] == x, "dynamics"] == "ss" for x in (RATIO, PREY)),
    ).citing(JOST, "Fig. 8.2; section 8.4.3", "often strongly stable dynamics")


def _mite_selections(mites: Findings) -> Iterator[Claim]:
    yield _in_most(
        "Both models fit Huffaker's mites badly",
        "Most criteria find the winner's likelihood too low",
        mites.cells["significance"] == "low likelihood",
    ).citing(JOST, "section 8.4.2", "fit rather badly to both models")
    yield _in_most(
        "The prey-dependent model mostly fits the mites better",
        "It wins by most criteria",
        mites.cells["winner"] == PREY,
    ).citing(JOST, "section 8.5", "the prey-dependent model fits better")
    observation = mites.by("observation")
    yield _in_all(
        "The mites' significant observation-error fits are prey-dependent",
        "All of them are",
        observation.loc[observation["significance"].isin(SIGNIFICANT), "winner"] == PREY,
    ).citing(JOST, "section 8.4.2", "always prey-dependent")
    yield _in_all(
        "The mites show no predator dependence",
        "Each series is prey-dependent or ambiguous by both fits together",
        mites.consensus("both") != RATIO,
    ).citing(JOST, "Table 8.2; section 8.5", "no predator dependence")


def _mite_dynamics(mites: Findings) -> Iterator[Claim]:
    def classes(model: str, fit_type: str) -> pd.Series:
        is_wanted = (mites.fits["model"] == model) & mites.fits["loss"].str.startswith(fit_type)
        return mites.fits.loc[is_wanted, "dynamics"].dropna()

    for model, title in _TITLES.items():
        yield _in_most(
            f"Observation-error fits of the {title} model are unstable, as the mites are",
            "Most, by X² and XL, are limit cycles or die out",
            classes(model, "observation").isin(UNSTABLE),
        ).citing(JOST, "Fig. 8.3; section 8.4.2", "correctly reproduced with both models")
    yield _in_most(
        "Process-error fits of the prey-dependent model to the mites stay unstable",
        "Most, by X² and XL, are limit cycles or die out",
        classes(PREY, "process").isin(UNSTABLE),
    ).citing(JOST, "section 8.4.2", "retains these unstable dynamics")
    yield _in_most(
        "Those of the ratio-dependent model are mostly stable",
        "Most, by X² and XL, are",
        classes(RATIO, "process").isin(STABLE),
    ).citing(JOST, "section 8.4.2", "mostly converges to a stable system")


def thesis_claims(found: Findings, agreement: pd.DataFrame) -> Iterator[Claim]:
    """The claims of the chapter, or none if the study has other models or other series."""
    if set(found.fits["model"]) != {PREY, RATIO} or found.series["thesis_row"].isna().all():
        return
    yield from _agreement(found.of(""), agreement)
    lake, mites = found.of(*_PLANKTON), found.of("huff")
    yield from _lake_selections(lake)
    yield from _lake_dynamics(lake)
    yield from _mite_selections(mites)
    yield from _mite_dynamics(mites)
    yield _in_all(
        "Gause's culture shows no predator dependence (if the file is his series)",
        "It is prey-dependent or ambiguous by both fits together",
        found.of("gause").consensus("both") != RATIO,
    ).citing(JOST, "Table 8.2; section 8.4.1", "do not indicate any significant")
