"""The tables of a fit's functional response and of its phase plane."""

from collections.abc import Iterator, Mapping, Sequence

import contourpy
import numpy as np
import pandas as pd

from predprey.analysis.result.outcomes import Standing
from predprey.analysis.result.series_rows import COUNTS, EQUILIBRIUM, ISOCLINES, PATH
from predprey.analysis.result.table import stacked
from predprey.analysis.series.derived import equilibria_of
from predprey.analysis.series.judgement import SeriesJudgement
from predprey.analysis.series.reported import ReportedFit
from predprey.analysis.series.tables.curves import weighted_curve
from predprey.analysis.series.treatments import Treatment, treatments_of
from predprey.analysis.units import Units
from predprey.inference.drawn import Drawn
from predprey.inference.weighting import in_proportion, weighted_median
from predprey.models.model import without_delays
from predprey.series.series import Case, Series

PREDATOR_QUANTILES = 0.1, 0.5, 0.9
RESPONSE_POINTS, GRID_POINTS = 60, 90
PATH_POINTS, MOST_PATH_POINTS = 6, 2100  # for each row, and in a run
ISOCLINE_DRAWS = 15
MARGIN = 0.15  # of the counts' range in logs, by which the isoclines pass it


def _species_title(treatment: Treatment, case: Case, species: int) -> str:
    """Its column's, if that counts nothing else."""
    model = treatment.model
    columns = (
        i for i, x in enumerate(model.columns) if x.formula == model.species_symbols[species]
    )
    return next((case.names[1 + i] for i in columns), model.species[species])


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
        eaten = treatment.eaten({prey: grid, predator: np.array(rounded)})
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
    """Of the best fit, which is draw 0, and of a few draws. Of several fits, the first is where the
    weighted median of their growth rates is zero."""
    model, low, high = treatment.model, *np.log([np.nanmin(shown, 0), np.nanmax(shown, 0)])
    axes = np.linspace(low - MARGIN * (high - low), high + MARGIN * (high - low), GRID_POINTS).T
    state = dict(zip(model.species, np.exp(np.meshgrid(*axes)), strict=True))
    variants = [x for x in treatment.variants if len(x.model.species) == len(model.species)]
    if not variants:
        return
    weights = np.concatenate([variant.drawn.weights for variant in variants])
    counts = np.bincount(in_proportion(weights, ISOCLINE_DRAWS), minlength=len(variants))
    for species, name in enumerate(ISOCLINES):
        rates = [
            x.evaluated(without_delays(x.model.per_capita_rates[species]), state, slice(1 + count))
            for x, count in zip(variants, counts, strict=True)
        ]
        best = weighted_median(np.array([of_variant[0] for of_variant in rates]), weights)
        for draw, on_grid in enumerate(
            [best, *(x for of_variant in rates for x in of_variant[1:])]
        ):
            lines = contourpy.contour_generator(
                axes[0], axes[1], on_grid, line_type="Separate"
            ).lines(0.0)
            for piece, logs in enumerate(lines):
                yield _line(name, np.exp(np.asarray(logs)), piece, draw)


def _counted_pairs(run: Series) -> np.ndarray:
    """The first and the last column. Where the two were counted at different times, each is
    interpolated between its own counts, in logs."""
    logs = pd.DataFrame(run.logs[:, [0, -1]], run.times)
    if logs.notna().all(axis=1).sum() < logs.notna().sum().min() / 2:
        logs = logs.dropna(how="all").interpolate("index", limit_area="inside")
    return np.exp(logs.to_numpy())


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
        shown.append(_counted_pairs(run))
        yield _line(COUNTS, shown[-1], piece)
        curve = weighted_curve(
            [x.fitted for x in treatment.variants], treatment.drawn.weights, index, times
        )
        yield _line(PATH, np.exp(curve.logs[:, [0, -1]]), piece)
    if len(model.species) == 2 and not model.observe and (found := equilibria_of(treatment)):
        yield _line(EQUILIBRIUM, treatment.drawn.estimate(found.abundances)[None])
        yield from _isoclines(treatment, np.vstack(shown))


def second_response(judgement: SeriesJudgement, fits: Mapping[str, ReportedFit]) -> list[Treatment]:
    """What is drawn beside the winner's response where the verdict is open, since that alone would
    look surer than it is. The wider model's has a band for the whole doubt. Without one, it is the
    rival's."""
    verdict, question = judgement.verdict, judgement.question
    is_clear = verdict.standing in (Standing.CONFIDENT, Standing.BEST_FIT)
    if is_clear or not verdict.runner_up or verdict.featured != verdict.winner:
        return []
    tested = judgement.structures.plain.tests.interval
    name = tested.best.task.model.name if tested else verdict.runner_up
    if name in fits:
        return [] if name == verdict.featured else fits[name].treatments
    if not tested:
        return []
    chains = tested.alternative.chains
    drawn = Drawn.of([chains], None, question.options.level, question.rng("derived", name))
    return treatments_of(question.all_models[name], [(chains.fitted, drawn)], question.case.runs)


def response_table(treatments: Sequence[Treatment], case: Case) -> pd.DataFrame:
    """What one predator eats among each number of prey, with its band, in each treatment."""
    return stacked(
        rows.assign(model=treatment.model.name, run=treatment.label)
        for treatment in treatments
        for rows in _responses(treatment, case)
    )


def phase_table(treatments: Sequence[Treatment], case: Case) -> pd.DataFrame:
    """The counts, the fitted path, the equilibrium and the isoclines of each treatment."""
    names = {"x_name": case.names[1], "y_name": case.names[-1]}
    return stacked(
        rows.assign(model=treatment.model.name, run=treatment.label, **names)
        for treatment in treatments
        for rows in _phase_plane(treatment)
    )
