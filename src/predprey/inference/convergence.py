"""Whether chains have converged, as Vehtari et al. (2021) define it: each chain is split in two,
and the draws are replaced by the normal scores of their ranks.

`draws` are those of one unknown, with a row for each chain.
"""

import math

import numpy as np
from scipy.special import ndtri

MOST_R_HAT, LEAST_ESS = 1.05, 200


def _halves(draws: np.ndarray) -> np.ndarray:
    half = draws.shape[1] // 2
    return np.vstack([draws[:, :half], draws[:, -half:]])


def _normal_scores(draws: np.ndarray) -> np.ndarray:
    """Ties share their mean rank."""
    _, places, counts = np.unique(draws, return_inverse=True, return_counts=True)
    ranks = counts.cumsum() - (counts - 1) / 2
    return ndtri((ranks - 3 / 8) / (draws.size + 1 / 4))[places].reshape(draws.shape)


def _variances(chains: np.ndarray) -> tuple[float, float]:
    """Within a chain, and of the whole posterior."""
    length, within = chains.shape[1], chains.var(axis=1, ddof=1).mean()
    return within, within * (length - 1) / length + chains.mean(axis=1).var(ddof=1)


def r_hat(draws: np.ndarray) -> float:
    """The larger of that of the draws, and that of their distances from the median."""
    halves = _halves(draws)
    pairs = (_variances(_normal_scores(x)) for x in (halves, np.abs(halves - np.median(halves))))
    return max(math.sqrt(total / within) if within > 0 else math.inf for within, total in pairs)


def effective_size(draws: np.ndarray) -> float:
    """The bulk ESS. Correlations are summed over Geyer's initial monotone sequence."""
    chains = _normal_scores(_halves(draws))
    length, (within, total) = chains.shape[1], _variances(chains)
    if total == 0:
        return 1.0
    spectra = np.fft.rfft(chains - chains.mean(axis=1, keepdims=True), 2 * length)
    covariances = np.fft.irfft((np.abs(spectra) ** 2).mean(axis=0))[:length] / length
    correlations = np.append(1.0, 1 - (within - covariances[1:]) / total)
    pairs = correlations[: length // 2 * 2].reshape(-1, 2).sum(axis=1)
    time = 2 * np.minimum.accumulate(pairs).clip(min=0).sum() - 1
    return chains.size / max(time, 1 / math.log10(chains.size))


def has_converged(draws: np.ndarray) -> bool:
    return r_hat(draws) < MOST_R_HAT and effective_size(draws) > LEAST_ESS
