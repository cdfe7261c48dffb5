"""The sentences of each standing, from grounds and tables alone. Nothing is fitted."""

import math
from dataclasses import replace

import pytest
from hypothesis import given
from hypothesis import strategies as st

from predprey.analysis.decide import Grounds, decide
from predprey.analysis.options import Options
from predprey.analysis.ranking import Interference, Ranking
from predprey.analysis.result import SeriesResult, TrialResult
from predprey.analysis.result.outcomes import Caveat, Doubt, Misfit, Standing
from predprey.analysis.result.rows import (
    ParameterRow,
    Quote,
    RunDifferenceRow,
    SpecialCaseRow,
    WithoutFarOutRow,
)
from predprey.analysis.result.series_rows import FarCountRow, MechanismRow, ResemblanceRow
from predprey.analysis.result.verdicts import Exponent, SeriesVerdict, TrialVerdict
from predprey.analysis.trials.question import TrialOptions
from predprey.inference.calibration import Confidence
from predprey.inference.limits import Limits
from predprey.report.analysed.phrases import exponent_in_words, limits_in_words
from predprey.report.data import overview, words
from predprey.report.trials import words as trial_words

TITLES = {"prey": "Prey", "ratio": "Ratio", "wide": "Wide"}
M = Interference("wide", "m", 0.2, 0.1, 0.4, tested=Limits(0.1, 0.4))
SURE = Confidence(0.005, 0.01, is_confident=True)
IN_WIDE = "In the Wide model, m is 0.2 (0.1 to 0.4), where m = 0 is Prey and m = 1 is Ratio."
MORE = (
    "Count more often, for longer or, in an experiment, in more cultures: “predprey plan”, given "
    "the folder of these results, works out which."
)
AT_FIVE_PERCENT = "A model is ruled out by a test at the 5% level."
USE_PREY = "Use the estimates of the Prey model, with their intervals."
MEASURE = "Measure it, and run again with the result: --priors tau=LOW:HIGH."


def cases(*rejected):
    return [
        SpecialCaseRow(
            model=name,
            wider_model="wide",
            where=f"m = {place}",
            place=place,
            p_value=0.01 if name in rejected else 0.3,
            rejected=name in rejected,
        )
        for place, name in enumerate(["prey", "ratio"])
    ]


def lag(**columns):
    named = {
        "mechanism": "lag",
        "title": "a lag",
        "phrase": "a lag of {range}",
        "advice": "Measure it",
    }
    strength = {"parameter": "tau", "strength_low": 1.0, "strength_high": 2.0}
    return [
        MechanismRow(aicc=120, estimate=0.2, low=0.1, high=0.4),
        MechanismRow(**named, **strength, aicc=100, winner="prey", is_among_best=True, **columns),
    ]


def grounds(**changes):
    usual = {"ranking": Ranking("prey", "ratio", 12.0), "featured": "prey", "simulations": 200}
    return Grounds(**usual | {"interference": M} | changes)


def series(rejected=(), facts=None, tables=None, **changes):
    verdict = SeriesVerdict(**vars(decide(grounds(rejected={*rejected}, **changes))), **facts or {})
    return SeriesResult.of(
        **{"verdicts": [verdict], "special_cases": cases(*rejected)} | (tables or {})
    )


def text(result):
    return words.verdict_text(result, Options(), TITLES)


