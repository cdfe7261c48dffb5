"""A paragraph of methods that says what this run did with the trials."""

from collections.abc import Iterator, Sequence

from predprey.analysis.ranking import CLEARLY_WORSE
from predprey.analysis.result import TrialResult
from predprey.analysis.trials.judgement import LEAST_GAP
from predprey.fitting.trials.scatter import NO_SCATTER
from predprey.report.analysed.methods import (
    Tables,
    by_count,
    posterior_sentences,
    ranges_in_words,
    span,
    symbols,
    with_equations,
)
from predprey.report.page import listed
from predprey.report.references import SOFTWARE
from predprey.report.study_page import StudyPage
from predprey.series.remarks import Kind
from predprey.studies.trials.settings import Settings

_SCATTER = {
    NO_SCATTER: "",
    "by_rate": ", as from a feeding rate that varies between trials",
    "by_factor": ", with a constant multiple of the plain variance",
    "by_share": ", with a constant correlation between the prey of one trial",
}
_DEPLETION = {
    "False": "The depletion of the prey was solved numerically, which for type II alone gives the "
    "random predator equation of Rogers (1972)",
    "True": "Eaten prey were replaced",
}


def _law(is_poisson: bool, scatter: str) -> str:
    plain, wider = ("Poisson", "negative binomial") if is_poisson else ("binomial", "beta-binomial")
    return (plain if scatter == NO_SCATTER else wider) + _SCATTER[scatter]


def _fitting(tables: Tables, study: StudyPage[Settings]) -> Iterator[str]:
    verdicts, config = tables["verdicts"], study.config
    sets = f"{len(verdicts)} sets of " if len(verdicts) > 1 else ""
    yield (
        f"We analysed {sets}{span(verdicts['trials'])} feeding trials with {SOFTWARE}, with the "
        f"seed {config.seed}."
    )
    responses = [with_equations(name, study) for name in tables["fits"]["model"].unique()]
    yield (
        "By maximum likelihood we fitted g, the prey eaten by one predator in a unit of time "
        f"among N prey and P predators, of {listed(responses)}."
    )
    yield from symbols(tables["parameters"])
    yield f"{by_count(verdicts['replaced'], _DEPLETION, 'sets')}."
    if verdicts["controls"].any():
        yield (
            f"Controls without a predator ({span(verdicts['controls'])}) were fitted with the "
            "other trials, for what happens to the prey unaided."
        )
        if len(verdicts) > 1:
            yield "They count among each set's trials, and those of no treatment served every set."
    is_left = verdicts["can_multiply"] & ~verdicts["replaced"]
    laws = (verdicts["replaced"] | is_left).combine(verdicts["scatter"], _law)
    counted = "left, where the prey could multiply, and else eaten" if is_left.any() else "eaten"
    counted = "left" if is_left.all() else counted
    yield f"The numbers {counted} were taken as {by_count(laws, {x: x for x in laws}, 'sets')}."
    if config.scatter != NO_SCATTER:
        yield "That law fitted best among those tried, with and without extra scatter."
    if config.bounds:
        yield f"We bounded {ranges_in_words(config.bounds)}."
    if config.by_run:
        yield (
            f"The treatments shared all parameters but {listed(config.by_run)}, whose differences "
            "were tested by the likelihood ratio."
        )


def _testing(tables: Tables, study: StudyPage[Settings]) -> Iterator[str]:
    verdicts, count = tables["verdicts"], study.config.simulations
    is_simulated = not verdicts["provisional"].any()
    if verdicts["runner_up"].any():
        yield "Responses were ranked by AICc (Hurvich & Tsai 1989)."
        far = f"it trailed the best by over {CLEARLY_WORSE:g}"
        simulated = (
            f"it trailed the best by at least {LEAST_GAP:g}, and by more than in 95% of {count} "
            "sets of trials simulated from its own fit"
        )
        yield f"One was ruled out if {simulated if is_simulated else far}."
    for name, rows in verdicts[verdicts["interference_model"] != ""].groupby("interference_model"):
        how = (
            f"{count} simulations at each of several values"
            if is_simulated
            else "the F or chi-square distribution, or by a few simulations where that rejected"
        )
        yield (
            f"The interval of {rows['interference_parameter'].iloc[0]} in the {study.titles[name]} "
            f"model holds the values that a likelihood-ratio test does not reject, by {how}. That "
            "test also decided on the responses that are special cases of it."
        )
    if verdicts["estimate_if_sigmoid"].notna().any():
        yield (
            "Where a sigmoid response fitted better, the interval was widened to hold its "
            "approximate one."
        )


def paragraph(results: Sequence[TrialResult], study: StudyPage[Settings]) -> str:
    tables = Tables(results)
    check = "We checked the residuals for trends with each quantity that varied between trials."
    check += " We tested the most outlying trials by fits without them, and dropped none for that."
    if any(remark.kind is Kind.COPIES for remark in study.remarks):
        check += " Rows that exactly repeated others were left out as copies."
    posterior = posterior_sentences(results, study.config)
    return " ".join([*_fitting(tables, study), *_testing(tables, study), *posterior, check])
