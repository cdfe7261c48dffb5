"""A known series in a further layout, or with a trap. Each gives the table and the flags it
needs."""

import numpy as np
import pandas as pd
from dressed import BY_NAME, BY_ROLE

ROLES = ["prey", "predator"]


def _names(rng):
    return dict(zip(ROLES, rng.choice([BY_ROLE[0], *BY_NAME]), strict=True))


def _plain(series, rng):
    return series.rename(columns={"series": "jar", "time": "day", **_names(rng)})


def _long(series, rng):
    table = _plain(series, rng)
    return table.melt(["jar", "day"], var_name="species", value_name="count")


def times_across(series, rng):
    form = rng.choice(["{:g}", "Day {:g}", "X{:g}", "t{:g}"])
    table = _long(series, rng).set_index(["jar", "species", "day"])["count"]
    rows = table.index.droplevel("day").unique()
    return table.unstack().loc[rows].rename(columns=form.format).reset_index(), {}


def lettered(series, rng):
    names, table = _names(rng), series.pivot(index="time", columns="series")
    form = rng.choice(["{} {}", "{}_{}"]) if series["series"].any() else "{}"
    runs = series["series"].unique()
    own = {form.format(names[x], "ABCD"[run]): table[x, run] for run in runs for x in ROLES}
    return pd.DataFrame(own).reset_index(), {}


def with_totals(series, rng):
    table = times_across(series, rng)[0]
    table = table.assign(Mean=table.iloc[:, 2:].mean(axis=1), Notes="counted twice")
    return table.assign(species=table["species"].mask(table["species"].duplicated())), {}


def run_first(series, rng):
    table, form = lettered(series, rng)[0], rng.choice([r"Tank \2 \1", r"\2_\1"])
    names = table.columns.str.replace(r"(.*)[ _]([A-D])$", form, regex=True)
    return table.set_axis(names, axis=1), {}


def column_per_run(series, rng):
    table = _long(series, rng).pivot(index=["day", "species"], columns="jar", values="count")
    return table.add_prefix("Jar ").reset_index(), {}


def transposed(series, rng):
    table = lettered(series, rng)[0].set_index("time").T
    return table.rename_axis(rng.choice(["time", "Day", "species"])).reset_index(), {}


def prefixed(series, rng):
    form = rng.choice(["t{:g}", "D{:g}", "week {:g}", "{:g} h"])
    table = rng.choice([_plain, _long])(series, rng)
    table["day"] = table["day"].map(form.format)
    return table.rename(columns={"day": rng.choice(["timepoint", "time", "visit"])}), {}


def date_in_parts(series, rng):
    series["time"] = 14 * (series["time"] - series["time"].min())
    dates = pd.Timestamp("2021-11-20") + pd.to_timedelta(series["time"], "D")
    month = rng.choice([dates.dt.month.astype(str), dates.dt.strftime("%b")])
    return _plain(series, rng).assign(year=dates.dt.year, month=month, day=dates.dt.day), {}


def elapsed(series, rng):
    hours = (24 * series["time"]).astype(int).map("{}:00:00".format)
    return _plain(series, rng).drop(columns="day").assign(time=hours), {}


def stages(series, rng):
    young = (series["prey"] * rng.uniform(0.3, 0.7, len(series))).round()
    table = series.assign(young=young, adults=series["prey"] - young).drop(columns="prey")
    return table, {"prey": "young+adults"}


def blank(series, rng):
    series.loc[3, "predator"] = 0
    return series.replace({"predator": {0: -0.4}}), {"detection_limit": 1}


def observers(series, rng):
    name = rng.choice(["observer", "Counted by", "staff"])
    return _plain(series, rng).assign(**{name: rng.choice(["AB", "CD"], len(series))}), {}


def treatment(series, rng):
    table = _long(series, rng).rename(columns={"species": "microbe"})
    return table.assign(type=np.where(table["jar"] % 2, "Fed", "Starved")), {}


def yes_or_no(series, rng):
    return _plain(series, rng).assign(fed=rng.choice(["no", "yes"], len(series))), {}


def unnamed_runs(series, rng):
    return rng.choice([_plain, _long])(series, rng).drop(columns="jar"), {}


def means_among_runs(series, rng):
    means = series.groupby("time", as_index=False).mean().assign(series="Mean")
    return _plain(pd.concat([series, means]), rng), {}


def excerpt(series, rng):
    table = _plain(series, rng)
    return table.assign(notes=table.iloc[:, 3].where(table.index > 3)), {}


LAYOUTS = [times_across, lettered, transposed, prefixed, date_in_parts, elapsed, stages, blank]
LAYOUTS += [with_totals, run_first, column_per_run]
TRAPS = [observers, treatment, yes_or_no, unnamed_runs, means_among_runs, excerpt]
