"""The outcome maps together, and the overall shares of the maps and of the portraits."""

import pandas as pd

from predprey.studies.dynamics.individuals import OUTCOMES
from predprey.studies.engine.stage import Stage, Work
from predprey.studies.engine.tables import gather_csv

OF_PORTRAITS = ("portrait_shares",)
OF_MAPS = ("outcomes", "enrichment", "outcome_shares", "event_counts")


def _means_by_case(table: pd.DataFrame, columns: list[str]) -> pd.DataFrame:
    return table.groupby(["case", "title"])[columns].mean().reset_index()


def _portrait_shares(portraits: pd.DataFrame) -> pd.DataFrame:
    eigenvalue = portraits["eigenvalue"]
    marked = portraits.assign(stable=eigenvalue < 0, neutral=eigenvalue == 0)
    return _means_by_case(marked, ["stable", "neutral"])


def _event_counts(outcomes: pd.DataFrame, enrichment: pd.DataFrame) -> pd.DataFrame:
    capped = outcomes["capped"].sum() + enrichment["capped"].sum()
    return pd.DataFrame({"mean_events": [outcomes["mean_events"].mean()], "capped": [capped]})


class SummariseDynamics(Stage):
    def run(self, work: Work) -> None:
        tables = gather_csv(work.inputs)
        if "portraits" in tables:
            tables["portrait_shares"] = _portrait_shares(tables["portraits"])
        if "outcomes" in tables:
            tables["outcome_shares"] = _means_by_case(tables["outcomes"], OUTCOMES)
            tables["event_counts"] = _event_counts(tables["outcomes"], tables["enrichment"])
        work.write_tables(tables)