BETTER = {"better_with_mechanism": True}
BOTH = "prey", "ratio"
ALONE = {"ranking": Ranking("prey"), "interference": None, "simulations": 0}
DIFFERING = RunDifferenceRow(parameter="K", differs=True, p_value=0.002, simulations=499)
PERIOD = ResemblanceRow(model="prey", feature="period", observed=5, low=7, high=9, fails=True)
SERIES = {
    Standing.NO_FIT: (
        series(ranking=Ranking(), misfit=Misfit.NO_FIT),
        "There is no verdict, because a fit failed. The table of fits gives the reason.",
    ),
    Standing.RUNS_DIFFER: (
        series(
            doubts={Doubt.RUNS_DIFFER, Doubt.REJECTED},
            misfit=Misfit.PATTERN,
            tables={"run_differences": [DIFFERING]},
        ),
        "Warning: the model does not fit the runs together: they plainly disagree on K. A fit that "
        "shares it gets the other parameters wrong too. Run again with --by-run K.",
    ),
    Standing.MISFIT: (
        series(misfit=Misfit.NO_INTERACTION, confidence=SURE, facts={"interaction_lead": -9.0}),
        "No model describes these data: species that ignore each other would fit the counts "
        "better. Trust neither the models' ranking nor their estimates. The counts may be mere "
        "scatter. Count more precisely, or start far from equilibrium.",
    ),
    Standing.NO_INTERACTION: (
        series(doubts={Doubt.NO_INTERACTION, Doubt.MECHANISM}, tables={"mechanisms": lag()}),
        "Your data do not settle it: they show no clear interaction. Species that ignore each "
        f"other fit about as well, so no model is ruled out. {MORE}",
    ),
    Standing.SMALL_COUNTS: (
        series(doubts={Doubt.SMALL_COUNTS}, facts={"particle_lead": 1.0, "plain_lead": 12.0}),
        "Your data do not settle it: the counts are too small for the fitted likelihoods. A "
        "particle filter, which is exact, leaves a lead of about 1.0 in AICc, not 12.0. Count "
        "larger samples.",
    ),
    Standing.RULED_OUT: (
        series(BOTH, doubts={Doubt.REJECTED}, featured="wide"),
        f"Neither: your data rule out the Prey and Ratio models. {IN_WIDE} {AT_FIVE_PERCENT} "
        "Use the estimates of the Wide model, with their intervals.",
    ),
    Standing.FAILS_CHECKS: (
        series(doubts={Doubt.FAILS_CHECKS}, featured_fails=True, tables={"resemblance": [PERIOD]}),
        "The Prey model fits best, but fails its checks: the period is 5 in your counts, and 7 to "
        "9 in its simulations. Do not quote its estimates. Look in the figures for what is missed, "
        "such as a delay, a season, a harvest (--removal) or a third species, and try other "
        "models.",
    ),
    Standing.HANGS_ON_MECHANISM: (
        series(
            doubts={Doubt.MECHANISM},
            facts=BETTER,
            tables={"mechanisms": lag(decides=True, rescues="ratio")},
        ),
        "Your data do not settle it: the Prey model fits best, but that hangs on what the models "
        f"leave out. {IN_WIDE} The counts are fitted far better with a lag of 1 to 2. This allows "
        f"for a lag. The Ratio model is only possible with a lag. {MEASURE}",
    ),
    Standing.SIMPLER_CASE_STANDS: (
        series(
            ["ratio"],
            doubts={Doubt.SIMPLER_CASE_STANDS},
            ranking=Ranking("wide", "prey", 1.0),
            featured="wide",
        ),
        "Your data do not settle it: the Wide model fits best, but the Prey model, which is its "
        f"case m = 0, is not ruled out (p = 0.3). {IN_WIDE} {MORE}",
    ),
    Standing.ONE_MODEL: (
        series(**ALONE),
        f"The Prey model passes the checks of fit. That does not show that it is right. {USE_PREY} "
        "To set it against rivals, run “predprey compare”.",
    ),
    Standing.SPECIAL_CASE: (
        series(
            doubts={Doubt.SPECIAL_CASE}, ranking=Ranking("prey", "wide", 2.5), interference=None
        ),
        "Your data show no need for more than the Prey model. They cannot exclude the Wide model, "
        "of which it is the case m = 0, so that is no proof of it. If the wider model's intervals "
        "allow more than you can accept, you need more data.",
    ),
    Standing.BETWEEN: (
        series(["ratio"], doubts={Doubt.HALFWAY}, confidence=SURE),
        f"Your data favour the Prey model, and rule out the Ratio model. {IN_WIDE} "
        f"{AT_FIVE_PERCENT} That does not confirm the Prey model: the truth may well lie between "
        f"the two. {USE_PREY} {MORE}",
    ),
    Standing.CONFIDENT: (
        series(["ratio"], confidence=SURE),
        f"Your data support the Prey model over the Ratio model, with 95% confidence. {IN_WIDE} "
        "In simulations of data like yours, a verdict this clear was wrong in about 1.0% of cases. "
        f"{USE_PREY}",
    ),
    Standing.BEST_FIT: (
        series(["ratio"], simulations=0),
        f"The best fit is the Prey model, ahead of the Ratio model by 12.0 in AICc. {IN_WIDE} How "
        f"often such a verdict is wrong was not measured: run again without --quick. {USE_PREY}",
    ),
    Standing.FAVOURED: (
        series(["ratio"], confidence=Confidence(0.08, 0.12)),
        "Your data favour the Prey model over the Ratio model, but not with 95% confidence. "
        f"{IN_WIDE} In simulations of data like yours, a verdict this clear was wrong in about "
        f"12.0% of cases. {MORE}",
    ),
    Standing.NOT_SETTLED: (
        series(doubts={Doubt.HALFWAY}),
        "Your data do not settle it: the Prey model fits best, but the Ratio model is not ruled "
        f"out. {IN_WIDE} {MORE}",
    ),
}


