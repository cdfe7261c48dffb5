"""Our verdicts beside published ones."""

from pathlib import Path

import pandas as pd

from predprey.analysis.jost1998.criteria import consensus

KEY = ["series", "fit_type", "criterion"]
_COMPARED = ["winner", "significance", "dynamics"]


def _consensus_by_fit_type(criteria: pd.DataFrame) -> pd.Series:
    both = pd.concat([criteria.assign(fit_type="both"), criteria])
    groups = both.groupby(["series", "fit_type"], sort=False)
    return pd.Series({key: consensus(rows) for key, rows in groups})


def beside_published(criteria: pd.DataFrame, published: pd.DataFrame) -> dict[str, pd.DataFrame]:
    theirs = published[KEY + _COMPARED].rename(columns={x: f"published_{x}" for x in _COMPARED})
    theirs = theirs.astype(dict.fromkeys(KEY, str))  # an empty table has lost its types
    if published.empty or criteria.empty:
        verdicts = pd.DataFrame(columns=[*KEY[:2], "ours", "published"])
    else:
        sides = {"ours": criteria, "published": published}
        verdicts = pd.DataFrame({name: _consensus_by_fit_type(x) for name, x in sides.items()})
        verdicts = verdicts.dropna().rename_axis(KEY[:2]).reset_index()
    return {
        "published_criteria": criteria[KEY + _COMPARED].merge(theirs, on=KEY),
        "published_verdicts": verdicts,
    }


def read_published(path: str) -> pd.DataFrame:
    if not path:
        return pd.DataFrame(columns=KEY + _COMPARED)
    if not Path(path).is_file():
        raise ValueError(f"published names {path}, which is no file. Check its path.")
    table = pd.read_csv(path, dtype=str)
    if missing := [name for name in KEY + _COMPARED if name not in table]:
        raise ValueError(f"{path} lacks the columns {', '.join(missing)}. Add them.")
    return table
