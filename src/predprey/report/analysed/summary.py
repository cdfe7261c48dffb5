"""The first lines of a report, and result.json."""

import math
from collections.abc import Iterable, Sequence
from typing import Any

from predprey.analysis.options import Options
from predprey.analysis.result import Result, SeriesResult, TrialResult
from predprey.analysis.result.table import Row
from predprey.analysis.trials.question import TrialOptions
from predprey.report.data import overview
from predprey.report.data import words as series_words
from predprey.report.style import Titles
from predprey.report.trials import words as trial_words
from predprey.series.remarks import Kind, Remark
from predprey.studies.engine.tables import FORMAT_VERSION
from predprey.version import VERSION

MOST_WARNINGS = 4  # under the verdict; the others are further down the page
_WIDER = "interference_"  # begins the verdict's columns on the wider model
_SHARED_TABLES = ("calibration", "parameters", "run_differences", "far_out")
_SERIES_TABLES = ("criteria", "resemblance", "beside_trials")
_OF_A_MECHANISM = (
    "mechanism",
    "estimate",
    "low",
    "high",
    "aicc",
    "weight",
    "allowed",
    "winner",
    "lead",
    "parameter",
    "unit",
    "strength",
    "strength_low",
    "strength_high",
)


def _plain(value: object) -> object:
    """JSON can hold no number that is missing or infinite."""
    if isinstance(value, float) and not math.isfinite(value):
        return None
    return str(value) if isinstance(value, str) else value


def records(rows: Iterable[Row]) -> list[dict[str, Any]]:
    """The rows as result.json has them."""
    return [{name: _plain(value) for name, value in vars(row).items()} for row in rows]


def _words_on_series(result: SeriesResult, options: Options, titles: Titles) -> dict[str, Any]:
    return {
        "verdict": series_words.verdict_text(result, options, titles),
        "answer": series_words.answer(result, options, titles).paragraphs(),
        "details": series_words.details(result, options),
    }


def _entry(result: Result, words: dict[str, Any]) -> dict[str, Any]:
    (facts,) = records([result.verdict])
    wider = {x.removeprefix(_WIDER): facts.pop(x) for x in [*facts] if x.startswith(_WIDER)}
    entry = {"series": result.label, **facts, **words, "rejected": result.rejected}
    entry |= {"interference": wider if wider["model"] else None, "without_far_out": None}
    for without in result.without_far_out:
        entry["without_far_out"] = records([without])[0] | {"rejected": without.rejected_models}
    entry |= {name: records(result.tables[name]) for name in _SHARED_TABLES}
    if isinstance(result, SeriesResult):
        entry |= {name: records(result.tables[name]) for name in _SERIES_TABLES}
        tried = records(row for row in result.mechanisms if row.was_tried)
        entry["mechanisms"] = [{name: row[name] for name in _OF_A_MECHANISM} for row in tried]
    return entry


def summarise(
    results: Sequence[Result],
    options: Options | TrialOptions,
    titles: Titles,
    remarks: Sequence[Remark],
) -> dict[str, Any]:
    """The content of result.json. Its `summary` is the verdict, or an overview of several, and
    then the warnings."""
    warnings, notes = [str(remark) for remark in remarks if remark.is_warning], list[str]()
    if isinstance(options, Options):
        series = [result for result in results if isinstance(result, SeriesResult)]
        words = [_words_on_series(result, options, titles) for result in series]
        answer = overview.of_several(series, titles) if len(series) > 1 else words[0]["verdict"]
        absences = [str(remark) for remark in remarks if remark.kind is Kind.ABSENCE]
        warnings = [*overview.on_the_fits(series, options), *warnings, *absences]
        notes = [*overview.left_out_losses(series), *overview.left_out_mechanisms(series)]
    else:
        sets = [result for result in results if isinstance(result, TrialResult)]
        words = [{"verdict": trial_words.verdict_text(result, options, titles)} for result in sets]
        answer = trial_words.of_several(sets, titles) if len(sets) > 1 else words[0]["verdict"]
    return {
        "format_version": FORMAT_VERSION,
        "version": VERSION,
        "summary": [answer, *warnings[:MOST_WARNINGS]],
        "remarks": [*map(str, remarks), *notes],
        "titles": dict(titles),
        "series": [*map(_entry, results, words)],
    }
