"""A paragraph of methods that says what this run did, and nothing that it did not."""

from collections.abc import Iterator, Sequence

from predprey.analysis.result import SeriesResult
from predprey.analysis.result.rows import Origin
from predprey.analysis.series.question import FILTER
from predprey.fitting.errors.names import AUTO, BY_SPECIES
from predprey.fitting.errors.registry import LAWS
from predprey.inference.calibration import LEAST_LEAD
from predprey.inference.predictive import FEATURE_ALPHA
from predprey.inference.weighting import TEMPERING
from predprey.models.mechanism import NONE
from predprey.report.analysed.methods import (
    Tables,
    by_count,
    posterior_sentences,
    ranges_in_words,
    span,
    symbols,
    with_equations,
)
from predprey.report.page import listed, number
from predprey.report.references import SOFTWARE
from predprey.report.study_page import StudyPage
from predprey.series.detection import limit_in_words
from predprey.studies.data.settings import Settings

Study = StudyPage[Settings]


def _data(tables: Tables, config: Settings) -> Iterator[str]:
    facts = tables["experiment"]
    many = "a time series" if len(facts) == 1 else f"{len(facts)} time series, one by one,"
    yield (
        f"We analysed {many} of {listed(facts['species'].unique())} ({span(facts['counts'])} "
        f"counts at {span(facts['times'])} times) with {SOFTWARE}, with the seed {config.seed}."
    )
    if facts["runs"].max() > 1:
        lacking = facts["controls"]
        controls = f", {span(lacking)} of them lacking a species," if lacking.any() else ""
        but = f" except {listed(config.by_run)}" if config.by_run else ""
        yield (
            f"Its {span(facts['runs'])} runs{controls} were fitted jointly, and shared all "
            f"parameters{but}."
        )
    done = [f"{x}: {span(facts[x])}" for x in ("removals", "additions") if facts[x].any()]
    if done:
        yield (
            f"The cultures' handling ({listed(done)}) was modelled as instant changes after a "
            "count."
        )
    if config.inputs:
        yield f"Measured drivers ({listed(config.inputs)}) were interpolated linearly between rows."
    if config.sampled:
        yield "Each count was scaled by the volume, area or effort sampled."
    if config.detection_limit:
        yield f"Values under {limit_in_words(config.detection_limit)} were treated as censored."
    if left_out := facts["zeros_left_out"].sum():
        yield f"Zeros ({left_out} in all) were treated as missing."


def _fitting(tables: Tables, study: Study) -> Iterator[str]:
    config, verdicts, fits = study.config, tables["verdicts"], tables["fits"]
    models = [with_equations(name, study) for name in fits.query("is_listed")["model"].unique()]
    yield (
        f"We fitted {listed(models)} by maximum likelihood, with a global search within wide "
        f"bounds scaled to the data (search effort {config.effort_level:g})."
    )
    yield from symbols(tables["parameters"])
    process = dict.fromkeys(verdicts["process_errors"], "of one size for all species")
    process[BY_SPECIES] = "with a size for each species"
    errors = by_count(verdicts["errors"], {name: law.meaning for name, law in LAWS.items()})
    yield (
        "The likelihood was that of an extended Kalman filter on the log abundances, which allows "
        f"for process noise ({by_count(verdicts['process_errors'], process)}) and for counting "
        f"errors ({errors})."
    )
    asked = {"process noise": config.process_errors, "counting errors": config.errors}
    if chosen := [what for what, choice in asked.items() if choice == AUTO]:
        yield f"The form of the {listed(chosen)} was chosen from the data."
    estimates = tables["estimates"]
    if tables["checks"]["particle_objective"].notna().any():
        yield "The likelihoods of small counts were confirmed with a bootstrap particle filter."
    fixed = estimates[estimates["kind"] == Origin.FIXED].drop_duplicates(["parameter", "estimate"])
    if len(fixed):
        yield f"We fixed {listed(f'{x.parameter} at {x.estimate:g}' for x in fixed.itertuples())}."
    if bounds := {name: ends for name, ends in config.bounds.items() if ends[0] < ends[1]}:
        yield f"We bounded {ranges_in_words(bounds)}."
    if config.aliases == "exclude":
        yield "Solutions that cycle faster than the sampling were excluded."


