"""The fits that are reported. Every estimate, curve, forecast and draw of a series is made from
these, so this is the one place that chooses them."""

from dataclasses import dataclass
from functools import cached_property
from itertools import compress

from predprey.analysis.ranking import Interference
from predprey.analysis.series.checks import Resemblance
from predprey.analysis.series.question import FILTER, SeriesQuestion
from predprey.analysis.series.robust import Robust
from predprey.analysis.series.structures import Structures
from predprey.analysis.series.treatments import Treatment, treatments_of
from predprey.analysis.units import Units
from predprey.inference.drawn import Drawn
from predprey.inference.fitted import Fitted
from predprey.inference.posterior import Posterior
from predprey.inference.refit import Estimates
from predprey.inference.tested_interval import TestedInterval
from predprey.models.mechanism import NONE
from predprey.models.model import Model

KEPT_DRAWS = 200


@dataclass(frozen=True)
class ReportedFit:
    """One model's fit with its posterior, and all that follows from those."""

    question: SeriesQuestion  # that it answers, which has any mechanism in its models
    name: str  # of the model
    fitted: Fitted
    posterior: Posterior
    mechanism: str = NONE
    fails_checks: bool = False
    interference: Interference | None = None  # by this fit alone, if the model has an m
    across_mechanisms: Interference | None = None  # the verdict's, if mechanisms were tried

    @property
    def model(self) -> Model:
        """The model as it is written, with one name for a parameter that differs by run."""
        return self.question.all_models[self.name]

    @cached_property
    def units(self) -> Units:
        """The units of its parameters, from the titles of the file's columns."""
        return Units.of_case(self.model, self.question.case)

    @cached_property
    def fixed(self) -> dict[str, float]:
        """The values that the model's file fixes, or that equal bounds do."""
        task = self.fitted.task
        held = compress(task.names, task.in_use & ~task.is_free)
        return {**task.model.fixed, **{name: self.fitted.parameters[name] for name in held}}

    @cached_property
    def drawn(self) -> Drawn:
        """The best fit and many draws, which give an interval to anything derived from them."""
        chains = [self.posterior.chains, *self.posterior.distant]
        level, rng = self.question.options.level, self.question.rng("derived", self.name)
        return Drawn.of(chains, self.posterior.allowed, level, rng)

    @cached_property
    def treatments(self) -> list[Treatment]:
        """The fit under the conditions of each treatment."""
        return treatments_of(self.fitted, self.drawn, self.question.case.runs)

    @cached_property
    def draws(self) -> list[Estimates]:
        """A few draws from the posterior, for forecasts and plans."""
        return [*self.posterior.chains.drawn(KEPT_DRAWS, self.question.rng("draws"))]


@dataclass(frozen=True)
class Reported:
    """The fits of the listed models, and of a wider one where that is needed."""

    fits: dict[str, ReportedFit]  # by model; one that the filter could not fit is missing
    featured: str  # the model whose figures and estimates come first
    mechanism: str  # with which they were all fitted
    tested: TestedInterval | None  # the profile of m that goes with them


def choose_reported(structures: Structures, robust: Robust, resemblance: Resemblance) -> Reported:
    """The plain fits, of which the winner is featured unless a wider model is needed."""
    structure = structures.plain
    contest, interference = structure.contest, robust.by_structure[structure.name]

    def reported(name: str) -> ReportedFit:
        fitted = contest.filtered[name]
        has_exponent = interference is not None and interference.model == name
        return ReportedFit(
            contest.question,
            name,
            fitted,
            contest.posteriors[name].around(fitted),
            structure.name,
            resemblance.fails(name),
            interference if has_exponent else None,
            robust.interference if has_exponent and structures.tried else None,
        )

    fits = {name: reported(name) for name in contest.filtered if name in contest.posteriors}
    wider = (name for name in contest.shown_models if name not in contest.question.listed)
    featured = next(wider, contest.ranking.winner or contest.best_listed(FILTER))
    return Reported(fits, featured, structure.name, structure.tests.interval)
