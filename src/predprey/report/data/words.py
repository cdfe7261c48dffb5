"""The verdict on a series, in plain sentences: what the data support, how surely, and what next."""

import math
from collections.abc import Mapping
from typing import Any

import pandas as pd

from predprey.analysis.options import Options
from predprey.analysis.outcomes import Doubt, Misfit
from predprey.inference.calibration import LEAST_LEAD
from predprey.inference.nested import FEWEST_SIMULATIONS
from predprey.report.data.bound_words import bounds_sentences
from predprey.report.data.estimate_words import (
    atypical,
    cautions,
    conflicts,
    estimate_in_words,
    loose,
)
from predprey.report.data.experiment_words import (
    experiment_sentences,
    for_differing_runs,
    p_in_words,
)
from predprey.report.data.far_out_words import far_out_counts, without_far_out
from predprey.report.data.mechanism_words import (
    as_measured,
    contradicted_ranges,
    failures,
    hangs_on,
    holds_anyway,
    needs_mechanism,
    never_simulated,
)
from predprey.report.page import listed, number
from predprey.report.style import Titles

_FOR_PATTERN = (
    "Look in the figures for what they miss, such as a delay, a season, a harvest (--removal) or a "
    "third species, and try other models."
)
NEARLY_THERE = 0.05  # between an exponent and a rival's own: no ecologist would tell them apart
_USE = "Use the estimates of"
_QUOTE = "Quote its estimates with their intervals."
_NOT_MEASURED = "How often such a verdict is wrong was not measured"
WITHOUT_QUICK = "run again without --quick."
PROVISIONAL = f"This verdict is provisional, since few or no data were simulated: {WITHOUT_QUICK}"
Tables = Mapping[str, pd.DataFrame]


def verdicts_in(table: pd.DataFrame) -> list[Any]:
    """Its rows, each with its `Doubt` and its `Misfit`."""
    return [
        row._replace(doubt=Doubt(row.doubt), misfit=Misfit(row.misfit))
        for row in table.itertuples()
    ]


def _more_data(verdict: Any) -> str:
    if verdict.is_field:
        return (
            "A longer record would help, and so would rates measured in the field, such as the "
            "kills for each predator: give those with --priors."
        )
    return (
        "Count more often, for longer or, in an experiment, in more cultures: “predprey plan”, "
        "given the folder of these results, works out which."
    )


def _for_misfit(verdict: Any) -> str:
    if not verdict.interaction_lead < 0:
        return _FOR_PATTERN
    if verdict.is_field:
        return "The counts may be mere scatter, or follow something else, such as the weather."
    return "The counts may be mere scatter. Count more precisely, or start far from equilibrium."


def _models(names: list[str], titles: Titles) -> str:
    return f"the {listed(titles[name] for name in names)} model{'s' * (len(names) > 1)}"


def rejected_models(tested: pd.DataFrame) -> list[str]:
    return list(dict.fromkeys(tested.loc[tested["rejected"].eq(True), "model"]))


def interference_in_words(verdict: Any) -> str:
    names = "parameter", "estimate", "low", "high"
    return estimate_in_words(*(getattr(verdict, f"interference_{name}") for name in names))


def place_of(where: object) -> float:
    """1 for "m = 1"."""
    return float(str(where).rpartition("=")[2])


def _in_wider_model(verdict: Any, tested: pd.DataFrame, titles: Titles) -> str:
    own = tested[tested["wider_model"] == verdict.interference_model]
    if verdict.winner not in {verdict.interference_model, *own["model"]}:
        return ""
    places = listed(f"{x.where} is {titles[x.model]}" for x in own.itertuples()) if len(own) else ""
    limits = verdict.tested_low, verdict.tested_high
    near = [
        x.model
        for x in own[own["rejected"].eq(True)].itertuples()
        if any(abs(place_of(x.where) - limit) < NEARLY_THERE for limit in limits)
    ]
    caveat = f" So a model very like {_models(near, titles)} is not ruled out." if near else ""
    return (
        f"In the {titles[verdict.interference_model]} model, {interference_in_words(verdict)}"
        f"{f', where {places}' * bool(places)}.{caveat}"
    )


