"""The verdict for each standing: what the data show, how sure that is, and what to do next."""

import math
from collections.abc import Callable

from predprey.analysis.result import SeriesResult
from predprey.analysis.result.outcomes import Misfit, Standing
from predprey.analysis.result.verdicts import SeriesVerdict
from predprey.inference.calibration import LEAST_LEAD
from predprey.report.analysed.answer import Answer
from predprey.report.analysed.estimate_words import has_own_advice
from predprey.report.analysed.phrases import WITHOUT_QUICK, named, p_in_words
from predprey.report.data.check_words import failures
from predprey.report.data.experiment_words import for_differing_runs
from predprey.report.data.finding_words import (
    exponent_sentence,
    finding_sentence,
    is_about_interference,
)
from predprey.report.data.mechanism_words import what_to_measure
from predprey.report.page import number
from predprey.report.style import Titles

_AT_FIVE_PERCENT = "A model is ruled out by a test at the 5% level."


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


def _after_misfit(result: SeriesResult) -> str:
    verdict = result.verdict
    if any(row.is_measured for row in result.mechanisms):
        return "Run again without the range that you gave, to see whether that is the cause."
    if not verdict.interaction_lead < 0:
        has_tried = result.tried_mechanisms or verdict.assumed_mechanism
        missed = "two mechanisms at once" if has_tried else "a delay, a season"
        return (
            f"Look in the figures for what is missed, such as {missed}, a harvest (--removal) or a "
            "third species, and try other models."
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
    """Each public method gives the answer of one standing."""

    def __init__(self, result: SeriesResult, titles: Titles) -> None:
        self._result, self._verdict, self._titles = result, result.verdict, titles
        self._is_about_m = is_about_interference(result)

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

    def _shows(self, by_models: str) -> list[str]:
        """The finding in words where m gives one, and else that on the models. Then m itself."""
        result, titles = self._result, self._titles
        first = finding_sentence(result, titles) if self._is_about_m else by_models
        return [first, exponent_sentence(result, titles)]

    @property
    def _use_estimates(self) -> str:
        if not self._verdict.quotable:
            return ""
        which = f"the estimates of {self._model(self._verdict.featured)}"
        if self._is_about_m and self._verdict.featured == self._verdict.interference_model:
            which = f"{self._verdict.interference_parameter} and the report's other estimates"
        if has_own_advice(self._result.featured_parameters):
            return f"Use {which}, with their intervals and the cautions beside them."
        return f"Use {which}, with their intervals."

    @property
    def _settle_it(self) -> list[str]:
        """One piece of advice: to measure a mechanism that matters, or else to count more."""
        return [*what_to_measure(self._result)] or [_more_data(self._verdict)]

    def no_fit(self) -> Answer:
        shows = "There is no verdict, because a fit failed."
        return Answer([shows], [], ["The table of fits gives the reason."])

    def runs_differ(self) -> Answer:
        shows, how_sure, advice = for_differing_runs(self._result)
        return Answer([shows], [how_sure], [advice])

    def misfit(self) -> Answer:
        verdict, how = self._verdict, failures(self._result)
        if not verdict.runner_up:
            reason = verdict.misfit if verdict.misfit is Misfit.NO_INTERACTION else how
            title = self._titles[verdict.winner]
            return Answer(
                [f"The {title} model does not fit these data: {reason or verdict.misfit}."],
                ["Do not trust its estimates."],
                [_after_misfit(self._result)],
            )
        is_specific = how and verdict.misfit is Misfit.OTHER_CYCLES
        return Answer(
            [
                f"No model describes these data: {verdict.misfit}.",
                f"For the best one, {how}." if is_specific else "",
            ],
            ["Trust neither the models' ranking nor their estimates."],
            [_after_misfit(self._result)],
        )

    def no_interaction(self) -> Answer:
        return Answer(
            ["Your data do not settle it: they show no clear interaction."],
            ["Species that ignore each other fit about as well, so no model is ruled out."],
            [_more_data(self._verdict)],
        )

    def small_counts(self) -> Answer:
        lead, exact = self._verdict.plain_lead, self._verdict.particle_lead
        change = "does not bear out the test against the wider model"
        if lead >= LEAST_LEAD and exact < lead:
            change = f"leaves a lead of about {exact:.1f} in AICc, not {lead:.1f}"
        return Answer(
            ["Your data do not settle it: the counts are too small for the fitted likelihoods."],
            [f"A particle filter, which is exact, {change}."],
            ["Count larger samples."],
        )

    def ruled_out(self) -> Answer:
        result, verdict = self._result, self._verdict
        wider = next(
            x.wider_model for x in result.special_cases if x.model == verdict.winner and x.rejected
        )
        opening = "Neither: your" if verdict.runner_up in result.rejected else "Your"
        first, exponent = self._shows(f"{opening} data {self._rule_out}.")
        advice = f"Add {wider} to --models, for its estimates."
        if not verdict.runner_up:
            advice = f"Do not quote its estimates. Fit --model {wider} in its place."
        return Answer(
            [first, exponent or f"The {self._titles[wider]} model fits clearly better."],
            [_AT_FIVE_PERCENT],
            [self._use_estimates if verdict.featured == wider else advice],
        )

    def fails_checks(self) -> Answer:
        verdict, how = self._verdict, failures(self._result)
        failing = verdict.featured if not verdict.quotable else verdict.winner
        fault = "fits best, but fails" if verdict.runner_up else "fails"
        sentence = f"The {self._titles[failing]} model {fault} its checks: {how}."
        if verdict.winner in self._result.rejected:
            sentence = (
                f"Your data {self._rule_out}, and {self._model(failing)} fails its checks: {how}."
            )
        return Answer([sentence], ["Do not quote its estimates."], [_after_misfit(self._result)])

    def hangs_on_mechanism(self) -> Answer:
        hangs = "hangs on what the models leave out"
        first = f"Your data do not settle it: {self._best} fits best, but that {hangs}."
        if self._rule_out:
            first = f"Your data favour {self._best}, and {self._rule_out}, but how surely {hangs}."
        return Answer(self._shows(first), [self._neither_is_sure], self._settle_it)

    @property
    def _neither_is_sure(self) -> str:
        return "Neither model can be named with confidence." if self._is_about_m else ""

    def simpler_case_stands(self) -> Answer:
        kept = next(x for x in self._result.cases_inside(self._verdict.winner) if not x.rejected)
        contest = (
            f"{self._best} fits best, but {self._model(kept.model)}, which is its case "
            f"{kept.where}, is not ruled out ({p_in_words(kept.p_value)})."
        )
        how_sure = f"As for the models, {contest}" if self._is_about_m else ""
        shows = self._shows(f"Your data do not settle it: {contest}")
        return Answer(shows, [how_sure], self._settle_it)

    def one_model(self) -> Answer:
        verdict = self._verdict
        mechanism = f" with {verdict.assumed_mechanism}" if verdict.assumed_mechanism else ""
        passes = f"The {self._titles[verdict.winner]} model{mechanism} passes the checks of fit."
        return Answer(
            self._shows(passes),
            [passes if self._is_about_m else "", "That does not show that it is right."],
            [self._use_estimates, "To set it against rivals, run “predprey compare”."],
        )

    def special_case(self) -> Answer:
        cases = self._result.cases_inside(self._verdict.runner_up)
        where = next((case.where for case in cases if case.model == self._verdict.winner), "")
        inside = f", of which it is the case {where}" if where else ""
        findings = filter(None, [f"show no need for more than {self._best}", self._rule_out])
        no_need = f"Your data {', and '.join(findings)}."
        return Answer(
            self._shows(no_need),
            [
                no_need if self._is_about_m else "",
                f"They cannot exclude {self._rival}{inside}, so that is no proof of it.",
            ],
            ["If the wider model's intervals allow more than you can accept, you need more data."],
        )

    def between(self) -> Answer:
        first = f"Your data favour {self._best}, and {self._rule_out}."
        how_sure = (
            f"{_AT_FIVE_PERCENT} That does not confirm {self._best}: the truth may well lie "
            "between the two."
        )
        return Answer(self._shows(first), [how_sure], [self._use_estimates, *self._settle_it])

    def confident(self) -> Answer:
        claim = f"Your data support {self._best} over {self._rival}, with 95% confidence."
        how_sure = claim if self._is_about_m else _how_often_wrong(self._verdict)
        return Answer(self._shows(claim), [how_sure], [self._use_estimates])

    def best_fit(self) -> Answer:
        verdict = self._verdict
        lead = (
            f"The best fit is {self._best}, ahead of {self._rival} by {verdict.lead:.1f} in AICc."
        )
        not_measured = f"How often such a verdict is wrong was not measured: {WITHOUT_QUICK}"
        return Answer(
            self._shows(lead),
            [lead if self._is_about_m else "", "" if verdict.provisional else not_measured],
            [self._use_estimates],
        )

    def favoured(self) -> Answer:
        claim = f"Your data favour {self._best} over {self._rival}, but not with 95% confidence."
        how_sure = claim if self._is_about_m else _how_often_wrong(self._verdict)
        return Answer(self._shows(claim), [how_sure], self._settle_it)

    def not_settled(self) -> Answer:
        contest = f"{self._best} fits best, but {self._rival} is not ruled out."
        shows = self._shows(f"Your data do not settle it: {contest}")
        how_sure = self._neither_is_sure if shows[1] else _how_often_wrong(self._verdict)
        return Answer(shows, [how_sure], self._settle_it)


_SENTENCES: dict[Standing, Callable[[_Opening], Answer]] = {
    Standing.NO_FIT: _Opening.no_fit,
    Standing.RUNS_DIFFER: _Opening.runs_differ,
    Standing.MISFIT: _Opening.misfit,
    Standing.NO_INTERACTION: _Opening.no_interaction,
    Standing.SMALL_COUNTS: _Opening.small_counts,
    Standing.RULED_OUT: _Opening.ruled_out,
    Standing.FAILS_CHECKS: _Opening.fails_checks,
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


def answer_of_standing(result: SeriesResult, titles: Titles) -> Answer:
    """The sentences that follow from the verdict's standing alone."""
    return _SENTENCES[result.verdict.standing](_Opening(result, titles))
