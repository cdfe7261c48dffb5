"""How a fit fails its checks, in plain sentences."""

from predprey.analysis.result import SeriesResult
from predprey.analysis.result.series_rows import ResemblanceRow
from predprey.inference.predictive import PATTERN
from predprey.models.mechanism import NONE
from predprey.report.analysed.phrases import limits_in_words, rough

FEATURES = {
    "period": "the period",
    "regularity": "the regularity",
    "phase_lag": "the predator's phase lag",
    "prey_swing": "the prey's swing",
    "predator_swing": "the predator's swing",
    PATTERN: "the pattern in the errors",
    "largest_error": "the largest error",
}
UNCHECKED = (
    "Warning: every series simulated from the best model crashed, unlike yours. So its cycles "
    "could not be checked: trust neither this verdict nor its estimates."
)


def _failure(row: ResemblanceRow) -> str:
    if row.feature == PATTERN:
        return "its errors follow a pattern in time"
    return (
        f"{FEATURES[row.feature]} is {rough(row.observed)} in your counts, and "
        f"{limits_in_words(row.low, row.high, rough)} in its simulations"
    )


def failures(result: SeriesResult) -> str:
    """How the featured fit is unlike its own simulations, or else the winner as it is written. It
    is empty if neither is."""
    verdict = result.verdict
    for fit in (verdict.featured, verdict.featured_mechanism), (verdict.winner, NONE):
        failed = [x for x in result.resemblance if x.fails and (x.model, x.mechanism) == fit]
        if failed:
            return "; ".join(map(_failure, failed))
    return ""
