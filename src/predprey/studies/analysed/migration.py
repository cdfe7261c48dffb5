"""What the folders of releases 0.1 and 0.2 lack. All migration of an analysis' results is here.

Their numbers stay as they are. A table or a column that a release did not have is empty, unless it
follows from the others.
"""

import math
from collections.abc import Sequence
from pathlib import Path
from typing import Any

import pandas as pd
from scipy.special import chdtri

from predprey.analysis.decide import Grounds, decide
from predprey.analysis.ranking import Ranking
from predprey.analysis.result import Result, SeriesResult, TrialResult
from predprey.analysis.result.outcomes import Doubt, Misfit
from predprey.analysis.result.result import RESULT_TYPES
from predprey.analysis.result.rows import BY_TEST, Quote
from predprey.inference import ALPHA
from predprey.inference.calibration import Confidence
from predprey.models.mechanism import NONE
from predprey.models.model_file import catalogue_names, load_model
from predprey.studies.analysed.stages import STAGES
from predprey.studies.engine.records import read_record, record_path, stored_records

Tables = dict[str, pd.DataFrame]
_FIRST_MISFITS = {
    "every fit misses the counts by more than errors of 50% would explain": Misfit.OTHER_CYCLES,
    "the counts show no more interaction than species that ignore each other would": (
        Misfit.NO_INTERACTION
    ),
}


def index_of(folder: Path) -> dict[str, Any]:
    """What questions.json would hold. These releases kept the questions in their jobs' records."""
    kind = TrialResult.KIND if (folder / "tables" / "trials.csv").is_file() else SeriesResult.KIND
    names = RESULT_TYPES[kind].row_types()
    records = stored_records(folder).values()
    finished = (x for x in records if x.digests and x.stage.endswith(f":{STAGES[kind].__name__}"))
    return {
        "kind": kind,
        "tables": [name for name in names if (folder / "tables" / f"{name}.csv").is_file()],
        "questions": {record.settings["case"]["label"]: record.settings for record in finished},
    }


def titles_in(folder: Path, results: Sequence[Result]) -> dict[str, str]:
    """The models' titles as the report had them, or else the catalogue's."""
    if record := read_record(record_path(folder, "write_report")):
        return record.settings["titles"]
    names = {fit.model for result in results for fit in result.fits}
    return {name: load_model(name).title if name in catalogue_names() else name for name in names}


def _place(where: str) -> float:
    """1 for "m = 1". Where several parameters are named, there is no one place."""
    name, _, value = where.rpartition(" = ")
    return float(value) if name and "=" not in name else math.nan


def _verdict(tables: Tables) -> pd.DataFrame:
    """With a standing for what the release found. Its own decisions all stay."""
    stored = tables["verdicts"].iloc[0].dropna().to_dict()
    stored["misfit"] = _FIRST_MISFITS.get(stored.get("misfit", ""), stored.get("misfit", ""))
    winner = stored.get("winner", "")
    featured = stored.get("featured", winner)

    def rows_of(name: str) -> list[dict[str, Any]]:
        return tables[name].to_dict("records") if name in tables else []

    mechanisms, parameters = rows_of("mechanisms"), rows_of("parameters")
    grounds = Grounds(
        ranking=Ranking(winner, stored.get("runner_up", ""), stored.get("lead", math.nan)),
        featured=featured,
        rejected={row["model"] for row in rows_of("special_cases") if row["rejected"]},
        doubts={Doubt(stored.get("doubt", ""))} - {Doubt.NONE},
        misfit=Misfit(stored["misfit"]),
        simulations=stored["simulations"],
        confidence=Confidence(is_confident=stored["confident"]),
        is_provisional=not stored["simulations"],
        featured_fails=any(
            row["model"] == featured and row.get("quote") == Quote.NOTHING for row in parameters
        ),
    )
    verdict = vars(decide(grounds)).copy()
    # Their estimates were the plain model's, even where that fitted far worse than a mechanism.
    if any(row["mechanism"] == NONE and not row["allowed"] for row in mechanisms):
        verdict["quotable"] = False
    return pd.DataFrame([verdict | stored])


def _with_test_critical(profile: pd.DataFrame, parameters: pd.DataFrame) -> pd.DataFrame:
    """Release 0.2 stored the critical gains only at the level of its intervals."""
    level = parameters.loc[parameters["method"] == BY_TEST, "level"].iloc[0]
    at_five_percent = profile["critical"] * chdtri(1, ALPHA) / chdtri(1, 1 - level)
    return profile.assign(test_critical=profile.get("test_critical", at_five_percent))


def with_todays_columns(tables: Tables, result_type: type[Result]) -> Tables:
    """The tables of one series, with the columns that follow from those which it has."""
    verdicts = _verdict(tables)
    if result_type is SeriesResult:  # their contests were those of the plain models
        verdicts = verdicts.assign(plain_winner=verdicts["winner"], plain_lead=verdicts["lead"])
    tables = tables | {"verdicts": verdicts}
    if "where" in (cases := tables.get("special_cases", pd.DataFrame())):
        tables["special_cases"] = cases.assign(place=cases["where"].fillna("").map(_place))
    if result_type is TrialResult and len(tables["profile"]):
        tables["profile"] = _with_test_critical(tables["profile"], tables["parameters"])
    return tables
