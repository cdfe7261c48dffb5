"""The outcome maps together, their overall shares, and the scorecard."""

import pandas as pd

from predprey.studies.dynamics.individuals import OUTCOMES
from predprey.studies.dynamics.jensen_claims import jensen_claims
from predprey.studies.dynamics.kuang_claims import kuang_claims
from predprey.studies.dynamics.noise_claims import noise_claims
from predprey.studies.dynamics.structure_claims import structure_claims
from predprey.studies.dynamics.thesis_claims import thesis_claims
from predprey.studies.engine.claims import scorecard
from predprey.studies.engine.stage import Stage, Work
from predprey.studies.engine.tables import gather_csv


def _means_by_case(table: pd.DataFrame, columns: list[str]) -> pd.DataFrame:
    own = table.reindex(columns=["case", "title", *columns])
    return own.groupby(["case", "title"]).mean().reset_index()


def _portrait_shares(portraits: pd.DataFrame) -> pd.DataFrame:
    if len(portraits):
        eigenvalue = portraits["eigenvalue"]
        portraits = portraits.assign(stable=eigenvalue < 0, neutral=eigenvalue == 0)
    return _means_by_case(portraits, ["stable", "neutral"])


def _event_counts(outcomes: pd.DataFrame, enrichment: pd.DataFrame) -> pd.DataFrame:
    if outcomes.empty:
        return pd.DataFrame(columns=["mean_events", "capped"])
    capped = outcomes["capped"].sum() + enrichment["capped"].sum()
    return pd.DataFrame({"mean_events": [outcomes["mean_events"].mean()], "capped": [capped]})


class SummariseDynamics(Stage):
    seed: int
    scorecard: bool

    def run(self, work: Work) -> None:
        tables = dict.fromkeys(["outcomes", "enrichment"], pd.DataFrame()) | gather_csv(work.inputs)
        claims = []
        if self.scorecard:
            claims = [
                *thesis_claims(tables),
                *structure_claims(tables),
                *noise_claims(tables),
                *kuang_claims(tables, self.seed),
                *jensen_claims(tables, self.seed),
            ]
        summaries = {
            "scorecard": scorecard(claims),
            "portrait_shares": _portrait_shares(tables["portraits"]),
            "outcome_shares": _means_by_case(tables["outcomes"], OUTCOMES),
            "event_counts": _event_counts(tables["outcomes"], tables["enrichment"]),
        }
        work.write_tables(tables | summaries)
