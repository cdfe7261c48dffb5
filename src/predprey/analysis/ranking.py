"""Which model fits best, how often each wins in simulations, and where the truth lies between
them."""

import math
from collections.abc import Iterator, Mapping, Sequence
from typing import NamedTuple

import pandas as pd

from predprey.analysis.result.rows import CalibrationRow, Quote
from predprey.inference.limits import Limits
from predprey.inference.monte_carlo import binomial_interval

# In AICc, by which a fit must trail the best to be set aside. It is Burnham and Anderson's mark of
# "essentially no support".
CLEARLY_WORSE = 10.0


class Ranking(NamedTuple):
    """The two best models. The defaults stand for a contest in which a fit failed."""

    winner: str = ""
    runner_up: str = ""
    lead: float = math.nan  # in AICc

    @classmethod
    def by(cls, aicc: Mapping[str, float]) -> "Ranking":
        """The ranking of one or more models by their AICc, of which the lowest wins."""
        winner, *others = sorted(aicc, key=aicc.__getitem__)
        return cls(winner, others[0], aicc[others[0]] - aicc[winner]) if others else cls(winner)


class Interference(NamedTuple):
    """The wider model's parameter that leads from one rival to another, such as m."""

    model: str
    parameter: str
    estimate: float
    low: float
    high: float
    nearest: frozenset[str] = frozenset()  # the rivals to which the truth is clearly the nearest
    tested: Limits = Limits(math.nan, math.nan)  # at 95% whatever the level; claims rest on these

    @property
    def quote(self) -> Quote:
        """What to quote of it. With an open limit, the estimate may be the edge of the search."""
        return Quote.LIMIT if math.isnan(self.tested.low + self.tested.high) else Quote.ESTIMATE

    def joined(self, other: "Interference") -> "Interference":
        """The same estimate, with limits that hold the other's too."""
        low, high = Limits(self.low, self.high).joined((other.low, other.high))
        nearest, tested = self.nearest & other.nearest, self.tested.joined(other.tested)
        return self._replace(low=low, high=high, nearest=nearest, tested=tested)


def shares_won(simulations: pd.DataFrame, contestants: Sequence[str]) -> Iterator[CalibrationRow]:
    """How often each model wins on the data simulated from each, with Clopper and Pearson's
    interval. `simulations` has the `winner` of each contest, by `loss` and `true_model`."""
    for (loss, true_model), contests in simulations.groupby(["loss", "true_model"], sort=False):
        winners = contests["winner"].dropna()
        if winners.empty:
            continue
        for name in contestants:
            share = binomial_interval(float((winners == name).mean()), len(winners))
            yield CalibrationRow(
                loss=loss,
                true_model=true_model,
                winner=name,
                simulations=len(contests),
                undecided=len(contests) - len(winners),
                share=share.estimate,
                share_low=share.low,
                share_high=share.high,
            )
