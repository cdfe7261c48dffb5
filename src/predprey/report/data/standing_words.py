"""The opening sentences for each standing: what the data show, how surely, and what to do next."""

import math
from collections.abc import Callable

from predprey.analysis.result import SeriesResult
from predprey.analysis.result.outcomes import Misfit, Standing
from predprey.analysis.result.verdicts import SeriesVerdict
from predprey.inference.calibration import LEAST_LEAD
from predprey.report.analysed.estimate_words import has_own_advice
from predprey.report.analysed.phrases import WITHOUT_QUICK, exponent_in_words, named, p_in_words
from predprey.report.data.check_words import failures
from predprey.report.data.experiment_words import for_differing_runs
from predprey.report.data.mechanism_words import with_strength
from predprey.report.page import listed, number
from predprey.report.style import Titles

NEARLY_THERE = 0.05  # between an exponent and a rival's own: no ecologist would tell them apart


def _more_data(verdict: SeriesVerdict) -> str:
    if verdict.is_field:
        return (
            "A longer record would help, and so would rates measured in the field, such as the "
            "kills for each predator: give those with --priors."
        )
    return (
        "Count more often, for longer or, in an experiment, in more cultures: “predprey plan”, "
        "given the folder of these results, works out which."
    )


def _after_misfit(verdict: SeriesVerdict) -> str:
    if not verdict.interaction_lead < 0:
        return (
            "Look in the figures for what they miss, such as a delay, a season, a harvest "
            "(--removal) or a third species, and try other models."
        )
    if verdict.is_field:
        return "The counts may be mere scatter, or follow something else, such as the weather."
    return "The counts may be mere scatter. Count more precisely, or start far from equilibrium."


def _how_often_wrong(verdict: SeriesVerdict) -> str:
    if not verdict.simulations:
        return f"Its lead is only {verdict.lead:.1f} in AICc."
    if math.isnan(verdict.p_value):
        return "How often such a verdict is wrong is unknown, since most simulations failed."
    return (
        "In simulations of data like yours, a verdict this clear was wrong in about "
        f"{number(verdict.wrong_share, '%')} of cases."
    )


