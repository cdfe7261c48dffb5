"""What the paper claims about naming the right model."""

from collections.abc import Iterator
from typing import Any

import numpy as np

from predprey.inference.monte_carlo import binomial_interval, percentile_interval
from predprey.studies.engine.claims import POSITIVE, Claim, about
from predprey.studies.identification.published import PUBLISHED
from predprey.studies.identification.rates import CONFIDENCE, both_wrong
from predprey.studies.simulated.results import Results, panels, subset

LOW, HIGH = PUBLISHED["low_noise"], PUBLISHED["high_noise"]
PREY, RATIO = PUBLISHED["prey_dependent"], PUBLISHED["ratio_dependent"]
_RATES = [
    ("observation", LOW, "under 5%", (0.0, 0.05)),
    ("process", LOW, "under 5%", (0.0, 0.05)),
    ("cb2", LOW, "under 5%", (0.0, 0.05)),
    ("cb1", LOW, "about 15%", about(0.15)),
    ("observation", HIGH, "under 5%", (0.0, 0.05)),
    ("process", HIGH, "up to 10%", (0.0, 0.10)),
]


def design_claims(results: Results) -> Iterator[Claim]:
    resampler, series = results.resampler, results.series
    share = resampler.rate(series["auto_horizon"] == 2, series["cluster"])
    claim = "The autocorrelation rule always gives a horizon of 2"
    holds = binomial_interval(1.0, 400)[1:]
    yield Claim("Design", claim, "share of series", "400 of 400", holds, share, "%")


def selection_claims(results: Results) -> Iterator[Claim]:
    resampler, topic = results.resampler, "Identification"

    def mean(column: str, **wanted: Any) -> np.ndarray:
        rows = subset(results.choices, **wanted)
        return resampler.mean(
            np.log(rows[column]) if column == "ratio" else rows[column], rows["cluster"]
        )

    for loss, noise, published, holds in _RATES:
        rows = subset(results.choices, loss=loss, noise=noise)
        rate = resampler.rate(rows["wrong"], rows["cluster"])
        claim = f"Wrong model named by {loss} at noise {noise}"
        yield Claim(topic, claim, "share of series", published, holds, rate, "%")
    for worse, better, noise in ("cb2", "process", HIGH), ("process", "observation", HIGH):
        gap = mean("wrong", loss=worse, noise=noise) - mean("wrong", loss=better, noise=noise)
        claim = f"{worse} is wrong more often than {better} at noise {noise}"
        yield Claim(
            topic, claim, "difference in rate", "above 0", POSITIVE, percentile_interval(gap), "%"
        )

    rows = subset(results.choices, true_model=PREY, loss="process", noise=HIGH)
    threshold = percentile_interval(
        1 / resampler.quantile(rows["ratio"], rows["cluster"], CONFIDENCE)
    )
    claim = f"Threshold for 95% confidence: process, {PREY} data, noise {HIGH}"
    yield Claim(topic, claim, "1/β", "0.95", (0.9, 1.0), threshold)

    rows = both_wrong(results, ("observation", "process"))
    rate, theirs = resampler.rate(rows["wrong"], rows["cluster"]), binomial_interval(2 / 400, 400)
    claim = "observation and process are rarely wrong together"
    yield Claim(topic, claim, "share of series", "2 of 400", (0.0, theirs.high), rate, "%")

    for loss in "observation", "process":
        gap = mean("ratio", true_model=RATIO, loss=loss) - mean("ratio", true_model=PREY, loss=loss)
        claim = f"{RATIO} data are identified by the wider margin, under {loss}"
        measure = f"typical X² ratio, {RATIO} over {PREY} data"
        yield Claim(topic, claim, measure, "under 1", (0.0, 1.0), percentile_interval(np.exp(gap)))
        gap = mean("wrong", true_model=PREY, loss=loss) - mean("wrong", true_model=RATIO, loss=loss)
        claim = f"{PREY} data are the more often misidentified, under {loss}"
        yield Claim(
            topic, claim, "difference in rate", "above 0", POSITIVE, percentile_interval(gap), "%"
        )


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
            yield Claim("Identification", claim, measure, "up to 50%", about(0.5), worst, "%")
