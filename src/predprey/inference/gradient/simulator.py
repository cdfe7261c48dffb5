"""A fitted response as a source of series like the user's: its equations, noises and sampling."""

import itertools
from dataclasses import dataclass

import numpy as np

from predprey.fitting.gradient import spline
from predprey.fitting.gradient.target import Target
from predprey.inference.gradient.noises import NoiseVariances
from predprey.series.series import Series
from predprey.simulation.gradient.delays import DelayModel, simulate_delays

STEPS_PER_INTERVAL = 20
_POSITIONS = np.linspace(0, 1, 400)
SWING = 1.5  # the factor by which a simulation's swings may differ from the data's
OUTSIDE = 2.0  # how far its logs may pass the data's extremes
TRIES = 30
FIRST_TRIES = 8  # which settle the matter if all are alike, or none is
ENOUGH_ALIKE = 0.25  # as a share of TRIES


def as_model(target: Target, fit: spline.SplineFit) -> DelayModel:
    """Return a spline fit as delay equations to simulate. It must have fitted its own r and K."""
    mu, r, crowding = fit.coefficients[spline.MU :]
    e, tau, m = fit.shape
    response = spline.typical_z(target, m), spline.response_over(fit, _POSITIONS)
    return DelayModel(r, crowding, target.prey_delay, e, mu, tau, m, *response)


@dataclass(frozen=True)
class Simulator:
    """A model with its noises, which simulates series that are counted as the user's was.

    `powers` says for each species how its counting error falls with its abundance (`noises.py`).
    """

    target: Target  # of the user's series
    model: DelayModel
    noises: NoiseVariances
    powers: np.ndarray
    is_adjusted: bool = False  # in its parameters or its noise, so that it swings like the user's
    pull: float = 0.0  # the rate at which its logs are drawn to the user's

    @property
    def treatment(self) -> str:
        """What was done to the fit to make its series alike: "none", "adjusted" or "pulled"."""
        if self.pull:
            return "pulled"
        return "adjusted" if self.is_adjusted else "none"

    def _true_logs(self, rng: np.random.Generator) -> np.ndarray:
        """Return one path of true log abundances, by species and time.

        It begins as the user's smoothed counts, for as long as the delays look back.
        """
        target = self.target
        model = self.model
        times = target.series.times
        first = max(curve.times[0] for curve in target.curves)
        last = min(curve.times[-1] for curve in target.curves)
        return simulate_delays(
            model,
            lambda moments: target.logs_at(moments.clip(first, last)),
            first + max(model.tau, model.prey_delay),
            times,
            target.series.interval / STEPS_PER_INTERVAL,
            np.sqrt(self.noises.process),
            rng,
            self.pull,
        )

    def _is_alike(self, logs: np.ndarray) -> bool:
        """Return whether each species lasts, and swings about as far as the user's."""
        ours = logs[:, np.searchsorted(self.target.series.times, self.target.times)]
        theirs = np.log(self.target.levels)
        swings = ours.std(axis=1) / theirs.std(axis=1)
        counts = self.target.series.logs
        beyond = np.maximum(
            np.nanmin(counts, axis=0) - logs.min(axis=1),
            logs.max(axis=1) - np.nanmax(counts, axis=0),
        )
        return bool(((swings > 1 / SWING) & (swings < SWING) & (beyond < OUTSIDE)).all())

    def is_often_alike(self, rng: np.random.Generator) -> bool:
        """Return whether enough of its paths last, and swing about as far as the user's series.

        That is all of the FIRST_TRIES, or else some of them and the share ENOUGH_ALIKE of all
        TRIES.
        """
        tries = (self._is_alike(self._true_logs(rng)) for _ in range(TRIES))
        first = sum(itertools.islice(tries, FIRST_TRIES))
        return first == FIRST_TRIES or (first > 0 and first + sum(tries) >= ENOUGH_ALIKE * TRIES)

    def draw(self, rng: np.random.Generator) -> Series | None:
        """Return one simulated series with counting errors, at the times of the user's counts.

        Paths are drawn until one is like the user's series. The result is None if none of TRIES is.
        """
        series = self.target.series
        for _ in range(TRIES):
            if self._is_alike(logs := self._true_logs(rng)):
                usual = np.nanmean(series.abundances**-self.powers, axis=0)
                variances = self.noises.counting * np.exp(-self.powers * logs.T) / usual
                counts = np.exp(logs.T + np.sqrt(variances) * rng.standard_normal(variances.shape))
                return Series.undisturbed(
                    series.times, np.where(np.isnan(series.abundances), np.nan, counts)
                )
        return None
