"""The fits that are reported. Every estimate, curve, forecast and draw of a series is made from
these, so this is the one place that chooses them."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import compress
from typing import NamedTuple

import numpy as np

from predprey.analysis.ranking import Interference
from predprey.analysis.result.series_rows import LEAST_WEIGHT
from predprey.analysis.series.judgement import SeriesJudgement
from predprey.analysis.series.question import SeriesQuestion
from predprey.analysis.series.structures import Structure, Structures
from predprey.analysis.series.treatments import Treatment, treatments_of
from predprey.analysis.units import Units
from predprey.inference import Mapper
from predprey.inference.drawn import Drawn
from predprey.inference.fitted import Fitted
from predprey.inference.posterior import Chains, Posterior, chains_of, posterior_of
from predprey.inference.refit import Estimates
from predprey.inference.sampling.sampler import SHORT
from predprey.inference.weighted_posterior import Component, WeightedPosterior
from predprey.inference.weighting import in_proportion
from predprey.models.by_run import shared_name
from predprey.models.meanings import redefined_by
from predprey.models.mechanism import NONE, Mechanism
from predprey.models.model import Model

KEPT_DRAWS = 200
SLIGHT_WEIGHT = 0.1  # under it, a fit has so few of the draws that the shortest chains give them


@dataclass(frozen=True, eq=False)
class Part:
    """A model's fit with one mechanism or with none, and its weight in what is reported."""

    fitted: Fitted
    component: Component
    mechanism: Mechanism | None = None

    @property
    def name(self) -> str:
        """The mechanism's name, or `none`."""
        return self.mechanism.name if self.mechanism else NONE


class Draw(NamedTuple):
    """One draw from the posterior, with the fit that it is from."""

    part: Part
    values: Estimates


@dataclass(frozen=True)
class ReportedFit:
    """One model's fits with their posteriors, and all that follows from those."""

    question: SeriesQuestion
    name: str  # of the model
    parts: Sequence[Part]  # the heaviest first
    heaviest: Posterior  # of that one
    is_quotable: bool = True
    interference: Interference | None = None  # the verdict's, if this model has the m

    @classmethod
    def alone(
        cls, question: SeriesQuestion, name: str, fitted: Fitted, posterior: Posterior
    ) -> "ReportedFit":
        """A model as it is written, with all of the weight."""
        posterior = posterior.around(fitted)
        return cls(question, name, [Part(fitted, Component(posterior.chains, 1.0))], posterior)

    @property
    def fitted(self) -> Fitted:
        """The heaviest fit. Its residuals are the ones that are checked."""
        return self.parts[0].fitted

    @property
    def weights(self) -> np.ndarray:
        """Of the parts. They sum to 1."""
        return np.array([part.component.weight for part in self.parts])

    @cached_property
    def posterior(self) -> Posterior | WeightedPosterior:
        """The source of its intervals."""
        if len(self.parts) == 1:
            return self.heaviest
        return WeightedPosterior(self.heaviest, [part.component for part in self.parts])

    def parts_of(self, name: str) -> list[Part]:
        """The parts in which this unknown has the meaning that is reported."""
        if not isinstance(self.posterior, WeightedPosterior):
            return [*self.parts]
        group = self.posterior.group_of(name)
        return [part for part in self.parts if part.component in group]

    @cached_property
    def model(self) -> Model:
        """The model, with one name for a parameter that differs by run. It has the parameters of
        the heaviest fit's mechanism too."""
        model = self.fitted.task.model
        return model.split.shared if model.split else model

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
    def _drawn_of_parts(self) -> list[Drawn]:
        level, rng = self.question.options.level, self.question.rng("derived", self.name)
        heaviest, (first, *others) = self.heaviest, self.weights.tolist()
        drawn = [
            Drawn.of([heaviest.chains, *heaviest.distant], heaviest.allowed, level, rng, first)
        ]
        for part, weight in zip(self.parts[1:], others, strict=True):
            drawn.append(Drawn.of([part.component.chains], None, level, rng, weight))
        return drawn

    @cached_property
    def drawn(self) -> Drawn:
        """The best fits and many draws of the reported parameters. One that has another meaning in
        a part is NaN in its rows."""
        masked = []
        for part, drawn in zip(self.parts, self._drawn_of_parts, strict=True):
            others = [name for name in drawn.values if part not in self.parts_of(name)]
            masked.append(
                replace(drawn, values=drawn.values.assign(**dict.fromkeys(others, np.nan)))
            )
        return Drawn.pooled(masked)

    @cached_property
    def treatments(self) -> list[Treatment]:
        """The fits under the conditions of each treatment."""
        fits = [(part.fitted, x) for part, x in zip(self.parts, self._drawn_of_parts, strict=True)]
        return treatments_of(self.question.all_models[self.name], fits, self.question.case.runs)

    @cached_property
    def draws(self) -> list[Draw]:
        """A few draws from the posterior, for forecasts and for users."""
        rng, sources = self.question.rng("draws"), in_proportion(self.weights, KEPT_DRAWS).tolist()
        of_parts = [
            iter(part.component.chains.drawn(sources.count(index), rng))
            for index, part in enumerate(self.parts)
        ]
        return [Draw(self.parts[index], next(of_parts[index])) for index in sources]


