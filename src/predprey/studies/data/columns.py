"""Matching the columns that were read to those that the models observe."""

import contextlib
from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace

import pandas as pd

from predprey.analysis.units import split_title
from predprey.models.model import Model
from predprey.models.model_content import with_columns_by_name, with_hidden_species
from predprey.models.yaml_file import suggest
from predprey.reading.choices import Choices
from predprey.reading.context import confirmation
from predprey.reading.names import names_of_column
from predprey.reading.reader import Reading
from predprey.reading.vocabulary import ROLES
from predprey.series.experiment import SAMPLED
from predprey.series.remarks import Remark


def _by_method(reading: Reading, columns: Sequence[str]) -> Reading:
    """Where the runs are methods that count one population. A column such as `prey_trap` is that
    species in that run, `trap` is its first species there, and `predator` is so in any other
    run."""
    table, parts = reading.table, {}
    if len(columns) <= len(reading.roles):
        raise ValueError("each species has a column of its own, so the runs are cultures.")
    labels = {x.casefold(): x for x in table["series"].unique() if x.casefold() not in ROLES}
    wanted = {name: name.casefold().replace("_", " ").split() for name in columns}
    named = {
        name: next((labels[x] for x in words if x in labels), None)
        for name, words in wanted.items()
    }
    for name, words in wanted.items():
        rows = table[table["series"] == named[name]] if named[name] else table
        counted = (x for x in reading.roles if named[name] and rows[x].notna().any())
        role = next((x for x in reading.roles if x in words), None) or next(counted, None)
        if not (role and any(named.values())):
            raise ValueError(f"the column {name!r} under `observe` names no species and no method.")
        parts[name] = role, rows
    stacked = []
    for name, (role, rows) in parts.items():
        if not named[name]:
            rows = rows[~rows["series"].isin([named[x] for x in parts if parts[x][0] == role])]
        counts = rows.filter(["time", role, SAMPLED + role]).dropna(subset=role)
        counts = counts.rename(columns={role: name, SAMPLED + role: SAMPLED + name})
        stacked.append(counts.set_index(["time", counts.groupby("time").cumcount()]))
    others = table.drop(columns=["series", *reading.roles, *table.filter(like=SAMPLED)])
    wide = pd.concat(stacked, axis=1).sort_index().droplevel(1).reset_index()
    wide = wide.merge(others.groupby("time", as_index=False).max(), how="outer", on="time")
    remarks = [x for x in reading.remarks if x != confirmation("methods")]
    remarks.append(Remark(f"The runs are methods for one population: {', '.join(columns)}."))
    return replace(
        reading,
        table=wide.assign(series="")[[*dict.fromkeys(["series", "time", *columns, *wide])]],
        names={"time": reading.names["time"]} | {name: name for name in columns},
        remarks=remarks,
    )


def read_for(
    models: Sequence[Model], choices: Choices, read: Callable[[Choices, Sequence[str]], Reading]
) -> Reading:
    """`read` also takes the names of the columns that are wanted."""
    model = min(models, key=lambda x: len(x.columns))
    if model.observe:
        with contextlib.suppress(ValueError):  # the plain reading then says what is wrong
            by_method = replace(choices, as_is=[*(choices.as_is or ()), "methods"])
            return _by_method(read(by_method, ()), model.column_names)
    return read(choices, model.column_names)


def matched(reading: Reading, models: Sequence[Model]) -> tuple[Reading, list[Model]]:
    """Of a prey and its predator, one may never have been counted. A model's species that the file
    does not name are hidden."""
    counted = [reading.names[role] for role in reading.roles]
    models = [with_hidden_species(x, counted) if len(x.species) > 2 else x for x in models]
    for model in models:
        if len(model.columns) == 2 and reading.roles in (["prey"], ["predator"]):
            columns = [*dict.fromkeys(["series", "time", *ROLES, *reading.table])]
            names = {role: role for role in ROLES} | reading.names
            reading = replace(reading, table=reading.table.reindex(columns=columns), names=names)
        if len(model.columns) != len(reading.roles):
            raise ValueError(
                f"{model.name} has {len(model.columns)} species, but {len(reading.roles)} were "
                f"read: {', '.join(map(repr, counted))}. The models and the counts need the same "
                "number, or the model file must say under `observe` what each column measures."
            )
    known_as = [names_of_column(role, reading.names[role]) for role in reading.roles]
    return reading, [with_columns_by_name(model, known_as) for model in models]


def with_units(titles: Sequence[str], reading: Reading, units: Mapping[str, str]) -> list[str]:
    """The titles of the time and the species, with the units that the user gave. Each may be named
    by its role or by its column."""
    roles, names = ["time", *reading.roles], [split_title(title)[0] for title in titles]
    places = {x: i for known_as in (names, titles, roles) for i, x in enumerate(known_as)}
    if len(titles) == 3:
        places = dict(zip(["time", *ROLES], range(3), strict=True)) | places
    named = list(titles)
    for name, unit in units.items():
        if name not in places:
            valid = [x for x in places if not x.startswith("species ")]
            raise ValueError(f"units names {name!r}, which is not read. {suggest(name, valid)}")
        if name == "time" and reading.origin is not None:
            raise ValueError("The times are dates, so their unit is days. Leave time out of units.")
        named[places[name]] = f"{names[places[name]]} ({unit})"
    return named
