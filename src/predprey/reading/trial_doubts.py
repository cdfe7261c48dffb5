"""Columns of feeding trials that have no role, though the fits may be wrong without them."""

import re
from collections.abc import Mapping
from itertools import compress

import numpy as np
import pandas as pd
from scipy.special import fdtrc

from predprey.reading.choices import Answer
from predprey.reading.column import Column, listing, reference
from predprey.reading.context import AnyContext
from predprey.reading.names import Named, split_words
from predprey.reading.runs import combined
from predprey.reading.selection import condition_on
from predprey.reading.table import rows_in_words
from predprey.reading.trial_columns import ARENA, candidates, says_offered
from predprey.reading.vocabulary import NOTE, OBSERVER, ROLES, TRAIT, word_set

TWO_PREY = (
    "Two kinds of prey in one arena share the predator's time, and models for that are not "
    "planned. Fitting one of them alone would make its attack rate too low."
)
_CONTROL = re.compile(r"(?i)(?<![a-z])(controls?|ctrl|ctl|blank)(?![a-z])")
_NO_PREDATOR = re.compile(
    r"(?i)(no|without|zero)[ _-]?pred|pred\w*[ _-](free|absent)"
    r"|(prey|larva|egg)\w*[ _-](only|alone)"
)
_NO, _YES = word_set("no n none absent without false 0"), word_set("yes y x true 1")
_TREATMENT = word_set("treatment treat trt trmt")
_REPLICATE = (
    word_set("rep replicate replication block trial id arena date day run") | OBSERVER | NOTE
)
CONTROL_SHARE = 0.5  # of the prey lost in other trials, under which trials may have had no predator
MOST_TREATMENTS, FEWEST_TRIALS = 8, 4  # of a column that may hold treatments, and in each of them
FEWEST_MEASURED = 5  # levels, from which a temperature or a size is a gradient and no treatment
CLEAR_DIFFERENCE, LEAST_RATIO = 0.01, 1.2  # a p, and the most eaten over the least
ALIKE = 0.9  # the correlation of a density with the number that it was made from


def _control_labels(column: Column) -> list[str]:
    if column.has_only({"control"}):
        return [x for x in column.labels if x.casefold() in _YES or _CONTROL.search(x)]
    words = _NO if column.has(ROLES["predator"]) and not column.holds_values else set[str]()
    entries = column.entries[1]  # since "none" is also a way to write a missing value
    return [
        x for x in entries if x.casefold() in words or _CONTROL.search(x) or _NO_PREDATOR.search(x)
    ]


def check_controls(table: pd.DataFrame, others: list[Column], context: AnyContext) -> None:
    """A word such as "control" may also mean trials with predators and without some treatment.
    `table` has all rows of the file, in its order."""
    has_predators = (table["predators"] > 0) & (table["offered"] > 0)
    lost = table["eaten"] / table["offered"]
    for column in others:
        labels = _control_labels(column)
        is_marked = has_predators & column.is_among(labels)
        is_other = has_predators & ~is_marked
        if not (is_marked.any() and is_other.any()):
            continue
        is_plain = any(_NO_PREDATOR.search(x) or not _CONTROL.search(x) for x in labels)
        if is_plain or lost[is_marked].mean() < CONTROL_SHARE * lost[is_other].mean():
            condition = condition_on(reference(column, context.columns), "=", labels)
            context.doubt(
                "controls",
                f"{column.name!r} marks controls in {rows_in_words(table.index[is_marked])}. As it "
                "stands, they are trials with predators.",
                Answer({"controls": condition}, "they had no predator"),
            )


def check_offered(
    table: pd.DataFrame, offered: Column, others: list[Column], context: AnyContext
) -> None:
    """Of a column that was found by its name. The prey dwindle by their number, so a density would
    not do, even if it is whole."""
    if says_offered(offered) and not Named(offered.title).names_density:
        return
    is_known = table[["offered", "eaten"]].notna().all(axis=1).to_numpy()
    given, eaten = (table[x].to_numpy()[is_known] for x in ("offered", "eaten"))

    def could_be(column: Column) -> bool:
        own = column.numbers[is_known]
        is_between = (own % 1 == 0).all() and (eaten <= own).all() and (own < given).mean() > ALIKE
        is_left = (own + eaten <= given).all() and (own + eaten >= given / 2).all()
        if not is_between or is_left or not (np.ptp(own) and np.ptp(given)):
            return False
        return bool(np.corrcoef(own, given)[0, 1] > ALIKE)

    numbers = [x for x in others if x.holds_values and could_be(x)]
    words = split_words(offered.title)
    is_per_space = ("/" in offered.title or "per" in words) and not {*words} & ARENA
    if numbers or is_per_space:
        names = [reference(x, context.columns) for x in numbers]
        context.doubt(
            "offered",
            f"{offered.title!r} may be a density. The fits need the number of prey in each arena.",
            *(Answer({"offered": name}, f"{name!r} is that number") for name in names),
            as_it_looks={"offered": reference(offered, context.columns)},
        )