def weighted_fit(structures: Structures, name: str, each: Mapper) -> ReportedFit:
    """A model's fits under all structures that have some weight, each with its posterior. The
    heaviest gets the profiles too."""
    question = structures.plain.contest.question
    weights = {
        x: weight for x, weight in structures.weights(name).items() if weight >= LEAST_WEIGHT
    }
    heaviest, total = next(iter(weights)), sum(weights.values())

    def sampled(structure: Structure) -> Posterior | Chains:
        contest, rng = structure.contest, question.rng("posterior", structure.name)
        fitted, is_full = contest.filtered[name], question.options.effort_level > 1
        if structure is heaviest:
            effort, is_one_of_many = question.options.effort_level, weights[structure] < total / 2
            return posterior_of(fitted, rng, effort, is_one_of_many)[1]
        if is_full and weights[structure] >= SLIGHT_WEIGHT:
            return chains_of(fitted, rng, SHORT)
        return structure.short_chains(name, rng)

    def part(structure: Structure, sample: Posterior | Chains) -> Part:
        chains = sample.chains if isinstance(sample, Posterior) else sample
        mechanism, names = structure.mechanism, chains.fitted.task.names
        changed = redefined_by(question.all_models[name], mechanism) if mechanism else frozenset()
        redefined = frozenset(x for x in names if shared_name(x) in changed)
        fitted = replace(structure.contest.filtered[name], fit=chains.fitted.fit)
        return Part(fitted, Component(chains, weights[structure] / total, redefined), mechanism)

    samples = [*each(sampled, [*weights], "Finding intervals")]
    return ReportedFit(question, name, [*map(part, weights, samples)], samples[0])


def reported_fits(judgement: SeriesJudgement, each: Mapper) -> dict[str, ReportedFit]:
    """By model. The featured one allows for the mechanisms. The others are as they are written, and
    beside it are not to be quoted. One that the filter could not fit is missing."""
    structures, contest = judgement.structures, judgement.contest
    fits = {}
    for name in (x for x in contest.shown_models if x in contest.filtered):
        if structures.tried and name == judgement.featured:
            fit, is_quotable = weighted_fit(structures, name, each), not judgement.featured_fails
        else:
            fitted, posterior = contest.filtered[name], contest.posteriors[name]
            fit = ReportedFit.alone(contest.question, name, fitted, posterior)
            is_quotable = not (structures.tried or judgement.resemblance.fails(name))
        interference = judgement.interference
        has_exponent = interference is not None and interference.model == name
        fits[name] = replace(
            fit,
            is_quotable=is_quotable and name not in judgement.rejected,
            interference=interference if has_exponent else None,
        )
    return fits
