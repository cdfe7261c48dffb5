"""The parts that every study's report is made of."""

from pathlib import Path

import pandas as pd
import yaml

from predprey.report.page import Listing, Picture, Section, Table, versions
from predprey.studies.job import Settings
from predprey.studies.tables import read_csv

# Columns in which an empty cell is an empty text.
_WORDS = (
    *("unit", "first_reason", "verdict", "reason", "on_bound", "meaning", "misfit", "winner"),
    *("runner_up", "consensus", "dynamics", "published_dynamics", "remark", "run"),
    *("on_given_bound", "unbounded_winner"),
)


class StudyPage:
    def __init__(self, settings: Settings) -> None:
        self.settings, self.folder = settings, Path(settings["folder"])
        self.config, self.titles = settings["config"], settings["titles"]

    def table(self, name: str) -> pd.DataFrame:
        words = dict.fromkeys(_WORDS, "")
        table = read_csv(self.folder / "tables" / f"{name}.csv")
        return table.astype(object).fillna(words).infer_objects()

    def picture(self, name: str) -> Picture:
        return Picture(self.folder / "figures" / f"{name}.svg", self.settings["captions"][name])

    def equations(self) -> Listing:
        models = self.settings["equations"].items()
        return Listing(
            "\n\n".join("\n  ".join([f"{x}: {self.titles[x]}", *lines]) for x, lines in models)
        )

    def scorecard(self) -> list[Section]:
        """Of claims that are checked outright. Empty for a study that checks none."""
        claims = self.table("scorecard")
        header = ["Source", "Claim", "Holds if", "Ours", "Verdict"]
        table = Table("The sources' claims.", header, claims.to_numpy().tolist())
        return [Section("Scorecard", [table])] if len(claims) else []

    def score_sentence(self) -> list[str]:
        verdicts = self.table("scorecard")["verdict"].tolist()
        held = verdicts.count("reproduced")
        return [f"Of {len(verdicts)} published claims, {held} are reproduced."] if verdicts else []

    def provenance(self) -> Section:
        text = (
            f"Seed {self.config['seed']}. {versions()}. The numbers of every figure and table are "
            "in the folder tables, beside this file. The whole config:"
        )
        config = yaml.safe_dump(
            self.config, sort_keys=False, default_flow_style=None, allow_unicode=True
        )
        return Section("Provenance", [text, Listing(config)])
