"""All variants together: which claims hold always, sometimes and never."""

import pandas as pd

from predprey.replication.claims import verdict_counts
from predprey.studies.engine.stage import Stage, Work
from predprey.studies.engine.tables import gather_csv

# Small variants decide little, so "always" and "never" also need this share of the estimates.
MOST_ESTIMATES = 0.8


def _standing(is_reproduced: bool, is_contradicted: bool, share_for: float) -> str:
    if is_reproduced and is_contradicted:
        return "sometimes"
    if is_reproduced and share_for >= MOST_ESTIMATES:
        return "always"
    return "never" if is_contradicted and 1 - share_for >= MOST_ESTIMATES else "undecided"


def claim_standing(claims: pd.DataFrame) -> pd.DataFrame:
    """For each claim, whether it holds always, sometimes or never, and in which variants."""
    rows = []
    for claim, variants in claims.groupby("claim", sort=False):
        holds, fails = (
            variants.loc[variants["verdict"] == verdict, "variant"].tolist()
            for verdict in ("reproduced", "not reproduced")
        )
        standing = _standing(bool(holds), bool(fails), variants["estimate_holds"].mean())
        counts = verdict_counts(variants["verdict"]).values()
        rows.append([claim, standing, *counts, "; ".join(holds), "; ".join(fails)])
    counted = verdict_counts(claims["verdict"])
    return pd.DataFrame(rows, columns=["claim", "standing", *counted, "holds_in", "fails_in"])


class GatherVariants(Stage):
    def run(self, work: Work) -> None:
        tables = gather_csv(work.inputs)
        claims = [tables["claims_by_variant"], tables["claims_by_band"]]
        tables["claims_by_variant"] = pd.concat(claims, ignore_index=True)
        work.write_tables(tables | {"claim_standing": claim_standing(tables["claims_by_variant"])})