def _for_rejected_winner(verdict: Any, tested: pd.DataFrame, titles: Titles) -> list[str]:
    rejected = rejected_models(tested)
    against = tested[(tested["model"] == verdict.winner) & tested["rejected"]].iloc[0]
    is_neither = verdict.runner_up in rejected
    own = tested[tested["wider_model"] == against["wider_model"]]
    first = f"{'Neither: y' if is_neither else 'Y'}our data rule out {_models(rejected, titles)}."
    wider = titles[against["wider_model"]]
    evidence = _in_wider_model(verdict, tested, titles) or f"The {wider} model fits clearly better."
    if own["rejected"].all():  # it then has estimates in the report
        return [first, evidence, f"{_USE} the {wider} model."]
    return [first, evidence, f"Add {against['wider_model']} to --models, for its estimates."]


def _how_often_wrong(verdict: Any) -> str:
    if not verdict.simulations:
        return f"Its lead is only {verdict.lead:.1f} in AICc."
    if math.isnan(verdict.p_value):
        return "How often such a verdict is wrong is unknown, since most simulations failed."
    return (
        "In simulations of data like yours, a verdict this clear was wrong in about "
        f"{number(verdict.wrong_share, '%')} of cases."
    )


def _for_unrejected_winner(verdict: Any, tested: pd.DataFrame, titles: Titles) -> list[str]:
    best, rival = (_models([name], titles) for name in (verdict.winner, verdict.runner_up))
    wider, rejected = _in_wider_model(verdict, tested, titles), rejected_models(tested)
    ruled_out = f", and rule out {_models(rejected, titles)}" if rejected else ""
    if verdict.doubt is Doubt.SPECIAL_CASE:
        own = tested[
            (tested["model"] == verdict.winner) & (tested["wider_model"] == verdict.runner_up)
        ]
        inside = f", of which it is the case {own['where'].iloc[0]}" if len(own) else ""
        return [
            f"Your data show no need for more than {best}{ruled_out}.",
            wider or f"They cannot exclude {rival}{inside}.",
            "That does not confirm the simpler model: if the wider one's intervals allow more than "
            "you can accept, you need more data.",
        ]
    if verdict.doubt is Doubt.HALFWAY and rejected:
        first = f"Your data favour {best}{ruled_out}, but the truth may well lie between them."
        return [first, wider, _more_data(verdict)]
    if verdict.confident:
        first = f"Your data support {best} over {rival}, with 95% confidence."
        return [first, wider or _how_often_wrong(verdict), f"{_USE} {best}."]
    if not verdict.simulations and not verdict.doubt and verdict.lead >= LEAST_LEAD:
        lead = f"by {verdict.lead:.1f} in AICc"
        cure = "" if verdict.provisional else f"{_NOT_MEASURED}: {WITHOUT_QUICK}"
        return [f"The best fit is {best}, ahead of {rival} {lead}.", wider, cure]
    if verdict.runner_up in rejected:
        first = f"Your data favour {best} over {rival}, but not with 95% confidence."
        return [first, _how_often_wrong(verdict), _more_data(verdict)]
    first = f"Your data do not settle it: {best} fits best, but {rival} is not ruled out."
    return [first, wider or _how_often_wrong(verdict), _more_data(verdict)]


def _for_needless_winner(verdict: Any, tested: pd.DataFrame, titles: Titles) -> list[str]:
    own = tested[tested["wider_model"] == verdict.winner]
    kept = next(own[own["rejected"].eq(False)].itertuples())
    best, simpler = (_models([name], titles) for name in (verdict.winner, kept.model))
    first = (
        f"Your data do not settle it: {best} fits best, but {simpler}, which is its case "
        f"{kept.where}, is not ruled out ({p_in_words(kept.p_value)})."
    )
    return [first, _in_wider_model(verdict, tested, titles), _more_data(verdict)]