@pytest.mark.parametrize("standing", Standing)
def test_each_standing_of_a_series_has_its_sentences(standing):
    result, expected = SERIES[standing]
    assert result.verdict.standing is standing
    assert text(result) == expected


def test_the_overview_counts_every_standing():
    assert overview.of_several([result for result, _ in SERIES.values()], TITLES) == (
        "Of 16 series, the data support the Prey model with 95% confidence in 1, are fitted best "
        "by the Prey model in 1, need a wider model in 1, show no need for the wider model in 1, "
        "do not settle it in 6, hang on what the models leave out in 1, are unlike the best "
        "model's simulations in 1, pass the checks of fit in 1, differ between the runs that are "
        "fitted together in 1 and fit no model in 2."
    )


def test_estimates_that_could_not_be_checked_are_not_offered():
    said = text(series(["ratio"], confidence=SURE, is_unchecked=True, facts={"unchecked": True}))
    assert "Use the estimates" not in said and "every series simulated" in said


def test_a_parameter_that_the_data_do_not_fix_changes_the_advice():
    loose = [ParameterRow(model="prey", parameter=name, quote=Quote.LIMIT) for name in "ah"]
    said = text(series(**ALONE, tables={"parameters": loose}))
    assert "and the cautions beside them" in said and "The data do not fix a and h" in said


def test_a_count_that_decides_is_named_and_withholds_confidence():
    tables = {
        "far_out": [FarCountRow(species="algae", time=3, counted=900, expected=91, error=5)],
        "without_far_out": [WithoutFarOutRow(changes_verdict=True, winner="ratio")],
    }
    result = series(["ratio"], doubts={Doubt.FAR_OUT}, confidence=SURE, tables=tables)
    advice = words.answer(result, Options(), TITLES).paragraphs()["next"]
    assert not result.verdict.confident and advice.startswith(
        "Check the count of algae at time 3 (900, where about 91 was expected). This verdict hangs "
        "on it. Without it, the Ratio model fits best; no model is ruled out."
    )


@pytest.mark.parametrize(
    ("low", "high", "rejected", "opening"),
    [
        (0, 1.4, [], "Your data do not show whether each predator eats less when there are more"),
        (0, math.nan, [], "Your data do not show whether"),
        (0, 0.3, ["ratio"], "What each predator eats depends on the prey, and little on the other"),
        (
            0,
            0.99,
            ["ratio"],
            "Your data do not show that the predators hinder each other's feeding",
        ),
        (0.2, 0.8, BOTH, "Each predator eats less when there are more predators, and the effect"),
        (0.2, 1.5, ["prey"], "Each predator eats less when there are more predators: your data"),
        (1.2, 2, BOTH, "Each predator eats far less"),
    ],
)
def test_the_first_sentence_says_what_m_means_and_names_all_that_is_ruled_out(
    low, high, rejected, opening
):
    interference = Interference("wide", "m", low + 0.1, low, high, tested=Limits(low, high))
    result = series(
        rejected,
        facts={"prey_dependent_at": 0.0, "ratio_dependent_at": 1.0},
        interference=interference,
        featured="wide",
        doubts={Doubt.REJECTED if "prey" in rejected else Doubt.HALFWAY},
    )
    first = words.answer(result, Options(), TITLES).shows[0]
    assert first.startswith(opening) and text(result).count("m is") == 1
    assert [name for name in BOTH if TITLES[name] in first] == [*rejected]


def test_mechanisms_that_tie_are_all_named():
    plain, first = lag()
    second = replace(first, mechanism="season", title="a season", aicc=101)
    said = text(series(facts=BETTER, tables={"mechanisms": [plain, first, second]}))
    assert "far better with any one of these, which tie: a lag; a season." in said


def test_what_is_certain_is_said_where_crowding_mimics_interference():
    rows = lag(either_way="the predators limit their own numbers")
    said = text(series(tables={"mechanisms": rows}))
    assert "do show that the predators limit their own numbers, either by interference or" in said


def test_a_rejection_that_the_best_mechanism_alone_would_not_make_is_qualified():
    tables = {"mechanisms": lag(standing='["ratio"]')}
    said = text(series(["ratio"], facts=BETTER, tables=tables))
    assert "With a lag taken as certain, the Ratio model would not be ruled out." in said


