"""Draws from the posteriors, with the abundances at the start, for users and for plans."""

import contextlib
from collections.abc import Iterator, Sequence

import numpy as np
import pandas as pd

from predprey.analysis.result.series_rows import LEAST_WEIGHT
from predprey.analysis.series.reported import ReportedFit
from predprey.analysis.series.structures import Structures
from predprey.inference.fitted import Fitted
from predprey.inference.posterior import Chains
from predprey.inference.refit import Estimates
from predprey.models.failures import NoSolution

OPEN_DRAWS = 240  # of all mechanisms together, of which a plan takes those that last
FEWEST_OPEN_DRAWS = 20


def _starts(fitted: Fitted) -> dict[str, float]:
    """Those of the first run that has every species, as the smoother has them."""
    run = fitted.task.series.experiment.is_present.all(axis=1).argmax()
    names = fitted.task.model.initial_names
    return dict(zip(names, np.exp(fitted.states[run].starts), strict=True))


def _with_starts(draws: Sequence[Estimates], fitted: Fitted) -> pd.DataFrame:
    table = pd.DataFrame(draws)
    return table.assign(**{name: table.get(name, x) for name, x in _starts(fitted).items()})


def draw_table(fit: ReportedFit) -> pd.DataFrame:
    """A row for each draw. A start that was not fitted is the best fit's. The parameters of a
    mechanism are empty in the draws that lack it."""
    tables = []
    for part in fit.parts:
        places = [number for number, draw in enumerate(fit.draws) if draw.part is part]
        table = _with_starts([fit.draws[number].values for number in places], part.fitted)
        tables.append(table.set_axis(places).assign(model=fit.name, mechanism=part.name))
    return pd.concat(tables).sort_index()


def _truths(chains: Chains, count: int, rng: np.random.Generator) -> pd.DataFrame:
    """Where a count is no species by itself, the start depends on the draw."""
    fitted, draws = chains.fitted, chains.drawn(count, rng)
    if not fitted.task.model.observe:
        return _with_starts(draws, fitted)
    return pd.DataFrame([draw | _starts(fitted.at(draw)) for draw in draws])


def open_truths(structures: Structures) -> Iterator[pd.DataFrame]:
    """Draws of the wider model, alone and with each mechanism that has some weight."""
    bridge = structures.plain.contest.question.bridge
    if not (bridge and structures.plain.tests.interval):
        return
    for structure, weight in structures.weights(bridge.model.name).items():
        if weight >= LEAST_WEIGHT and (tested := structure.tests.interval):
            chains, rng = tested.alternative.chains, structure.contest.question.rng("truths")
            count = max(round(weight * OPEN_DRAWS), FEWEST_OPEN_DRAWS)
            with contextlib.suppress(NoSolution):  # too stiff to smooth, so no truth to plan for
                truths = _truths(chains, count, rng)
                yield truths.assign(model=bridge.model.name, mechanism=structure.name)