def _for_small_counts(verdict: Any) -> list[str]:
    if verdict.lead >= LEAST_LEAD and verdict.particle_lead < verdict.lead:
        change = (
            f"leaves a lead of about {verdict.particle_lead:.1f} in AICc, not {verdict.lead:.1f}"
        )
    else:
        change = "does not bear out the test against the wider model"
    return [
        "Your data do not settle it: the counts are too small for the fitted likelihoods.",
        f"A particle filter, which is exact, {change}.",
        "Count larger samples.",
    ]


def _for_mechanism(verdict: Any, own: Tables, titles: Titles) -> list[str]:
    tested, best = own["special_cases"], _models([verdict.winner], titles)
    rejected = rejected_models(tested)
    ruled_out = f" rule out {_models(rejected, titles)}" if rejected else ""
    if measured := as_measured(own["mechanisms"]):
        first = f"With {measured}, as you gave it, your data{ruled_out or ' rule out no model'}."
    elif needs_mechanism(own["mechanisms"]):
        first = (
            f"Your data{ruled_out}{', and' * bool(rejected)} show that the models lack something."
        )
    elif rejected:
        first = (
            f"Your data favour {best}, and{ruled_out}, but how surely hangs on what the models "
            "leave out."
        )
    else:
        how = "best" if verdict.featured == verdict.winner else "clearly better than those listed"
        first = (
            f"Your data do not settle it: {_models([verdict.featured], titles)} fits {how}, but "
            "that hangs on what the models leave out."
        )
    return [first, _in_wider_model(verdict, tested, titles)]


def _for_failed_checks(verdict: Any, own: Tables, titles: Titles) -> list[str]:
    how, best = failures(own["resemblance"], verdict.winner), _models([verdict.winner], titles)
    fault = "fits best, but fails" if verdict.runner_up else "fails"
    return [
        f"{best[0].upper()}{best[1:]} {fault} its checks: {how}.",
        "So do not quote its estimates.",
        _in_wider_model(verdict, own["special_cases"], titles),
    ]


def _for_one_model(verdict: Any, titles: Titles) -> list[str]:
    return [
        f"The {titles[verdict.winner]} model passes the checks of fit.",
        "That does not show that it is right: “predprey compare” sets it against rivals.",
        _QUOTE,
    ]


def _sentences(verdict: Any, own: Tables, titles: Titles) -> list[str]:
    tested, differences = own["special_cases"], own["run_differences"]
    how = failures(own["resemblance"], verdict.winner)
    if not verdict.winner:
        return ["There is no verdict, because a fit failed.", "The table of fits gives the reason."]
    if verdict.doubt is Doubt.RUNS_DIFFER:
        return for_differing_runs(differences)
    if verdict.misfit and not verdict.runner_up:
        reason = (
            verdict.misfit if verdict.misfit is Misfit.NO_INTERACTION else how or verdict.misfit
        )
        return [
            f"The {titles[verdict.winner]} model does not fit these data: {reason}.",
            "So do not trust its estimates.",
            _for_misfit(verdict),
        ]
    if verdict.misfit:
        return [
            f"No model describes these data: {verdict.misfit}.",
            f"For the best one, {how}." * (verdict.misfit is Misfit.OTHER_CYCLES and bool(how)),
            "So trust neither the models' ranking nor their estimates.",
            _for_misfit(verdict),
        ]
    if verdict.doubt is Doubt.NO_INTERACTION:
        return [
            "Your data do not settle it: they show no clear interaction.",
            "Species that ignore each other fit about as well, so no model is ruled out.",
            _more_data(verdict),
        ]
    if verdict.doubt is Doubt.SMALL_COUNTS:
        return _for_small_counts(verdict)
    if verdict.doubt is Doubt.REJECTED and not needs_mechanism(own["mechanisms"]):
        return _for_rejected_winner(verdict, tested, titles)
    is_replaced = verdict.featured != verdict.winner and not needs_mechanism(own["mechanisms"])
    if verdict.doubt is Doubt.FAILS_CHECKS and not (is_replaced or as_measured(own["mechanisms"])):
        return _for_failed_checks(verdict, own, titles)
    if verdict.doubt in (Doubt.MECHANISM, Doubt.REJECTED, Doubt.FAILS_CHECKS):
        return _for_mechanism(verdict, own, titles)
    if verdict.doubt is Doubt.SIMPLER_CASE_STANDS:
        return _for_needless_winner(verdict, tested, titles)
    if not verdict.runner_up:
        return _for_one_model(verdict, titles)
    return _for_unrejected_winner(verdict, tested, titles)


