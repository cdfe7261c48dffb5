"""How often each method is wrong, for each truth."""

from collections.abc import Iterator
from typing import Any

import pandas as pd

from predprey.analysis.rehearsal import tally
from predprey.models.mechanism import NONE
from predprey.studies.engine.stage import Stage, Work
from predprey.studies.engine.tables import gather_csv
from predprey.studies.simulated.settings import PAPER_MODELS

ANY = "(any)"  # pools the truths that have a mechanism
MEASURES = ("wrong_winner", "wrong_claim", "truth_ruled_out", "rival_ruled_out", "missed", "no_fit")


def outcomes(trials: pd.DataFrame) -> pd.DataFrame:
    """NaN where a measure does not apply. Between the two models, every claim is wrong."""
    m, rejected = trials["true_m"], trials["rejected"].fillna("").astype(str).str.split()
    true, rival = (m.map(dict(enumerate(names))) for names in (PAPER_MODELS, PAPER_MODELS[::-1]))
    is_verdict, is_sound = trials["estimate"].notna() | trials["misfit"], ~trials["misfit"]

    def is_out(names: pd.Series) -> pd.Series:
        found = pd.Series([x in y for x, y in zip(names, rejected, strict=True)], trials.index)
        return (found & is_sound).astype(float).where(names.notna() & is_verdict)

    is_missed = ((m < trials["low"]) | (m > trials["high"])) & is_sound
    return trials.assign(
        wrong_winner=trials["winner"].ne(true).astype(float).where(true.notna()),
        wrong_claim=(trials["claimed"] & trials["winner"].ne(true)).astype(float).where(is_verdict),
        truth_ruled_out=is_out(true),
        rival_ruled_out=is_out(rival),
        missed=is_missed.astype(float).where(is_verdict),
        no_fit=trials["misfit"].astype(float).where(is_verdict),
    )


def _rates(table: pd.DataFrame, keys: list[str]) -> Iterator[dict[str, Any]]:
    for labels, rows in table.groupby([*keys, "method"], sort=False):
        row = dict(zip([*keys, "method"], labels, strict=True)) | {"series": len(rows)}
        for name in MEASURES:
            row |= tally(rows[name]).named(name)
        yield row | {
            "width": (rows["high"] - rows["low"]).median(),
            "is_tried": rows["is_tried"].all(),
        }


class SummariseOmitted(Stage):
    samples: int

    def run(self, work: Work) -> None:
        trials = gather_csv(work.inputs)["trials"]
        table = outcomes(trials)
        usual, plain = table[table["samples"] == self.samples], table[table["truth"] == NONE]
        lacking = usual[usual["truth"] != NONE]
        by_truth = pd.concat([usual, lacking.assign(truth=ANY)])
        work.write_tables(
            {
                "trials": trials,
                "by_truth": pd.DataFrame(_rates(by_truth, ["truth"])),
                "by_strength": pd.DataFrame(_rates(usual.sort_values("strength"), ["strength"])),
                "price": pd.DataFrame(_rates(plain.sort_values("samples"), ["samples"])),
            }
        )