def _tests(tables: Tables, study: Study) -> Iterator[str]:
    tested, verdicts = tables["special_cases"], tables["verdicts"]
    listed_models = {*tables["fits"].query("is_listed")["model"]}
    for wider, rows in tested.groupby("wider_model"):
        cases = rows.drop_duplicates("model").itertuples()
        name = (
            f"the {study.titles[wider]} model"
            if wider in listed_models
            else with_equations(wider, study)
        )
        yield (
            f"We tested {listed(f'the {study.titles[x.model]} model ({x.where})' for x in cases)} "
            f"against {name} by the likelihood ratio at the 5% level, with the noises held at "
            "their posterior medians."
        )
    counts = tested["simulations"]
    if counts.any():
        yield (
            f"Each p came from {span(counts[counts > 0])} series simulated from the simpler "
            "model's "
            f"posterior{'' if counts.all() else ', or else from the F distribution'}."
        )
    elif len(counts):
        yield "Each p came from the F distribution, and is approximate."
    if names := [x for x in verdicts["interference_parameter"].unique() if x]:
        yield f"The interval of {listed(names)} holds the values that such a test does not reject."
    if len(runs := tables["run_differences"].query("is_by_run == True")):
        yield (
            f"Differences between runs in {listed(runs['parameter'].unique())} were tested by the "
            "likelihood ratio."
        )


def _selection(tables: Tables, study: Study) -> Iterator[str]:
    loss, count = tables["verdicts"]["loss"].iloc[0], tables["verdicts"]["simulations"].max()
    if study.config.has_rivals:
        how = "" if loss == FILTER else f", from further fits by the {loss} loss"
        yield f"Models were ranked by AICc (Hurvich & Tsai 1989){how}."
    if len(tables["calibration"]):
        yield (
            "To learn how often a lead in AICc misleads (Jost & Arditi 2000), we simulated "
            f"{count} series from each fitted model and refitted all. We claimed a winner only if "
            f"it led by at least {LEAST_LEAD:g}, at most 5% of such simulated verdicts were wrong, "
            "and no test or check spoke against it."
        )
    yield from _tests(tables, study)


def _checks(tables: Tables, config: Settings) -> Iterator[str]:
    if len(tables["resemblance"]):
        yield (
            "We checked the fit against series simulated from its posterior, by the cycles' "
            "period, regularity, phase lag and swings and by the errors' autocorrelation (Ljung & "
            f"Box 1978), each at p = {number(FEATURE_ALPHA)}."
        )
    if len(tables["holdout"]):
        yield "Forecasts were tested on the last fifth of the series, after refitting without it."
    if tables["beside_trials"]["p_value"].notna().any():
        yield (
            "We compared the interference with that of feeding trials by the likelihood ratio, "
            "from the sum of both profiles, each scaled to the critical value of its own test."
        )
    if config.forecast is not None:
        yield (
            f"The forecast to time {config.forecast:g} is from paths simulated from the posterior."
        )


def _mechanisms(tables: Tables, study: Study) -> Iterator[str]:
    verdicts, tried = tables["verdicts"], tables["mechanisms"].dropna(subset="aicc")
    if assumed := verdicts["assumed_mechanism"].iloc[0]:
        yield f"The model was fitted with {assumed} added to it."
    if not len(tried := tried[tried["mechanism"] != NONE]):
        return
    yield (
        "We repeated the fits with each of these mechanisms added in turn: "
        f"{'; '.join(tried['title'].unique())}. Each, and the model without any, got a weight in "
        f"proportion to exp(−AICc/{2 * TEMPERING:g})."
    )
    if len(measured := tried[tried["is_measured"]]):
        yield f"Only {listed(measured['title'].unique())} had weight, as measured beforehand."
    if len(tables["special_cases"]) or verdicts["interference_parameter"].any():
        yield (
            "Tests, and any interval made from them, used the weighted mean of their tail areas "
            "(Turek & Fletcher 2012)."
        )
    yield (
        "Estimates are weighted medians of the best fits, and all other intervals and bands are "
        "from the posteriors mixed by those weights, with the profile of the heaviest fit. A "
        "parameter was not averaged with one whose meaning a mechanism changed."
    )


def _reported(tables: Tables, study: Study) -> Iterator[str]:
    if study.config.has_rivals:
        titles = {name: f"the {title} model" for name, title in study.titles.items()}
        featured = by_count(tables["verdicts"]["featured"], titles)
        yield f"The estimates and figures that we report are those of {featured}."


def paragraph(results: Sequence[SeriesResult], study: Study) -> str:
    tables, config = Tables(results), study.config
    return " ".join(
        [
            *_data(tables, config),
            *_fitting(tables, study),
            *_selection(tables, study),
            *_mechanisms(tables, study),
            *_reported(tables, study),
            *posterior_sentences(results, config),
            *_checks(tables, config),
        ]
    )
