"""Draws from the posteriors, with the abundances at the start, for users and for plans."""

import contextlib
from collections.abc import Iterator, Sequence

import numpy as np
import pandas as pd

from predprey.analysis.series.reported import ReportedFit
from predprey.analysis.series.structures import Structures
from predprey.inference.fitted import Fitted
from predprey.inference.posterior import Chains
from predprey.inference.refit import Estimates
from predprey.models.failures import NoSolution

OPEN_DRAWS = 80  # for each mechanism, of which a plan takes those that last


def _starts(fitted: Fitted) -> dict[str, float]:
    """Those of the first run that has every species, as the smoother has them."""
    run = fitted.task.series.experiment.is_present.all(axis=1).argmax()
    names = fitted.task.model.initial_names
    return dict(zip(names, np.exp(fitted.states[run].starts), strict=True))


def _with_starts(draws: Sequence[Estimates], fitted: Fitted) -> pd.DataFrame:
    table = pd.DataFrame(draws)
    return table.assign(**{name: table.get(name, x) for name, x in _starts(fitted).items()})


def draw_table(fit: ReportedFit) -> pd.DataFrame:
    """A row for each draw. A start that was not fitted is the best fit's."""
    return _with_starts(fit.draws, fit.fitted).assign(model=fit.name)


def _truths(chains: Chains, rng: np.random.Generator) -> pd.DataFrame:
    """Where a count is no species by itself, the start depends on the draw."""
    fitted, draws = chains.fitted, chains.drawn(OPEN_DRAWS, rng)
    if not fitted.task.model.observe:
        return _with_starts(draws, fitted)
    return pd.DataFrame([draw | _starts(fitted.at(draw)) for draw in draws])


def open_truths(structures: Structures) -> Iterator[pd.DataFrame]:
    """Draws of the wider model, alone and with each mechanism that the data allow."""
    for structure in structures.allowed:
        if tested := structure.tests.interval:
            chains, rng = tested.alternative.chains, structure.contest.question.rng("truths")
            with contextlib.suppress(NoSolution):  # too stiff to smooth, so no truth to plan for
                model = chains.fitted.task.model.name
                yield _truths(chains, rng).assign(model=model, mechanism=structure.name)
