"""Every response fitted to the trials, and the same contest on trials simulated from each."""

from collections.abc import Mapping
from dataclasses import replace

import numpy as np
import pandas as pd

from predprey.analysis.ranking import CLEARLY_WORSE
from predprey.analysis.trials.question import TrialQuestion
from predprey.fitting.trials.descent import ROUGH, descend
from predprey.fitting.trials.scatter import NO_SCATTER, forms_for
from predprey.inference import Mapper
from predprey.inference.trials.fitted import FittedResponse
from predprey.models.special_cases import finite_values

Fits = Mapping[str, FittedResponse]
# In the log-likelihood. A test for scatter would miss much that matters to an interval, so any that
# the best fit shows is kept.
ANY_GAIN = 0.01
HOPELESS = 3 * CLEARLY_WORSE  # in AICc behind the best: too far for simulations to matter


def _polished(question: TrialQuestion, fits: Fits, each: Mapper) -> dict[str, FittedResponse]:
    """A wider response fits at least as well as those inside it."""

    def improved(name: str) -> FittedResponse:
        inside = ((fits[narrow], x) for (wide, narrow), x in question.links.items() if wide == name)
        hints = [fitted.parameters | finite_values(values) for fitted, values in inside]
        return fits[name].improved(hints) if hints else fits[name]

    return dict(zip(fits, each(improved, [*fits], "Polishing"), strict=True))


def _with_scatter(fitted: FittedResponse, form: str) -> FittedResponse:
    task = replace(fitted.task, scatter=form)
    return FittedResponse.near(task, np.array([task.point(fitted.parameters), task.point({})]))


def fit_responses(question: TrialQuestion, each: Mapper) -> dict[str, FittedResponse]:
    """The best fit of each response. All have one form of scatter: the one that suits the best
    response best."""

    def search(name: str) -> FittedResponse:
        task = question.task(question.all_models[name], NO_SCATTER)
        return FittedResponse.search(task, question.rng("fit", name))

    names = [*question.all_models]
    plain = _polished(question, dict(zip(names, each(search, names, "Fitting"), strict=True)), each)
    best = min(plain.values(), key=lambda x: x.aicc if x.is_ok else np.inf)
    if question.options.scatter == NO_SCATTER or not best.is_ok:
        return plain
    forms = forms_for(best.task.law)
    tried = each(lambda form: _with_scatter(best, form), forms, "Weighing the scatter")
    if (chosen := min(tried, key=lambda x: x.objective)).objective > best.objective - ANY_GAIN:
        return plain
    fits = each(lambda x: _with_scatter(x, chosen.task.scatter), [*plain.values()], "Fitting")
    return _polished(question, dict(zip(names, fits, strict=True)), each)


def simulate_contests(question: TrialQuestion, fits: Fits, each: Mapper) -> pd.DataFrame:
    """The `aicc` of each `model` in each `simulation` from each `true_model`. Of the responses that
    are far behind, only the runner-up takes part."""
    ranked = sorted(fits, key=lambda name: fits[name].aicc)
    names = [x for x in fits if x in ranked[:2] or fits[x].aicc < fits[ranked[0]].aicc + HOPELESS]
    if not (count := question.options.simulations) or len(names) < 2:
        return pd.DataFrame(columns=["true_model", "simulation", "model", "aicc"])
    counts = {x: fits[x].simulated(count, question.rng("simulation", x)) for x in names}

    def refitted(pair: tuple[str, str]) -> pd.DataFrame:
        fitted, eaten = fits[pair[1]], counts[pair[0]]
        start = fitted.task.off_the_flats(fitted.point[None])
        objectives = descend(fitted.task, start, eaten, precision=ROUGH).objectives
        scores = fitted.aicc_of(np.where(np.isfinite(objectives), objectives, np.nan))
        return pd.DataFrame(
            {"true_model": pair[0], "simulation": range(count), "model": pair[1], "aicc": scores}
        )

    pairs = [(true, name) for true in names for name in names]
    return pd.concat(each(refitted, pairs, "Calibrating"), ignore_index=True)