def test_a_misfit_names_the_measured_mechanism_that_may_have_caused_it():
    said = text(series(misfit=Misfit.PATTERN, tables={"mechanisms": lag(is_measured=True)}))
    assert "takes as given a lag of 1 to 2" in said and "without the range that you gave" in said


def test_a_model_that_is_fitted_alone_and_ruled_out_is_not_offered():
    result = series(["prey"], doubts={Doubt.REJECTED}, ranking=Ranking("prey"))
    assert not result.verdict.quotable and "Fit --model wide in its place" in text(result)


def trials(rejected=(), facts=None, **changes):
    decided = decide(grounds(rejected={*rejected}, **{"interference": None} | changes))
    verdict = TrialVerdict(**vars(decided), **facts or {})
    return TrialResult.of(
        verdicts=[verdict], special_cases=cases(*rejected) if decided.runner_up else []
    )


OPEN = "Your trials are fitted best by the Prey response, but the Ratio response is not ruled out."
AHEAD = (
    "Your trials are fitted best by the Prey response, by 12.0 in AICc. They rule out the "
    "Ratio response."
)
TRIALS = {
    Standing.RULED_OUT: (
        trials(BOTH, doubts={Doubt.REJECTED}, featured="wide", interference=M),
        "Your trials rule out the Prey and Ratio responses. Use the estimates of the Wide "
        "response. The predators interfere: in the Wide response, m is 0.2 (0.1 to 0.4).",
    ),
    Standing.FAILS_CHECKS: (
        trials(
            doubts={Doubt.FAILS_CHECKS}, facts={"misses_pattern": True, "pattern_p_value": 1e-4}
        ),
        f"{OPEN} Warning: the best response misses a pattern in the counts (p under 0.001), so "
        "take its estimates as rough. Look at the residuals, and at whether the trials differ in "
        "something else, such as the day (--group).",
    ),
    Standing.ONE_MODEL: (
        trials(**ALONE),
        "Only the Prey response was fitted, so nothing shows that it is the right one.",
    ),
    Standing.CONFIDENT: (
        trials(["ratio"], confidence=SURE),
        "Your trials support the Prey response over the others, with 95% confidence. They rule out "
        "the Ratio response.",
    ),
    Standing.SPECIAL_CASE: (trials(doubts={Doubt.SPECIAL_CASE}), OPEN),
    Standing.SIMPLER_CASE_STANDS: (trials(doubts={Doubt.SIMPLER_CASE_STANDS}), OPEN),
    Standing.NOT_SETTLED: (trials(), OPEN),
    Standing.BEST_FIT: (trials(["ratio"], simulations=0), AHEAD),
    Standing.FAVOURED: (trials(["ratio"]), AHEAD),
}


@pytest.mark.parametrize("standing", TRIALS)
def test_each_standing_of_trials_has_its_sentences(standing):
    result, expected = TRIALS[standing]
    assert result.verdict.standing is standing
    assert trial_words.verdict_text(result, TrialOptions(), TITLES) == expected


@given(
    doubts=st.sets(st.sampled_from([doubt for doubt in Doubt if doubt]), max_size=3),
    misfit=st.sampled_from([Misfit.NONE, Misfit.NONE, Misfit.PATTERN]),
    featured_fails=st.booleans(),
)
def test_no_doubt_leaves_confidence_and_no_failed_fit_is_offered(doubts, misfit, featured_fails):
    verdict = decide(
        grounds(
            doubts=doubts,
            misfit=misfit,
            confidence=SURE,
            featured_fails=featured_fails,
        )
    )
    assert verdict.confident == (not doubts and not misfit)
    assert verdict.doubt is min(doubts, key=[*Doubt].index, default=Doubt.NONE)
    if misfit or featured_fails:
        assert not verdict.quotable and verdict.caveat is not Caveat.NONE


@pytest.mark.parametrize(
    ("low", "high", "limits", "exponent"),
    [
        (0.2, 0.9999, "0.2 to 1", "m is 0.5 (0.2 to 0.9999)"),
        (0.2, math.nan, "at least 0.2", "m is at least 0.2"),
        (math.nan, 0.7, "at most 0.7", "m is at most 0.7"),
        (0.0, math.nan, "at least 0", "m is not determined"),
        (math.nan, math.nan, "not determined", "m is not determined"),
    ],
)
def test_an_open_interval_has_one_wording(low, high, limits, exponent):
    assert limits_in_words(low, high) == limits
    assert exponent_in_words(Exponent("m", 0.5, low, high)) == exponent
