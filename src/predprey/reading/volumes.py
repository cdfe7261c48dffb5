"""The volume, area or effort behind each count in a file."""

import re
from collections.abc import Iterator

import numpy as np
import pandas as pd

from predprey.reading.choices import Choices
from predprey.reading.column import Column, pick
from predprey.reading.context import Context
from predprey.reading.table import rows_in_words
from predprey.reading.visits import by_visit
from predprey.series.experiment import SAMPLED
from predprey.series.remarks import Kind, Remark
from predprey.series.volumes import are_densities, common_step

_CONSTANT = re.compile(r"\d*\.\d+(e[-+]?\d+)?|\d+e[-+]?\d+", re.I)  # a whole number is a column's
Volumes = dict[str, Column | float]  # by species, or by "" for all


def chosen_volumes(columns: list[Column], choices: Choices) -> Volumes:
    return {
        name: float(text) if _CONSTANT.fullmatch(str(text)) else pick(text, columns, "sampled")
        for name, text in (choices.sampled or {}).items()
    }


def with_volumes(
    table: pd.DataFrame,
    counts: pd.DataFrame,
    chosen: Volumes,
    names: dict[str, str],
    context: Context,
) -> pd.DataFrame:
    """With a further column for each species. Densities become the counts behind them."""
    roles = [role for role in table.columns[2:] if role in names]
    for name in chosen.keys() - {"", *roles, *(names[role] for role in roles)}:
        raise ValueError(
            f"--sampled names {name!r}. Name {' or '.join(roles)}, or give the column alone."
        )
    volumes = np.ones(len(counts))
    for role in roles:
        source = chosen.get(role, chosen.get(names[role], chosen.get("", 1.0)))
        is_own = (counts["role"] == role).to_numpy()
        if isinstance(source, Column):
            volumes[is_own] = context.numbers(source)[counts["row"][is_own]]
        else:
            volumes[is_own] = source
    if len(lines := counts["line"][counts["count"].notna() & ~(volumes > 0)]):
        raise ValueError(
            f"--sampled is missing, or not above 0, in {rows_in_words(lines.unique())}. Fill it "
            "in, or leave those counts empty."
        )
    beside = by_visit(counts, np.where(counts["count"].notna(), volumes, np.nan), roles)
    for role in roles:
        if are_densities(table[role].to_numpy(), beside[role].to_numpy()):
            table = table.assign(**{role: (table[role] * beside[role]).round()})
            context.remarks.add(
                f"{names[role]!r} times what was sampled gives whole numbers, so it is taken as a "
                "density, and those as its counts."
            )
    return table.assign(**{SAMPLED + role: beside[role] for role in roles})


def scaled_counts(table: pd.DataFrame, roles: list[str]) -> Iterator[Remark]:
    """Scaling hides Poisson's scatter, so such densities look surer than they are."""
    steps = {role: common_step(table[role].to_numpy(float)) for role in roles}
    if scaled := {role: step for role, step in steps.items() if step != 1}:
        step = min(scaled.values())
        is_shared = all(
            are_densities(table[x].to_numpy(float), np.full(len(table), 1 / step)) for x in roles
        )
        volumes = {"": step} if is_shared else {f"{role}=": x for role, x in scaled.items()}
        flags = " ".join(f"{name}{float(f'{1 / x:.6g}')!r}" for name, x in volumes.items())
        yield Remark(
            f"every value of the {' and '.join(roles if is_shared else scaled)} is a multiple of "
            f"{' or '.join(f'{x:.6g}' for x in volumes.values())}, as small counts are when they "
            "are scaled up. They then look more certain than they are. If so, give what was "
            f"sampled: --sampled {flags}.",
            Kind.WARNING,
        )
