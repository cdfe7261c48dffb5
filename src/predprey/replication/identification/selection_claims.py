"""What the paper claims about naming the right model."""

from collections.abc import Iterable, Iterator
from typing import Any

import numpy as np
import pandas as pd

from predprey.inference.monte_carlo import Interval, binomial_interval, percentile_interval
from predprey.replication.claims import POSITIVE, Claim, about, measured
from predprey.replication.identification.published import HIGH, LOW, PREY, RATIO, WORK
from predprey.studies.identification.rates import CONFIDENCE
from predprey.studies.simulated.results import Results, panels, subset

_TOPIC = "Identification"
_RESULTS, _DISCUSSION = "Fig. 3; Model Identification", "Fig. 3; Discussion"
# The loss, the noise, the published rate, where it holds, and the paper's words.
_RATES = [
    ("observation", LOW, "under 5%", (0.0, 0.05), "less than 5% misidentifications"),
    ("process", LOW, "under 5%", (0.0, 0.05), "less than 5% misidentifications"),
    ("cb2", LOW, "under 5%", (0.0, 0.05), "less than 5% misidentifications"),
    ("cb1", LOW, "about 15%", about(0.15), "about 15% erroneous identifications"),
    ("observation", HIGH, "under 5%", (0.0, 0.05), "still had less than 5%"),
    ("process", HIGH, "up to 10%", (0.0, 0.10), "up to 10%"),
]
# The worse loss, the better one, the noise, and the paper's place and words.
_ORDERS = [
    ("cb2", "process", HIGH, _RESULTS, "performed even worse"),
    ("process", "observation", LOW, _DISCUSSION, "with both noise levels"),
    ("process", "observation", HIGH, _DISCUSSION, "less reliable identification"),
]


def highest(rates: Iterable[Interval]) -> Interval:
    """The highest of several rates. It is under a limit only if each of their intervals is."""
    return Interval(*np.max(list(rates), axis=0).tolist())


def both_wrong(results: Results, losses: tuple[str, str]) -> pd.DataFrame:
    """One row per series that both losses decide: whether both name a wrong model."""
    keys = ["cluster", "noise", "replicate"]
    first, second = (results.choices[results.choices["loss"] == loss] for loss in losses)
    pairs = first[[*keys, "wrong"]].merge(second[[*keys, "wrong"]], on=keys)
    return pairs[keys].assign(wrong=np.minimum(pairs["wrong_x"], pairs["wrong_y"])).dropna()


def _rate_claims(results: Results) -> Iterator[Claim]:
    """The rates of wrong winners. Fig. 3 has a panel for each true model and the text one number
    for both, so that number is taken to describe the worse panel."""
    for loss, noise, published, holds, quote in _RATES:
        parts = (
            subset(results.choices, loss=loss, noise=noise, true_model=x) for x in (PREY, RATIO)
        )
        rate = highest(results.resampler.rate(rows["wrong"], rows["cluster"]) for rows in parts)
        claim = f"Wrong model named by {loss} at noise {noise}"
        measure = "share of series, for the true model with the most"
        yield measured(_TOPIC, claim, measure, published, holds, rate, "%").citing(
            WORK, _RESULTS, quote
        )


def selection_claims(results: Results) -> Iterator[Claim]:
    resampler = results.resampler

    def mean(column: str, **wanted: Any) -> np.ndarray:
        rows = subset(results.choices, **wanted)
        return resampler.mean(
            np.log(rows[column]) if column == "ratio" else rows[column], rows["cluster"]
        )

    def more_often(claim: str, gap: np.ndarray) -> Claim:
        ours = percentile_interval(gap)
        return measured(_TOPIC, claim, "difference in rate", "above 0", POSITIVE, ours, "%")

    yield from _rate_claims(results)
    for worse, better, noise, place, quote in _ORDERS:
        gap = mean("wrong", loss=worse, noise=noise) - mean("wrong", loss=better, noise=noise)
        claim = f"{worse} is wrong more often than {better} at noise {noise}"
        yield more_often(claim, gap).citing(WORK, place, quote)

    rows = subset(results.choices, true_model=PREY, loss="process", noise=HIGH)
    threshold = percentile_interval(
        1 / resampler.quantile(rows["ratio"], rows["cluster"], CONFIDENCE)
    )
    claim = f"Threshold for 95% confidence: process, {PREY} data, noise {HIGH}"
    yield measured(_TOPIC, claim, "1/β", "0.95", (0.9, 1.0), threshold).citing(
        WORK, _RESULTS, "1/β = 0.95"
    )

    rows = both_wrong(results, ("observation", "process"))
    rate, theirs = resampler.rate(rows["wrong"], rows["cluster"]), binomial_interval(2 / 400, 400)
    claim = "observation and process are rarely wrong together"
    yield measured(
        _TOPIC, claim, "share of series", "2 of 400", (0.0, theirs.high), rate, "%"
    ).citing(WORK, "Discussion", "only 2 of the 400")

    for loss in "observation", "process":
        gap = mean("ratio", true_model=RATIO, loss=loss) - mean("ratio", true_model=PREY, loss=loss)
        yield measured(
            _TOPIC,
            f"{RATIO} data are identified by the wider margin, under {loss}",
            f"typical X² ratio, {RATIO} over {PREY} data",
            "under 1",
            (0.0, 1.0),
            percentile_interval(np.exp(gap)),
        ).citing(WORK, _DISCUSSION, "on average larger with ratio-dependent data")
        gap = mean("wrong", true_model=PREY, loss=loss) - mean("wrong", true_model=RATIO, loss=loss)
        claim = f"{PREY} data are the more often misidentified, under {loss}"
        yield more_often(claim, gap).citing(WORK, _DISCUSSION, "more often wrongly identified")


def three_parameter_claims(results: Results) -> Iterator[Claim]:
    for loss in "observation", "process":
        rates = [
            results.resampler.mean(rows["wrong"], rows["cluster"])
            for _, rows in panels(subset(results.choices, loss=loss), ["true_model", "noise"])
        ]
        if rates:
            worst = percentile_interval(np.max(rates, axis=0))
            claim = f"Three responses with three parameters are often confused, under {loss}"
            measure = "highest rate over true models and noise levels"
            yield measured(_TOPIC, claim, measure, "up to 50%", about(0.5), worst, "%").citing(
                WORK, "Discussion; Preliminary study", "up to 50% wrong identifications"
            )
