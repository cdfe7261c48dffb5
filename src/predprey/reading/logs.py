"""Counts that were saved as their logarithms."""

import decimal
import math
import re
from collections.abc import Sequence

import numpy as np

from predprey.reading.choices import LOG_BASES, Answer, Unclear
from predprey.reading.column import Column
from predprey.reading.context import Context
from predprey.reading.names import any_among, split_words
from predprey.reading.vocabulary import LOG

LARGEST_LOG = 50  # over that of any count, even to the base 2
SAME_CURVE = 0.995  # the correlation of rounded logarithms with the exact ones
SLOPE_TOLERANCE = 0.05
COMPARED_ROWS = 500
POWER_DIGITS = 24  # well over the 17 of a float
# Logarithms of real counts are small and vary little. Densities seldom are both.
USUAL_LOG, USUAL_RATIO = 15, 2.5
LARGE_LOG, LARGE_RATIO = 25, 1.6  # as for natural logarithms of bacteria
_JOINED = re.compile(r"ln[a-z]|log(prey|pred|n$|p$|count|dens|abund|biomass)")


def names_log(name: str) -> bool:
    """In "beetles per log" the word is no logarithm."""
    words = split_words(re.split(r"(?i)(?<![a-z])per(?![a-z])", name)[0])
    return any_among(words, LOG) or any(map(_JOINED.match, words))


def is_log_of(column: Column, other: Column) -> bool:
    logs, counts = column.numbers[:COMPARED_ROWS], other.numbers[:COMPARED_ROWS]
    known = (abs(logs) < LARGEST_LOG) & (counts > 0)
    logs, counts = logs[known], counts[known]
    if len(set(logs)) < 4 or len(set(counts)) < 4:
        return False
    linear = np.corrcoef(counts, logs)[0, 1]
    for exact in np.log(counts), np.log1p(counts):
        correlation = np.corrcoef(exact, logs)[0, 1]
        slope = correlation * logs.std() / exact.std()
        if correlation > max(SAME_CURVE, linear + 1e-6) and any(
            abs(slope * math.log(base) - 1) < SLOPE_TOLERANCE for base in LOG_BASES.values()
        ):
            return True
    return False


def _likely_bases(name: str, logs: np.ndarray) -> list[str]:
    words = split_words(name)
    named = [x for x in ("10", "2") if re.search(rf"(?i)(log|lg)[ _.]?{x}(?!\d)", name)]
    if named:
        return named
    if "lg" in words:
        return ["10"]
    if any(word.startswith("ln") for word in words):
        return ["e"]
    return [x for x, base in LOG_BASES.items() if _gives_whole_numbers(base**logs)] or [*LOG_BASES]


def _gives_whole_numbers(counts: np.ndarray) -> bool:
    small = np.unique(counts[(counts > 1.5) & (counts < 100)])
    return len(small) >= 4 and bool((abs(small - small.round()) < 0.06).all())


def _sign_of_logs(name: str, values: np.ndarray) -> str:
    if not len(values) or abs(values).max() > LARGEST_LOG:
        return ""
    if names_log(name):
        return "by its name"
    return "since it has small negative values" if (values[values < 0] % 1).any() else ""


def _powers(base: str, logs: np.ndarray) -> np.ndarray:
    """In decimal arithmetic. numpy's last digit differs between CPUs, and the counts identify the
    results that are made from them."""
    exact = decimal.Context(prec=POWER_DIGITS)
    scale = decimal.Decimal(1) if base == "e" else exact.ln(int(base))
    distinct, places = np.unique(logs, return_inverse=True)
    powers = [exact.exp(exact.multiply(decimal.Decimal(x), scale)) for x in distinct.tolist()]
    return np.array(powers, dtype=float)[places]


def _are_like_logs(values: np.ndarray, most_ratio: float = USUAL_RATIO) -> bool:
    if not (values % 1 > 0).any():
        return False
    is_small = values.max() < USUAL_LOG or values.max() < min(LARGE_LOG, LARGE_RATIO * values.min())
    return bool(is_small and values.max() < most_ratio * values.min())


def _check_plain_names(known: Sequence[np.ndarray], context: Context) -> None:
    """The rarer species' logarithm comes nearer to 0, and so varies by a greater factor."""
    counted = [values for values in known if len(values)]
    is_any = any(map(_are_like_logs, counted))
    if is_any and all(_are_like_logs(values, 2 * USUAL_RATIO) for values in counted):
        bases = _likely_bases("", np.concatenate(counted))
        context.doubt(
            "logarithms",
            "all counts are small and vary little, as logarithms do.",
            *(Answer({"logged": x}, f"they are logarithms to the base {x}") for x in bases),
            as_it_looks={"logged": "none"},
        )


def undo_logs(
    names: Sequence[str], counts: Sequence[np.ndarray], context: Context
) -> list[np.ndarray]:
    """`counts` has the values under each name. If only some are named as logs, only those are."""
    logged, remarks = context.choices.logged, context.remarks
    known = [x[np.isfinite(x)] for x in counts]
    signs = [_sign_of_logs(name, x) for name, x in zip(names, known, strict=True)]
    if logged is None:
        for name, own, sign in zip(names, known, signs, strict=True):
            if sign:
                raise Unclear(
                    f"{name!r} looks like logarithms, {sign}. The models need the counts "
                    "themselves. If it holds counts, correct it. If not, give the base.",
                    [{"logged": base} for base in _likely_bases(name, own)],
                )
        _check_plain_names(known, context)
    if logged not in LOG_BASES:
        return list(counts)
    is_marked, undone = any(map(names_log, names)), []
    for name, own, finite, sign in zip(names, counts, known, signs, strict=True):
        if is_marked and not sign:
            if _are_like_logs(finite):
                problem = f"{name!r} is not named as a logarithm, but looks like one."
                context.doubt("logarithms", f"{problem} If it is, put log in its name.")
            remarks.add(f"{name!r} is not named as a logarithm, and was left as it is.")
        elif len(finite) and abs(finite).max() > LARGEST_LOG:
            raise ValueError(
                f"{name!r} reaches {abs(finite).max():g}, too far for a logarithm. Drop --logged."
            )
        elif re.search(r"\+ ?1(?![\d.])|plus.?1|log1p", name, re.IGNORECASE):
            own = np.maximum(_powers(logged, own) - 1, 0)
            remarks.add(f"{name!r} was turned into counts, as {logged} to its power, less 1.")
        else:
            own = _powers(logged, own)
            remarks.add(f"{name!r} was turned into counts, as {logged} to its power.")
        undone.append(own)
    return undone
