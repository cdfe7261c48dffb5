"""A paragraph of methods that says what this run did, and nothing that it did not."""

from collections.abc import Iterator, Mapping, Sequence

import pandas as pd

from predprey.analysis.question import FILTER
from predprey.analysis.structures import CLEARLY_WORSE
from predprey.analysis.trials.question import TrialOptions
from predprey.fitting.errors.names import AUTO, BY_SPECIES
from predprey.fitting.errors.registry import LAWS
from predprey.inference.calibration import LEAST_LEAD
from predprey.inference.intervals import POSTERIOR, WITH_PROFILE
from predprey.inference.limits import MOST_SPAN
from predprey.inference.predictive import FEATURE_ALPHA
from predprey.inference.prior import PLAUSIBLE_FACTOR
from predprey.inference.sampling.sampler import CHAINS
from predprey.models.by_run import shared_name
from predprey.models.mechanism import NONE
from predprey.report.data.estimate_words import convergence_in_words, unconverged
from predprey.report.data.mechanism_words import tried
from predprey.report.data.summary import Tables
from predprey.report.page import listed, number
from predprey.report.references import SOFTWARE
from predprey.report.study_page import StudyPage
from predprey.series.detection import limit_in_words
from predprey.studies.data.estimates import FIXED
from predprey.studies.data.settings import Settings

Study = StudyPage[Settings]


def span(values: pd.Series) -> str:
    low, high = values.min(), values.max()
    return f"{low:,.0f}" if low == high else f"{low:,.0f} to {high:,.0f}"


def with_equations(name: str, study: StudyPage) -> str:
    source = study.sources[name].partition(";")[0]
    written = "; ".join(filter(None, [", ".join(study.written[name]), source]))
    return f"the {study.titles[name]} model ({written})"


def ranges_in_words(ranges: Mapping[str, Sequence[float]]) -> str:
    return listed(f"{name} from {low:g} to {high:g}" for name, (low, high) in ranges.items())


def symbols(parameters: pd.DataFrame) -> Iterator[str]:
    """A name that the models use differently has the meaning of the last, which is the wider
    one."""
    rows = parameters[parameters["meaning"] != ""].assign(
        name=lambda x: x["parameter"].map(shared_name)
    )
    if meanings := dict(zip(rows["name"], rows["meaning"], strict=True)):
        yield f"The parameters are {listed(f'{x} ({meaning})' for x, meaning in meanings.items())}."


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


def by_count(values: pd.Series, words: Mapping[str, str], what: str = "series") -> str:
    counts = values.value_counts()
    return listed(words[str(x)] + f" ({n} {what})" * (len(counts) > 1) for x, n in counts.items())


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
    fixed = estimates[estimates["kind"] == FIXED].drop_duplicates(["parameter", "estimate"])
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
    mechanisms = tried(tables["mechanisms"])
    if len(mechanisms := mechanisms[mechanisms["mechanism"] != NONE]):
        yield (
            "The comparison was repeated with each of these mechanisms added to every model: "
            f"{'; '.join(mechanisms['title'].unique())}. These tests used the F distribution"
            + (
                ", unless one was about to rule a model out, when it was simulated"
                * bool(counts.any())
            )
            + ". A mechanism was set aside if both it and the plain models trailed the best fit by "
            f"over {CLEARLY_WORSE:g} in AICc and in deviance. A model was ruled out only if it was "
            "so without any and with each of the others"
            + (", and the interval allowing for mechanisms spans them all." if names else ".")
        )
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
    if study.config.has_rivals:
        titles = {name: f"the {title} model" for name, title in study.titles.items()}
        featured = by_count(tables["verdicts"]["featured"], titles)
        plain = ", without a mechanism" * (
            len(tried(tables["mechanisms"])) > len(tables["verdicts"])
        )
        yield f"The estimates and figures that we report are those of {featured}{plain}."


def posterior_sentences(parameters: pd.DataFrame, config: Settings | TrialOptions) -> Iterator[str]:
    if not len(rows := parameters[parameters["method"].isin([POSTERIOR, WITH_PROFILE])]):
        return
    given = {
        x.parameter: [x.prior_low, x.prior_high]
        for x in rows.dropna(subset="prior_low").itertuples()
    }
    widened = ""
    if rows["method"].eq(WITH_PROFILE).any():
        which = ", where the data did not fix a parameter," if config.level else ""
        which += " but for those with a prior of ours" if given else ""
        widened = (
            f", widened{which} to hold every value that the profile likelihood does not reject at "
            "that level, by chi-square"
        )
    yield (
        f"Parameter intervals are the central {100 * rows['level'].max():.4g}% of the "
        f"posterior{widened}."
    )
    if parameters["quote"].eq("limit").any():
        yield (
            "We give no estimate where a limit is open, or the limits are over "
            f"{MOST_SPAN:g}-fold apart."
        )
    if given := {**config.priors, **given}:
        yield (
            "Our priors, normal in the log of a positive parameter, put 95% on "
            f"{ranges_in_words(given)}."
        )
    yield (
        f"{'Other p' if given else 'P'}riors were weak: logistic in the log of a positive "
        f"parameter, with 95% within a factor of {PLAUSIBLE_FACTOR:g} of the data's own scale, and "
        "else flat."
    )
    verb = "did not all converge" if len(unconverged(rows)) else "converged"
    yield (
        f"The posterior was sampled by {CHAINS} chains of Hamiltonian Monte Carlo (Neal 2011), in "
        f"turn with independent proposals (Tierney 1994). They {verb}: "
        f"{convergence_in_words(rows)} (Vehtari et al. 2021)."
    )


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


def paragraph(tables: Tables, study: Study) -> str:
    config = study.config
    return " ".join(
        [
            *_data(tables, config),
            *_fitting(tables, study),
            *_selection(tables, study),
            *posterior_sentences(tables["parameters"], config),
            *_checks(tables, config),
        ]
    )
