"""All variants together: which claims hold always, sometimes and never."""

import pandas as pd

from predprey.studies.robustness.variant import verdict_counts
from predprey.studies.stage import Stage, Work
from predprey.studies.tables import gather_csv

BASELINE = "Baseline"
# By whether some variant reproduces the claim, and whether some contradicts it.
STANDINGS = {
    (True, False): "always",
    (True, True): "sometimes",
    (False, True): "never",
    (False, False): "undecided",
}


def claim_standing(claims: pd.DataFrame) -> pd.DataFrame:
    rows = []
    for claim, own in claims.groupby("claim", sort=False):
        holds, fails = (
            own.loc[own["verdict"] == verdict, "variant"].tolist()
            for verdict in ("reproduced", "not reproduced")
        )
        standing = STANDINGS[bool(holds), bool(fails)]
        counts = verdict_counts(own["verdict"]).values()
        rows.append([claim, standing, *counts, "; ".join(holds), "; ".join(fails)])
    counted = verdict_counts(claims["verdict"])
    return pd.DataFrame(rows, columns=["claim", "standing", *counted, "holds_in", "fails_in"])


class GatherVariants(Stage):
    def run(self, work: Work) -> None:
        tables = gather_csv(work.inputs)
        work.write_tables(tables | {"claim_standing": claim_standing(tables["claims_by_variant"])})
