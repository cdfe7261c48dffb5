"""Our verdicts beside published ones."""

import pandas as pd

from predprey.analysis.jost1998.criteria import AMBIGUOUS, consensus

KEY = ["series", "fit_type", "criterion"]
COMPARED = ["winner", "significance", "dynamics"]


def _consensus_by_fit_type(criteria: pd.DataFrame) -> pd.Series:
    both = pd.concat([criteria.assign(fit_type="both"), criteria])
    groups = both.groupby(["series", "fit_type"], sort=False)
    return pd.Series({key: consensus(rows) for key, rows in groups})


def beside_published(criteria: pd.DataFrame, published: pd.DataFrame) -> dict[str, pd.DataFrame]:
    """Two tables: each criterion's winner beside the published one, and the same for their
    consensus."""
    theirs = published[KEY + COMPARED].rename(columns={x: f"published_{x}" for x in COMPARED})
    theirs = theirs.astype(dict.fromkeys(KEY, str))  # an empty table has lost its types
    if published.empty or criteria.empty:
        verdicts = pd.DataFrame(columns=[*KEY[:2], "ours", "published"])
    else:
        sides = {"ours": criteria, "published": published}
        verdicts = pd.DataFrame({name: _consensus_by_fit_type(x) for name, x in sides.items()})
        verdicts = verdicts.dropna().rename_axis(KEY[:2]).reset_index()
    return {
        "published_criteria": criteria[KEY + COMPARED].merge(theirs, on=KEY),
        "published_verdicts": verdicts,
    }


def consensus_counts(verdicts: pd.DataFrame, models: list[str]) -> pd.DataFrame:
    """As in Table 8.2: how many series of each prey get each consensus, from us and as published.
    A series' label is its prey and then its year."""
    prey = [label.rpartition(" ")[0] or "all" for label in verdicts["series"]]
    rows = [
        [*key, name, *(int(x.sum()) for x in (ours, theirs, ours & theirs))]
        for key, group in verdicts.assign(prey=prey).groupby(["prey", "fit_type"])
        for name in [*models, AMBIGUOUS]
        for ours, theirs in [(group["ours"] == name, group["published"] == name)]
    ]
    columns = ["prey", "fit_type", "consensus", "our_count", "published_count", "in_both"]
    return pd.DataFrame(rows, columns=columns)