def _provisional(verdict: Any, options: Options) -> list[str]:
    if not verdict.provisional or verdict.misfit:
        return []
    if options.simulations >= FEWEST_SIMULATIONS:
        return ["This verdict is provisional: most simulations failed, so its test is approximate."]
    return [PROVISIONAL]


def _beside_trials(table: pd.DataFrame) -> list[str]:
    if table.empty:
        return []
    trials, both = (table[["parameter", "estimate", "low", "high"]].iloc[row] for row in (0, -1))
    first, chance = (
        f"In the feeding trials, {estimate_in_words(*trials)}.",
        table["p_value"].iloc[-1],
    )
    if len(table) == 1:
        return [first, "This series gives no such estimate to set beside it."]
    if table["agree"].eq(True).any():
        together = f"If they share one value, {estimate_in_words(*both)}."
        return [first, f"The trials and the series agree ({p_in_words(chance)}).", together]
    return [
        first,
        f"The trials and the series disagree ({p_in_words(chance)}), so there is no joint "
        "interval.",
        "Predators may behave otherwise in an arena, or the series' models may lack something.",
    ]


def _without_mechanism(verdict: Any, mechanisms: pd.DataFrame, titles: Titles) -> str:
    """Where the wider model is featured, though a mechanism lets a rival stand."""
    plain = {f"interference_{x}": mechanisms[x].iloc[0] for x in ("estimate", "low", "high")}
    where = (
        f", where {interference_in_words(verdict._replace(**plain))}"
        if verdict.interference_model
        else ""
    )
    return (
        f"The figures and estimates are those of {_models([verdict.featured], titles)} without a "
        f"mechanism{where}."
    )


def verdict_text(own: Tables, options: Options, titles: Titles) -> str:
    """From the tables of one series."""
    verdict, mechanisms = verdicts_in(own["verdicts"])[0], own["mechanisms"]
    first, *others = filter(None, _sentences(verdict, own, titles))
    estimates = own["parameters"][own["parameters"]["model"] == verdict.featured]
    is_sound = not verdict.misfit and verdict.doubt is not Doubt.RUNS_DIFFER
    unchecked = never_simulated(own["resemblance"], verdict.winner) if is_sound else []
    is_quotable = (
        is_sound
        and not unchecked
        and not (needs_mechanism(mechanisms) or estimates["quote"].eq("nothing").any())
    )
    if not is_quotable or len(atypical(estimates)) or len(loose(estimates)) > 1:
        others = [x for x in others if x != _QUOTE and (is_quotable or not x.startswith(_USE))]
    if is_sound and verdict.doubt not in (Doubt.NO_INTERACTION, Doubt.SMALL_COUNTS):
        others += hangs_on(verdict, mechanisms, titles) or [holds_anyway(mechanisms)]
    if is_quotable and verdict.featured != verdict.winner and verdict.doubt is not Doubt.REJECTED:
        others.append(_without_mechanism(verdict, mechanisms, titles))
    others += experiment_sentences(verdict, own["run_differences"])
    others += contradicted_ranges(mechanisms)
    others += [*far_out_counts(own["far_out"]), *without_far_out(own, titles)]
    others += [*_beside_trials(own["beside_trials"]), *conflicts(estimates)]
    if is_quotable and verdict.doubt not in (Doubt.MECHANISM, Doubt.NO_INTERACTION):
        derived = own["estimates"][own["estimates"]["model"] == verdict.featured]
        others += cautions(estimates, derived, is_full=options.effort_level > 1)
    others += [*unchecked, *_provisional(verdict, options)]
    return " ".join(filter(None, [first, *bounds_sentences(verdict, own["fits"], titles), *others]))
