"""Our verdicts beside published ones."""

import pandas as pd

from predprey.analysis.jost1998.criteria import consensus

KEY = ["series", "fit_type", "criterion"]
COMPARED = ["winner", "significance", "dynamics"]


def _consensus_by_fit_type(criteria: pd.DataFrame) -> pd.Series:
    both = pd.concat([criteria.assign(fit_type="both"), criteria])
    groups = both.groupby(["series", "fit_type"], sort=False)
    return pd.Series({key: consensus(rows) for key, rows in groups})


def beside_published(criteria: pd.DataFrame, published: pd.DataFrame) -> dict[str, pd.DataFrame]:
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
