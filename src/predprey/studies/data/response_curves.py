"""The tables of a fit's functional response and of its phase plane."""

from collections.abc import Iterator, Sequence

import contourpy
import numpy as np
import pandas as pd

from predprey.analysis.derived import equilibria_of
from predprey.analysis.treatments import Treatment
from predprey.analysis.units import Units
from predprey.models.model import without_delays
from predprey.series.series import Case

RESPONSE_COLUMNS = [
    *("model", "run", "predator", "prey", "eaten", "low", "high", "level", "is_covered"),
    *("x_name", "y_name", "title"),
]
PHASE_COLUMNS = ["model", "run", "line", "piece", "draw", "prey", "predator", "x_name", "y_name"]
COUNTS, PATH, EQUILIBRIUM = "counts", "fitted path", "equilibrium"
ISOCLINES = "prey isocline", "predator isocline"
PREDATOR_QUANTILES = 0.1, 0.5, 0.9
RESPONSE_POINTS, GRID_POINTS = 60, 90
PATH_POINTS, MOST_PATH_POINTS = 6, 2100  # for each row, and in a run
ISOCLINE_DRAWS = 15
MARGIN = 0.15  # of the counts' range in logs, by which the isoclines pass it


def _species_title(treatment: Treatment, case: Case, species: int) -> str:
    """Its column's, if that counts nothing else."""
    model = treatment.model
    own = (i for i, x in enumerate(model.columns) if x.formula == model.species_symbols[species])
    return next((case.names[1 + i] for i in own), model.species[species])


def _responses(treatment: Treatment, case: Case) -> Iterator[pd.DataFrame]:
    """A curve `is_covered` among the prey that were seen with the nearest third of the predator's
    abundances."""
    if not (response := treatment.response):
        return
    model, seen = treatment.model, treatment.abundances
    prey, predator = (model.species[i] for i in (response.prey, response.predator))
    grid = np.geomspace(seen[prey].min(), seen[prey].max(), RESPONSE_POINTS)
    grid = (grid + np.linspace(grid[0], grid[-1], RESPONSE_POINTS)) / 2
    depends = response.formula.has(model.species_symbols[response.predator])
    levels = seen[predator].quantile(PREDATOR_QUANTILES) if depends else [np.nan]
    groups = np.array_split(seen.sort_values(predator)[prey].to_numpy(), len(levels))
    unit = Units.of_case(model, case).of_intake(response.prey, response.predator)
    for level, near in zip(levels, groups, strict=True):
        rounded = float(f"{level:.2g}")
        eaten = treatment.evaluated(response.formula, {prey: grid, predator: np.array(rounded)})
        band = treatment.drawn.band(eaten)
        rows = pd.DataFrame({"prey": grid, "eaten": band.estimate, "low": band.low})
        yield rows.assign(
            high=band.high,
            predator=rounded,
            level=treatment.drawn.level,
            is_covered=rows["prey"].between(near.min() * (1 - 1e-9), near.max() * (1 + 1e-9)),
            x_name=_species_title(treatment, case, response.prey),
            y_name=unit,
            title=_species_title(treatment, case, response.predator),
        )


def _line(name: str, points: np.ndarray, piece: int = 0, draw: int = 0) -> pd.DataFrame:
    rows = pd.DataFrame(points, columns=["prey", "predator"]).dropna()
    return rows.assign(line=name, piece=piece, draw=draw)


def _isoclines(treatment: Treatment, shown: np.ndarray) -> Iterator[pd.DataFrame]:
    """Of the best fit, which is draw 0, and of a few draws."""
    model, low, high = treatment.model, *np.log([np.nanmin(shown, 0), np.nanmax(shown, 0)])
    axes = np.linspace(low - MARGIN * (high - low), high + MARGIN * (high - low), GRID_POINTS).T
    state = dict(zip(model.species, np.exp(np.meshgrid(*axes)), strict=True))
    for name, rate in zip(ISOCLINES, model.per_capita_rates, strict=True):
        rates = treatment.evaluated(without_delays(rate), state, slice(1 + ISOCLINE_DRAWS))
        for draw, own in enumerate(rates):
            lines = contourpy.contour_generator(axes[0], axes[1], own, line_type="Separate").lines(
                0.0
            )
            for piece, logs in enumerate(lines):
                yield _line(name, np.exp(np.asarray(logs)), piece, draw)


def _phase_plane(treatment: Treatment) -> Iterator[pd.DataFrame]:
    """Of the first and the last column. Isoclines need two species that are counted as they are,
    and an equilibrium."""
    fitted, model, shown = treatment.fitted, treatment.model, []
    if len(model.columns) < 2 or fitted.task.series.is_never_counted[[0, -1]].any():
        return
    for piece, index in enumerate(treatment.runs):
        run = fitted.task.series.runs[index]
        points = min(PATH_POINTS * len(run.times), MOST_PATH_POINTS)
        times = np.union1d(run.times, np.linspace(run.times[0], run.times[-1], points))
        shown.append(run.abundances[:, [0, -1]])
        yield _line(COUNTS, shown[-1], piece)
        yield _line(PATH, np.exp(fitted.curve(index, times).logs[:, [0, -1]]), piece)
    if len(model.species) == 2 and not model.observe and (found := equilibria_of(treatment)):
        yield _line(EQUILIBRIUM, found.abundances[:1])
        yield from _isoclines(treatment, np.vstack(shown))


def response_table(treatments: Sequence[Treatment], case: Case) -> pd.DataFrame:
    parts = [
        rows.assign(model=own.model.name, run=own.label)
        for own in treatments
        for rows in _responses(own, case)
    ]
    return pd.concat(parts or [pd.DataFrame()]).reindex(columns=RESPONSE_COLUMNS)


def phase_table(treatments: Sequence[Treatment], case: Case) -> pd.DataFrame:
    names = {"x_name": case.names[1], "y_name": case.names[-1]}
    parts = [
        rows.assign(model=own.model.name, run=own.label, **names)
        for own in treatments
        for rows in _phase_plane(own)
    ]
    return pd.concat(parts or [pd.DataFrame()]).reindex(columns=PHASE_COLUMNS)
