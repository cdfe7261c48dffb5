"""Runs that stand side by side, with a column for each species in each."""

import re
from collections.abc import Callable, Collection

from predprey.reading.column import Column, matching
from predprey.reading.context import Context
from predprey.reading.names import RUN_LABEL, without_unit
from predprey.reading.vocabulary import AVERAGE, ROLE, ROLES, SPREAD

_LETTER = r"[^\W\d_]"
_RUN_LAST = rf"(?P<species>.*?{_LETTER})(?:[ _.-]+|(?=\d))(?P<run>{RUN_LABEL})"
_RUN_FIRST = rf"(?P<run>{RUN_LABEL})[ _.:-]+(?P<species>{_LETTER}.*)"
SEXES_AND_STAGES = set("mfjay")  # male, female, juvenile, adult, young

Split = Callable[[Column], tuple[str, str] | None]  # into the species and the run


def _by_role(column: Column) -> tuple[str, str] | None:
    role = next((role for role, words in ROLES.items() if column.has(words)), None)
    return (role, " ".join(x for x in column.words if x not in ROLES[role])) if role else None


def _by_form(form: str) -> Split:
    def split(column: Column) -> tuple[str, str] | None:
        found = re.fullmatch(form, without_unit(column.name), re.IGNORECASE)
        if not (found and column.holds_values) or Column(found["species"]).names_run:
            return None
        return found["species"], found["run"]

    return split


def name_runs(labels: Collection[str]) -> bool:
    """Each ends in a number or a letter of its own. prey and prey_eaten are no two runs."""
    ends = {re.split(r"[ _.-]", x)[-1].casefold() for x in labels}
    return all(len(x) == 1 or x[-1:].isdigit() for x in ends) and not ends <= SEXES_AND_STAGES


def _stand_in(species: str, runs: dict[str, Column]) -> Column:
    """With the unit of its first run."""
    title = next(iter(runs.values())).title
    return Column(species + title.removeprefix(without_unit(title)))


def runs_side_by_side(columns: list[Column], context: Context) -> dict[Column, dict[str, Column]]:
    """A stand-in for each species, with its column in each run. Empty for another layout."""
    wanted = context.choices.named_species
    counted = [x for x in columns if x.holds_values or not x.labels]
    for split in _by_role, _by_form(_RUN_LAST), _by_form(_RUN_FIRST):
        found = {x: parts for x in counted if (parts := split(x))}
        named = {name.casefold() for name in wanted}
        if len(named) > 1 and named <= {species.casefold() for species, _ in found.values()}:
            # Others, such as a control beside them, need not be in every run.
            found = {x: parts for x, parts in found.items() if parts[0].casefold() in named}
        blocks: dict[str, dict[str, Column]] = {}
        for column, (species, run) in found.items():
            blocks.setdefault(species, {})[run] = column
        runs = {run for _, run in found.values()}
        is_whole = len(found) == len(blocks) * len(runs) == len({*found.values()})
        if not (is_whole and len(blocks) > 1 and len(runs) > 1 and name_runs(runs)):
            continue
        stems = {_stand_in(name, own): own for name, own in blocks.items()}
        others = [x for x in counted if x.labels and not (x in found or x.has(AVERAGE | SPREAD))]
        others = [x for x in others if not (x.holds_dates or x.names_condition)]
        if wanted:
            is_meant = all(matching(x, [*stems]) and len(matching(x, columns)) > 1 for x in wanted)
        elif split is _by_role:
            is_meant = len(context.species) in (0, 2)
        else:
            is_named = any(x.name in context.species for x in columns)
            is_meant = len(others) < 2 and not is_named and not any(x.has(ROLE) for x in others)
        if is_meant:
            return stems
    return {}