class _Opening:
    """Each public method gives the sentences of one standing. An empty one is left out."""

    def __init__(self, result: SeriesResult, titles: Titles) -> None:
        self._result, self._verdict, self._titles = result, result.verdict, titles

    def _model(self, name: str) -> str:
        return named([name], self._titles)

    @property
    def _best(self) -> str:
        return self._model(self._verdict.winner)

    @property
    def _rival(self) -> str:
        return self._model(self._verdict.runner_up)

    @property
    def _rule_out(self) -> str:
        """Such as "rule out the Ratio-dependent model", or nothing."""
        rejected = self._result.rejected
        return f"rule out {named(rejected, self._titles)}" if rejected else ""

    def _use(self, name: str) -> str:
        return f"Use the estimates of {self._model(name)}." if self._verdict.quotable else ""

    @property
    def _in_wider_model(self) -> str:
        """m with its interval, unless the winner has nothing to do with it."""
        verdict, interference = self._verdict, self._verdict.interference
        wider = verdict.interference_model
        cases = self._result.cases_inside(wider)
        if not interference or verdict.winner not in {wider, *(case.model for case in cases)}:
            return ""
        sentence = f"In {self._model(wider)}, {exponent_in_words(interference)}"
        if cases:
            sentence += f", where {listed(f'{x.where} is {self._titles[x.model]}' for x in cases)}"
        limits = verdict.tested_low, verdict.tested_high
        near = [
            case.model
            for case in cases
            if case.rejected and any(abs(case.place - limit) < NEARLY_THERE for limit in limits)
        ]
        if near:
            return f"{sentence}. So a model very like {named(near, self._titles)} is not ruled out."
        return f"{sentence}."

    def no_fit(self) -> list[str]:
        return ["There is no verdict, because a fit failed.", "The table of fits gives the reason."]

    def runs_differ(self) -> list[str]:
        return for_differing_runs(self._result)

    def misfit(self) -> list[str]:
        verdict, how = self._verdict, failures(self._result)
        if not verdict.runner_up:
            reason = verdict.misfit if verdict.misfit is Misfit.NO_INTERACTION else how
            return [
                f"The {self._titles[verdict.winner]} model does not fit these data: "
                f"{reason or verdict.misfit}.",
                "So do not trust its estimates.",
                _after_misfit(verdict),
            ]
        return [
            f"No model describes these data: {verdict.misfit}.",
            f"For the best one, {how}." if how and verdict.misfit is Misfit.OTHER_CYCLES else "",
            "So trust neither the models' ranking nor their estimates.",
            _after_misfit(verdict),
        ]

    def no_interaction(self) -> list[str]:
        return [
            "Your data do not settle it: they show no clear interaction.",
            "Species that ignore each other fit about as well, so no model is ruled out.",
            _more_data(self._verdict),
        ]

    def small_counts(self) -> list[str]:
        lead, exact = self._verdict.lead, self._verdict.particle_lead
        change = "does not bear out the test against the wider model"
        if lead >= LEAST_LEAD and exact < lead:
            change = f"leaves a lead of about {exact:.1f} in AICc, not {lead:.1f}"
        return [
            "Your data do not settle it: the counts are too small for the fitted likelihoods.",
            f"A particle filter, which is exact, {change}.",
            "Count larger samples.",
        ]

    def ruled_out(self) -> list[str]:
        result, verdict = self._result, self._verdict
        wider = next(
            x.wider_model for x in result.special_cases if x.model == verdict.winner and x.rejected
        )
        opening = "Neither: your" if verdict.runner_up in result.rejected else "Your"
        has_estimates = all(case.rejected for case in result.cases_inside(wider))
        return [
            f"{opening} data {self._rule_out}.",
            self._in_wider_model or f"The {self._titles[wider]} model fits clearly better.",
            self._use(wider) if has_estimates else f"Add {wider} to --models, for its estimates.",
        ]

    def fails_checks(self) -> list[str]:
        fault = "fits best, but fails" if self._verdict.runner_up else "fails"
        title, how = self._titles[self._verdict.winner], failures(self._result)
        return [
            f"The {title} model {fault} its checks: {how}.",
            "So do not quote its estimates.",
            self._in_wider_model,
        ]

    def with_measured_mechanism(self) -> list[str]:
        measured = self._result.deciding_mechanism
        assert measured
        finding = self._rule_out or "rule out no model"
        first = f"With {with_strength(measured)}, as you gave it, your data {finding}."
        return [first, self._in_wider_model]

    def lacks_mechanism(self) -> list[str]:
        findings = filter(None, [self._rule_out, "show that the models lack something"])
        return [f"Your data {', and '.join(findings)}.", self._in_wider_model]

    def hangs_on_mechanism(self) -> list[str]:
        verdict, hangs = self._verdict, "hangs on what the models leave out"
        how = "best" if verdict.featured == verdict.winner else "clearly better than those listed"
        first = (
            f"Your data do not settle it: {self._model(verdict.featured)} fits {how}, but that "
            f"{hangs}."
        )
        if self._rule_out:
            first = f"Your data favour {self._best}, and {self._rule_out}, but how surely {hangs}."
        return [first, self._in_wider_model]

    def simpler_case_stands(self) -> list[str]:
        kept = next(x for x in self._result.cases_inside(self._verdict.winner) if not x.rejected)
        first = (
            f"Your data do not settle it: {self._best} fits best, but {self._model(kept.model)}, "
            f"which is its case {kept.where}, is not ruled out ({p_in_words(kept.p_value)})."
        )
        return [first, self._in_wider_model, _more_data(self._verdict)]

    def one_model(self) -> list[str]:
        is_plain = self._verdict.quotable and not has_own_advice(self._result.featured_parameters)
        return [
            f"The {self._titles[self._verdict.winner]} model passes the checks of fit.",
            "That does not show that it is right: “predprey compare” sets it against rivals.",
            "Quote its estimates with their intervals." if is_plain else "",
        ]

    def special_case(self) -> list[str]:
        cases = self._result.cases_inside(self._verdict.runner_up)
        where = next((case.where for case in cases if case.model == self._verdict.winner), "")
        inside = f", of which it is the case {where}" if where else ""
        findings = filter(None, [f"show no need for more than {self._best}", self._rule_out])
        return [
            f"Your data {', and '.join(findings)}.",
            self._in_wider_model or f"They cannot exclude {self._rival}{inside}.",
            "That does not confirm the simpler model: if the wider one's intervals allow more than "
            "you can accept, you need more data.",
        ]

    def between(self) -> list[str]:
        first = (
            f"Your data favour {self._best}, and {self._rule_out}, but the truth may well lie "
            "between them."
        )
        return [first, self._in_wider_model, _more_data(self._verdict)]

    def confident(self) -> list[str]:
        return [
            f"Your data support {self._best} over {self._rival}, with 95% confidence.",
            self._in_wider_model or _how_often_wrong(self._verdict),
            self._use(self._verdict.winner),
        ]

    def best_fit(self) -> list[str]:
        verdict = self._verdict
        not_measured = f"How often such a verdict is wrong was not measured: {WITHOUT_QUICK}"
        return [
            f"The best fit is {self._best}, ahead of {self._rival} by {verdict.lead:.1f} in AICc.",
            self._in_wider_model,
            "" if verdict.provisional else not_measured,
        ]

    def favoured(self) -> list[str]:
        first = f"Your data favour {self._best} over {self._rival}, but not with 95% confidence."
        return [first, _how_often_wrong(self._verdict), _more_data(self._verdict)]

    def not_settled(self) -> list[str]:
        return [
            f"Your data do not settle it: {self._best} fits best, but {self._rival} is not ruled "
            "out.",
            self._in_wider_model or _how_often_wrong(self._verdict),
            _more_data(self._verdict),
        ]


_SENTENCES: dict[Standing, Callable[[_Opening], list[str]]] = {
    Standing.NO_FIT: _Opening.no_fit,
    Standing.RUNS_DIFFER: _Opening.runs_differ,
    Standing.MISFIT: _Opening.misfit,
    Standing.NO_INTERACTION: _Opening.no_interaction,
    Standing.SMALL_COUNTS: _Opening.small_counts,
    Standing.RULED_OUT: _Opening.ruled_out,
    Standing.FAILS_CHECKS: _Opening.fails_checks,
    Standing.WITH_MEASURED_MECHANISM: _Opening.with_measured_mechanism,
    Standing.LACKS_MECHANISM: _Opening.lacks_mechanism,
    Standing.HANGS_ON_MECHANISM: _Opening.hangs_on_mechanism,
    Standing.SIMPLER_CASE_STANDS: _Opening.simpler_case_stands,
    Standing.ONE_MODEL: _Opening.one_model,
    Standing.SPECIAL_CASE: _Opening.special_case,
    Standing.BETWEEN: _Opening.between,
    Standing.CONFIDENT: _Opening.confident,
    Standing.BEST_FIT: _Opening.best_fit,
    Standing.FAVOURED: _Opening.favoured,
    Standing.NOT_SETTLED: _Opening.not_settled,
}


def opening_sentences(result: SeriesResult, titles: Titles) -> list[str]:
    """The sentences of the verdict's standing. The first says what the data show."""
    return [*filter(None, _SENTENCES[result.verdict.standing](_Opening(result, titles)))]
