"""The rows that `--where` keeps, and the labels that `--rename` corrects."""

import operator
import re
from collections.abc import Mapping, Sequence
from dataclasses import replace

import numpy as np
import pandas as pd

from predprey.models.yaml_file import suggest
from predprey.reading.column import MOST_LISTED, Column, pick
from predprey.reading.context import AnyContext, Chosen, TableContext
from predprey.reading.dates import to_dates
from predprey.reading.values import any_reading, is_missing
from predprey.reading.vocabulary import NOTE
from predprey.series.remarks import Remarks

_SIGN = re.compile(r"!=|<=|>=|==?|<|>")
_ORDERS = {"<": operator.lt, "<=": operator.le, ">": operator.gt, ">=": operator.ge}
_FORM = 'Write each as COLUMN=VALUE, such as site=pond, "stage!=egg,pupa" or "day<=30".'


def condition_on(column: str, sign: str, labels: Sequence[str]) -> str:
    return f"{column}{sign}{','.join(labels)}"


def _is_written_once(column: Column) -> bool:
    """Whether each label stands only in the first of its rows. A note holds for its own row."""
    is_filled = np.array([text != "" for text in column.texts])
    could_label = column.names_run or column.names_time or not column.holds_values
    is_spaced = is_filled[0] and not (is_filled[1:] & is_filled[:-1]).any()
    return bool(could_label and is_spaced and not column.has(NOTE))


def _filled_down(column: Column) -> Column:
    return replace(column, texts=[column.texts[i] for i in column.filled_from])


def _has_label(column: Column, label: str) -> np.ndarray:
    """By row. Capitals do not matter, nor how a number is written."""
    places, entries = column.entries
    if is_missing(label):
        return np.array([is_missing(entry) for entry in entries])[places]
    is_same = np.array([entry.casefold() == label.casefold() for entry in entries])[places]
    return is_same | (column.numbers == any_reading(label))


def _is_among(column: Column, values: str, flag: str) -> np.ndarray:
    if (is_whole := _has_label(column, values)).any():  # a label may hold a comma
        return is_whole
    found = {label: _has_label(column, label) for label in map(str.strip, values.split(","))}
    for label, is_own in found.items():
        if not is_own.any():
            advice = suggest(label, column.labels[:MOST_LISTED] or ["NA"])
            raise ValueError(f"--{flag}: no row has {label!r} in {column.name!r}. {advice}")
    return np.logical_or.reduce([*found.values()])


def _is_in_order(column: Column, sign: str, value: str, context: AnyContext) -> np.ndarray:
    """A row without a value meets no such condition."""
    if not column.holds_dates:
        if np.isnan(bound := any_reading(value)):
            raise ValueError(f"{sign} needs a number, and {value!r} is none. {_FORM}")
        return _ORDERS[sign](context.numbers(column), bound)
    if not re.fullmatch(r"\d{4}-\d\d-\d\d", value):
        raise ValueError(f"{column.name!r} holds dates, so write {value!r} as 2024-01-31.")
    known = np.flatnonzero([not is_missing(text) for text in column.texts])
    order = getattr(context.choices, "dates", None)
    days = pd.DatetimeIndex(to_dates(column.part(known), order, Remarks())).floor("D")
    is_met = np.zeros(len(column.rows), dtype=bool)
    is_met[known] = _ORDERS[sign](days, pd.Timestamp(value))
    return is_met


def rows_meeting(condition: str, context: AnyContext, flag: str = "where") -> np.ndarray:
    """Whether each row does."""
    signs = [*_SIGN.finditer(condition)]
    if not signs or not signs[0].start():
        raise ValueError(f"--{flag} {condition!r} is no condition. {_FORM}")
    # A column's own name may hold a sign, as "length (>5 mm)" does.
    names = {column.name.casefold() for column in context.columns}
    whole = (x for x in signs if condition[: x.start()].strip().casefold() in names)
    sign = next(whole, signs[0])
    column = pick(condition[: sign.start()].strip(), context.columns, flag)
    if _is_written_once(column):
        column = _filled_down(column)
    values = " ".join(condition[sign.end() :].split())
    if sign[0] in _ORDERS:
        return _is_in_order(column, sign[0], values, context)
    return _is_among(column, values, flag) != (sign[0] == "!=")


def _renamed(columns: list[Column], labels: Mapping[str, str], remarks: Remarks) -> list[Column]:
    for wrong, right in labels.items():
        owners = [x for x in columns if not x.holds_values and _has_label(x, wrong).any()]
        if not owners:
            raise ValueError(f"--rename: no row has the label {wrong!r}. Write OLD=NEW.")
        for column in owners:
            is_wrong = _has_label(column, wrong)
            texts = np.where(is_wrong, right, np.array(column.texts, dtype=object)).tolist()
            columns = [replace(x, texts=texts) if x is column else x for x in columns]
            remarks.add(f"{wrong!r} in {column.name!r} was read as {right!r}.")
    return columns


def selected(context: TableContext[Chosen]) -> TableContext[Chosen]:
    """With the columns as the user wants them read."""
    choices = context.choices
    if choices.rename:
        context = replace(
            context, columns=_renamed(context.columns, choices.rename, context.remarks)
        )
    if not choices.where:
        return context
    is_kept = np.logical_and.reduce([rows_meeting(x, context) for x in choices.where])
    conditions = " and ".join(choices.where)
    if is_kept.sum() < 2:
        raise ValueError(f"{is_kept.sum()} of its rows meet {conditions}. Drop a condition.")
    context.remarks.add(f"{is_kept.sum()} of {len(is_kept)} rows meet {conditions}, and are used.")
    # The row that held a label may be gone.
    whole = (_filled_down(x) if _is_written_once(x) else x for x in context.columns)
    parts = (column.part(np.flatnonzero(is_kept)) for column in whole)
    return replace(context, columns=[x for x in parts if x.labels or not x.name.isdigit()])
