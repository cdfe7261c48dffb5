"""The volume, area or effort behind each count in a file."""

import re
from collections.abc import Iterator, Mapping
from typing import NamedTuple

import numpy as np
import pandas as pd

from predprey.reading.choices import Choices
from predprey.reading.column import Column, pick
from predprey.reading.context import Context
from predprey.reading.dilutions import dilution_factors
from predprey.reading.table import rows_in_words
from predprey.reading.visits import by_visit
from predprey.series.experiment import SAMPLED
from predprey.series.remarks import Remark
from predprey.series.volumes import SMALL_STEPS, are_densities, common_step

_CONSTANT = re.compile(r"\d*\.\d+(e[-+]?\d+)?|\d+e[-+]?\d+", re.I)  # a whole number is a column's
FEWEST_SMALL = 2  # values of a few steps, which show that small counts were scaled
Source = Column | float


class Volumes(NamedTuple):
    """What the flags name, each by species, or by "" for all."""

    sampled: dict[str, Source]
    dilution: dict[str, Column]

    @property
    def sources(self) -> list[Source]:
        return [*self.sampled.values(), *self.dilution.values()]

    def in_words(self) -> Iterator[str]:
        for what, sources in ("what was sampled", self.sampled), ("the dilution", self.dilution):
            for name, source in sources.items():
                shown = repr(source.name) if isinstance(source, Column) else f"{source:g}"
                yield f"{what} for {name} is {shown}" if name else f"{what} is {shown}"


def chosen_volumes(columns: list[Column], choices: Choices) -> Volumes:
    sampled = {
        name: float(text) if _CONSTANT.fullmatch(str(text)) else pick(text, columns, "sampled")
        for name, text in (choices.sampled or {}).items()
    }
    dilution = {name: pick(x, columns, "dilution") for name, x in (choices.dilution or {}).items()}
    return Volumes(sampled, dilution)


def source_for(role: str, name: str, sources: Mapping[str, Source]) -> Source | None:
    """Of the species with this role, and this name in the file."""
    return next((sources[key] for key in (role, name, "") if key in sources), None)


def _of_each_count(
    counts: pd.DataFrame,
    sources: Mapping[str, Source],
    names: Mapping[str, str],
    flag: str,
    context: Context,
) -> np.ndarray:
    """`names` are the file's, by role."""
    for name in sources.keys() - {"", *names, *names.values()}:
        raise ValueError(
            f"--{flag} names {name!r}. Name {' or '.join(names)}, or give the column alone."
        )
    values = np.ones(len(counts))
    for role, name in names.items():
        source, is_own = source_for(role, name, sources), (counts["role"] == role).to_numpy()
        if isinstance(source, Column):
            numbers = dilution_factors(source) if flag == "dilution" else context.numbers(source)
            values[is_own] = numbers[counts["row"][is_own]]
        elif source is not None:
            values[is_own] = source
    if len(lines := counts["line"][counts["count"].notna() & ~(values > 0)]):
        raise ValueError(
            f"--{flag} is missing, or no number above 0, in {rows_in_words(lines.unique())}. "
            "Fill it in, or leave those counts empty."
        )
    return values


def with_volumes(
    table: pd.DataFrame,
    counts: pd.DataFrame,
    chosen: Volumes,
    names: dict[str, str],
    context: Context,
) -> pd.DataFrame:
    """With a further column for each species: how much of the culture was behind each count.
    Densities become the counts behind them."""
    names = {role: names[role] for role in table.columns[2:] if role in names}
    roles = [*names]
    volumes = _of_each_count(counts, chosen.sampled, names, "sampled", context)
    volumes /= _of_each_count(counts, chosen.dilution, names, "dilution", context)
    beside = by_visit(counts, np.where(counts["count"].notna(), volumes, np.nan), roles)
    for role in roles:
        if are_densities(table[role].to_numpy(), beside[role].to_numpy()):
            table = table.assign(**{role: (table[role] * beside[role]).round()})
            context.remarks.add(
                f"{names[role]!r} times what was sampled gives whole numbers, so it is taken as a "
                "density, and those as its counts."
            )
    return table.assign(**{SAMPLED + role: beside[role] for role in roles})


def _are_small_counts(counts: pd.Series) -> bool:
    """Unlike values that were only rounded to two digits, as titres are."""
    is_rounded = counts.max() > 100 and all(float(f"{x:.2g}") == round(x) for x in counts)
    return counts.between(0.5, SMALL_STEPS).sum() >= FEWEST_SMALL and not is_rounded


def scaled_counts(table: pd.DataFrame, roles: list[str]) -> Iterator[Remark]:
    """The errors of counting are fitted either way. But only whole counts can have Poisson's."""
    steps = {role: common_step(table[role].to_numpy(float)) for role in roles}
    scaled = {
        role: step
        for role, step in steps.items()
        if step != 1 and _are_small_counts(table[role].dropna() / step)
    }
    if scaled:
        step = min(scaled.values())
        is_shared = all(
            are_densities(table[x].to_numpy(float), np.full(len(table), 1 / step)) for x in roles
        )
        volumes = {"": step} if is_shared else {f"{role}=": x for role, x in scaled.items()}
        flags = " ".join(f"{name}{float(f'{1 / x:.6g}')!r}" for name, x in volumes.items())
        yield Remark(
            f"Every value of the {' and '.join(roles if is_shared else scaled)} is a multiple of "
            f"{' or '.join(f'{x:.6g}' for x in volumes.values())}, as small counts are when they "
            f"are scaled up. With --sampled {flags}, they are fitted as those counts."
        )