def check_one_prey(table: pd.DataFrame, others: list[Column], context: AnyContext) -> None:
    """Beside the columns that the user has named, there may be those of another prey."""
    found = candidates(others)
    for offered in found["offered"] if found["eaten"] or found["left"] else ():
        if says_offered(offered) and ((offered.numbers > 0) & (table["offered"] > 0)).any():
            columns = listing([offered, *(found["eaten"] or found["left"])])
            context.doubt("two-prey", f"{columns} may be of a second prey. {TWO_PREY}")


def _squares_left(design: np.ndarray, values: np.ndarray) -> tuple[float, int, np.ndarray]:
    """With the rank of the design, and its coefficients."""
    coefficients, _, rank, _ = np.linalg.lstsq(design, values, rcond=1e-9)
    return float(((values - design @ coefficients) ** 2).sum()), int(rank), coefficients


def _feeding_differs(fed: pd.DataFrame, known: np.ndarray, levels: np.ndarray) -> bool:
    """By an F test on the logs of the prey eaten, beyond what the trials' numbers and `known`
    treatments explain. It takes no model, so it is rough, but it only decides whether to ask."""
    logs = np.log(fed[["offered", "predators", "duration"]].to_numpy())
    plain = np.column_stack([np.eye(known.max() + 1)[known], logs, logs[:, 0] ** 2])
    marks = np.eye(levels.max() + 1)[levels][:, 1:]
    eaten = np.log(fed["eaten"].clip(lower=0).to_numpy() + 0.5)
    pooled, rank, _ = _squares_left(plain, eaten)
    apart, full_rank, coefficients = _squares_left(np.hstack([plain, marks]), eaten)
    more, free = full_rank - rank, len(eaten) - full_rank
    if min(more, free) < 1 or np.ptp([0, *coefficients[plain.shape[1] :]]) < np.log(LEAST_RATIO):
        return False
    return bool(
        fdtrc(more, free, (pooled - apart) / more / max(apart / free, 1e-12)) < CLEAR_DIFFERENCE
    )


def _may_be_treatment(
    column: Column, fed: pd.DataFrame, places: np.ndarray, known: np.ndarray
) -> bool:
    levels = pd.factorize(column.codes[places])[0]
    design = fed.groupby(["offered", "predators", "duration"]).ngroup().to_numpy()
    if combined([known, levels]).max() == known.max() or column.holds_dates:
        return False
    if column.has(_TREATMENT):  # unless it only names the numbers of prey or of predators
        numbers = (pd.factorize(fed[x])[0] for x in ("offered", "predators", "duration"))
        return not any(np.array_equal(levels, own) for own in (*numbers, pd.factorize(design)[0]))
    is_gradient = column.holds_values and (column.names_condition or column.has(TRAIT | {"width"}))
    most = FEWEST_MEASURED - 1 if is_gradient else MOST_TREATMENTS
    if column.has(_REPLICATE) or levels.max() >= most or np.bincount(levels).min() < FEWEST_TRIALS:
        return False
    is_outcome = any(candidates([column])[role] for role in ("eaten", "left"))
    return not is_outcome and _feeding_differs(fed, known, levels)


def check_treatments(
    fitted: pd.DataFrame,
    others: list[Column],
    blanks: Mapping[str, str],
    context: AnyContext,
) -> None:
    """Pooled treatments give a response that none of them has. `blanks` says what each flag means
    that no column was found for."""
    fed = fitted[fitted["predators"] > 0]
    if fed.empty or not others:
        return
    places, known = np.searchsorted(others[0].rows, fed.index), pd.factorize(fed["run"])[0]
    if not (found := [x for x in others if _may_be_treatment(x, fed, places, known)]):
        return
    names = [reference(column, context.columns) for column in found]
    group = {"group": [*(context.choices.group or ()), *names]}
    answers = [Answer(group, "they are treatments, each to be analysed alone")]
    for name, column in zip(names, found, strict=True) if "predators" in blanks else ():
        lost = (
            (fed["eaten"] / fed["offered"])
            .groupby(np.array(column.texts, dtype=object)[places])
            .mean()
        )
        if lost.min() < CONTROL_SHARE**2 * lost.drop(lost.idxmin()).min() and lost.idxmin():
            condition = condition_on(name, "=", [lost.idxmin()])
            answers.append(Answer({"controls": condition}, f"{lost.idxmin()!r} had no predator"))
    is_amount = [
        x.holds_values
        and x.distinct[0] > 0
        and not (x.names_condition or x.has(TRAIT | _TREATMENT))
        for x in found
    ]
    for name in compress(names, is_amount):
        answers += [Answer({key: name}, f"it is {meaning}") for key, meaning in blanks.items()]
    hint = ""
    if blanks and not all(column.holds_values for column in found):
        hint = f" If that is {' or '.join(blanks.values())}, write it in numbers."
    context.doubt(
        "treatments",
        f"the trials differ in {listing(found)}. As it stands, they are pooled, and the estimates "
        f"would hold for none of them.{hint}",
        *answers,
    )
