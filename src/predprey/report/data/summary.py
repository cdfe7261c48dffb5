"""The first lines of the report on a user's series, and result.json."""

import json
import math
from collections.abc import Sequence
from typing import Any

import pandas as pd

from predprey.analysis.options import Options
from predprey.fitting.errors.names import AUTO, DEFAULT
from predprey.fitting.errors.registry import LAWS
from predprey.report.data import words
from predprey.report.data.experiment_words import left_out_losses
from predprey.report.data.far_out_words import far_out_overview
from predprey.report.data.mechanism_words import contradicted_ranges_in, not_tried, tried
from predprey.report.data.standing import overview_sentences
from predprey.report.style import Titles
from predprey.series.remarks import Kind, Remark
from predprey.studies.engine.tables import FORMAT_VERSION
from predprey.version import VERSION

Tables = dict[str, pd.DataFrame]
MOST_WARNINGS = 4  # under the verdict; the others are further down the page
_WIDER = "interference_"  # begins the verdict's columns on the wider model
_ALIASES = {
    "allow": "Caution: some fits cycle between the samples, and the table of fits marks them. "
    "Unless your populations can change that fast, run again without allowing aliases.",
    "exclude": "Warning: for some models and losses, the only fit to the data cycles between the "
    "samples. The tables of fits mark them. Do not trust their estimates, or a verdict that rests "
    "on them. Widen any bounds, try other models, or sample more often.",
}


def by_series(tables: Tables) -> dict[str, Tables]:
    return {
        label: {name: table[table["series"] == label] for name, table in tables.items()}
        for label in tables["verdicts"]["series"]
    }


def _errors_sentence(name: str, options: Options) -> str:
    how = "chosen from the data" if options.errors == AUTO else "as you asked"
    return f"The counting errors are taken as {LAWS[name].meaning} (--errors {name}, {how})."


def _warnings(tables: Tables, options: Options, remarks: Sequence[Remark]) -> list[str]:
    laws, warnings = tables["verdicts"]["errors"].unique(), []
    if len(laws) == 1 and laws[0] != DEFAULT:
        warnings.append(_errors_sentence(laws[0], options))
    if tables["fits"]["aliased"].any():
        warnings.append(_ALIASES[options.aliases])
    warnings += [str(remark) for remark in remarks if remark.is_warning]
    return warnings + [str(remark) for remark in remarks if remark.kind is Kind.ABSENCE]


def records(table: pd.DataFrame) -> list[dict[str, object]]:
    """With None for what is missing or infinite, which JSON cannot hold. pandas' own JSON would
    keep a fixed number of decimals, and so few digits of a small number."""
    plain = table.replace([math.inf, -math.inf], math.nan).astype(object)
    return plain.where(plain.notna(), None).to_dict("records")


def _without_far_out(tables: Tables) -> dict[str, object] | None:
    for row in records(tables["without_far_out"].drop(columns="series")):
        return row | {"rejected": json.loads(str(row["rejected"]))}
    return None


def verdict_facts(tables: Tables, text: str) -> dict[str, object]:
    """What every kind of data has in result.json."""
    facts = records(tables["verdicts"])[0]
    wider = {x.removeprefix(_WIDER): facts.pop(x) for x in [*facts] if x.startswith(_WIDER)}
    rejected = words.rejected_models(tables["special_cases"])
    return facts | {
        "verdict": text,
        "rejected": rejected,
        "interference": wider if wider["model"] else None,
        "without_far_out": _without_far_out(tables),
    }


def _entry(tables: Tables, options: Options, titles: Titles) -> dict[str, object]:
    facts = verdict_facts(tables, words.verdict_text(tables, options, titles))
    shown = "criteria", "calibration", "parameters", "run_differences", "resemblance", "far_out"
    of_each = ["mechanism", "estimate", "low", "high", "aicc", "allowed", "winner", "lead"]
    facts["beside_trials"] = records(tables["beside_trials"].drop(columns="series"))
    facts["mechanisms"] = records(tried(tables["mechanisms"])[of_each])
    return facts | {name: records(tables[name].drop(columns="series")) for name in shown}


def summarise(
    tables: Tables, options: Options, titles: Titles, remarks: Sequence[Remark]
) -> dict[str, Any]:
    """The content of result.json."""
    verdicts, fits = tables["verdicts"], tables["fits"]
    if len(verdicts) > 1:
        sentences = overview_sentences(verdicts, fits, titles) + far_out_overview(tables)
        answer = " ".join([*sentences, *contradicted_ranges_in(tables["mechanisms"])])
    else:
        answer = words.verdict_text(tables, options, titles)
    return {
        "format_version": FORMAT_VERSION,
        "version": VERSION,
        "summary": [answer, *_warnings(tables, options, remarks)[:MOST_WARNINGS]],
        "remarks": [
            *map(str, remarks),
            *left_out_losses(fits),
            *not_tried(tables["mechanisms"].drop_duplicates(["mechanism", "reason"])),
        ],
        "series": [_entry(of_one, options, titles) for of_one in by_series(tables).values()],
    }
