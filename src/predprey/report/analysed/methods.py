"""The parts of a paragraph of methods that series and trials share."""

import math
from collections.abc import Iterator, Mapping, Sequence

import pandas as pd

from predprey.analysis.options import Options
from predprey.analysis.result import Result
from predprey.analysis.result.result import joined
from predprey.analysis.result.rows import Quote
from predprey.analysis.trials.question import TrialOptions
from predprey.inference.intervals import POSTERIOR, WITH_PROFILE
from predprey.inference.limits import MOST_SPAN
from predprey.inference.prior import PLAUSIBLE_FACTOR
from predprey.inference.sampling.sampler import CHAINS
from predprey.models.by_run import shared_name
from predprey.report.analysed.estimate_words import convergence_in_words, unconverged
from predprey.report.page import listed
from predprey.report.study_page import StudyPage


class Tables:
    """The tables of all series together, by name. The methods speak of them all at once."""

    def __init__(self, results: Sequence[Result]) -> None:
        self._results = results

    def __getitem__(self, name: str) -> pd.DataFrame:
        return joined(self._results, name)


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


def by_count(values: pd.Series, words: Mapping[str, str], what: str = "series") -> str:
    """The words for each value, with how many series have it where they differ."""
    counts = values.value_counts()
    if len(counts) == 1:
        return words[str(counts.index[0])]
    return listed(f"{words[str(value)]} ({count} {what})" for value, count in counts.items())


def posterior_sentences(results: Sequence[Result], config: Options | TrialOptions) -> Iterator[str]:
    parameters = [row for result in results for row in result.parameters]
    if not (rows := [row for row in parameters if row.method in (POSTERIOR, WITH_PROFILE)]):
        return
    given = {x.parameter: [x.prior_low, x.prior_high] for x in rows if not math.isnan(x.prior_low)}
    widened = ""
    if any(row.method == WITH_PROFILE for row in rows):
        which = ", where the data did not fix a parameter," if config.level else ""
        which += " but for those with a prior of ours" if given else ""
        widened = (
            f", widened{which} to hold every value that the profile likelihood does not reject at "
            "that level, by chi-square"
        )
    yield (
        f"Parameter intervals are the central {100 * max(row.level for row in rows):.4g}% of the "
        f"posterior{widened}."
    )
    if any(row.quote is Quote.LIMIT for row in parameters):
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
    rows = [row for row in rows if row.quote is not Quote.NOTHING] or rows
    verb = "did not all converge" if unconverged(rows) else "converged"
    yield (
        f"The posterior was sampled by {CHAINS} chains of Hamiltonian Monte Carlo (Neal 2011), in "
        f"turn with independent proposals (Tierney 1994). They {verb}: "
        f"{convergence_in_words(rows)} (Vehtari et al. 2021)."
    )
