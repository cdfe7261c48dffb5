"""What the paper claims about the estimated stability. Each loss counts only at the noise levels
at which the paper fitted it."""

import math
from collections.abc import Iterator
from functools import cache

import numpy as np
import pandas as pd

from predprey.inference.monte_carlo import percentile_interval
from predprey.replication.claims import NEGATIVE, Claim, measured
from predprey.replication.identification.estimation_claims import NEAR_ONE
from predprey.replication.identification.published import LOSSES_AT, LOW, PREY, RATIO, WORK
from predprey.studies.simulated.results import ALL, Results, subset

_RESULTS, _DISCUSSION = "Fig. 5; Parameter Estimation", "Fig. 5; Discussion"
_MEDIAN = "median |Re λ estimated / true|"
_SPREAD = "interquartile range of the log ratio"


def _claim(
    claim: str, measure: str, published: str, holds: tuple[float, float], statistic: np.ndarray
) -> Claim:
    return measured("Stability", claim, measure, published, holds, percentile_interval(statistic))


def _quantile(results: Results, fits: pd.DataFrame, share: float) -> np.ndarray:
    return results.resampler.quantile(fits["eigenvalue_ratio"], fits["cluster"], share)


def _bias_claims(results: Results) -> Iterator[Claim]:
    @cache
    def median(loss: str, noise: float, true_model: str = ALL) -> np.ndarray:
        fits = subset(results.correct_fits, loss=loss, noise=noise, true_model=true_model)
        return _quantile(results, fits, 0.5)

    def excess_bias(loss: str, rival: str) -> np.ndarray:
        """Averaged over the panels of Fig. 5 that have both losses."""
        gaps = [
            np.abs(np.log(median(loss, noise, model))) - np.abs(np.log(median(rival, noise, model)))
            for noise, losses in LOSSES_AT.items()
            if loss in losses and rival in losses
            for model in (PREY, RATIO)
        ]
        return np.mean(gaps, axis=0)

    for loss in LOSSES_AT[LOW]:
        claim = f"{loss} estimates stability reliably at noise {LOW}"
        yield _claim(claim, _MEDIAN, "near 1", NEAR_ONE, median(loss, LOW)).citing(
            WORK, _DISCUSSION, "quite reliable for all error functions"
        )
    lowest = np.min([median("process", x, model) for x in LOSSES_AT for model in (PREY, RATIO)], 0)
    for loss, where, statistic, place, quote in (
        ("process", "in the lowest panel", lowest, _RESULTS, "always overestimated stability"),
        ("cb1", f"at noise {LOW}", median("cb1", LOW), _DISCUSSION, "overestimate local stability"),
    ):
        claim, measure = f"{loss} overestimates stability", f"{_MEDIAN} {where}"
        yield _claim(claim, measure, "above 1", (1.0, math.inf), statistic).citing(
            WORK, place, quote
        )
    for rank, loss, rivals, quote in (
        ("least", "observation", ("process", "cb1", "cb2"), "performed overall best"),
        ("second least", "cb2", ("process", "cb1"), "followed by CB₂"),
    ):
        lead = np.max([excess_bias(loss, rival) for rival in rivals], axis=0)
        claim = f"{loss} is the {rank} biased for stability"
        measure = f"mean |log median| over the panels, less the best of {', '.join(rivals)}"
        yield _claim(claim, measure, "under 0", NEGATIVE, lead).citing(WORK, _RESULTS, quote)


def _scatter_claims(results: Results) -> Iterator[Claim]:
    def spread(fits: pd.DataFrame) -> np.ndarray:
        return np.log(_quantile(results, fits, 0.75) / _quantile(results, fits, 0.25))

    curves = [
        [subset(results.correct_fits, loss=loss, noise=noise) for loss in losses]
        for noise, losses in LOSSES_AT.items()
    ]
    spreads = [np.array([*map(spread, of_one_noise)]) for of_one_noise in curves]
    pooled = pd.concat(fits for of_one_noise in curves for fits in of_one_noise)
    prey, ratio = (spread(subset(pooled, true_model=name)) for name in (PREY, RATIO))
    with np.errstate(divide="ignore", invalid="ignore"):
        between_losses = np.mean([x.max(axis=0) / x.min(axis=0) for x in spreads], axis=0)
        between_models = ratio / prey
    measure = f"{_SPREAD}, widest over narrowest, averaged over noise levels"
    yield _claim(
        "All losses scatter alike in stability", measure, "near 1", (1.0, 1.5), between_losses
    ).citing(WORK, _RESULTS, "approximately the same")
    claim = f"Stability scatters less with {RATIO} data"
    measure = f"{_SPREAD}, over that with {PREY} data"
    yield _claim(claim, measure, "under 1", (0.0, 1.0), between_models).citing(
        WORK, _RESULTS, "slightly smaller variation with ratio-dependent data"
    )


def stability_claims(results: Results) -> Iterator[Claim]:
    yield from _bias_claims(results)
    yield from _scatter_claims(results)
