"""The values that the likelihood does not reject, for all unknowns of a fit at once.

This is the profile likelihood: one unknown is held at a value, the others are fitted again, and the
value is rejected if the fit is worse than the best by more than chi-square allows. It sees what a
posterior misses, a narrow ridge that fits as well as the best but holds few draws.

Each side of each unknown has a walker. It first tries the posterior's own limit, and is done if
that is rejected. Otherwise it strides outward, and then closes in on the limit. All walkers descend
in one call, and each goes on from the outermost point that any of them has found.
"""

from collections.abc import Iterable, Mapping
from typing import NamedTuple, Protocol, Self

import numpy as np
from scipy.special import chdtri

from predprey.fitting.population import NOT_PINNED
from predprey.inference.walker import AT_EDGE, Walker

SIGNS = np.array([-1.0, 1.0])  # of the low side and the high one
MOST_ROUNDS = 40
# A limit is interpolated within a bracket of this share of the posterior's interval, or less.
RESOLUTION = 0.08
WIDEST_BRACKET = 0.1  # in a coordinate, however wide that interval is
LIMIT_SLACK = 1.25  # times the loss that rejects a value; an interpolated limit may be so far off
OUTERMOST_DRAWS = 20  # of the posterior, among which a walker draws some of its starts
PUSH = 3.0  # the factor by which the search's own bounds give way, to see whether they set a limit


class Likelihood(Protocol):
    """What the profiles need to know of a likelihood.

    Values are in the user's units, and points in the search's coordinates. Both have the shape
    (rows, unknowns).
    """

    @property
    def box(self) -> np.ndarray:
        """The search's bounds, as a row of low coordinates and a row of high ones."""

    def values(self, points: np.ndarray) -> np.ndarray:
        """Return the values in the user's units that these points stand for."""

    def points(self, values: np.ndarray) -> np.ndarray:
        """Return the points in the search's coordinates that stand for these values."""

    def maximised(self, points: np.ndarray, pinned: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        """Return the local optimum reached from each point, and its log-likelihood.

        `pinned` has, for each point, the index of a coordinate to hold, or NOT_PINNED.
        """

    def uncoupled(self) -> Self:
        """Return the same likelihood, in coordinates that each stand for one unknown alone."""

    def widened(self, factor: float) -> Self:
        """Return the same likelihood, with the search's own bounds moved out by this factor."""


class Allowed(NamedTuple):
    """Sets of values that the likelihood does not reject, in the user's units.

    `values` has the shape (rows, unknowns). The range of a column is that unknown's profile
    interval, wherever that reaches beyond the posterior's. A limit inside the posterior's interval
    is not sought.
    """

    values: np.ndarray  # rows that are not rejected, with the best first
    is_open: np.ndarray  # by side and unknown: nothing was rejected up to the edge of the search
    is_at_edge: np.ndarray  # by row: it lies at such an open end


def ranges_of_coupled(
    names: tuple[str, ...], coupling: np.ndarray, corners: np.ndarray
) -> Mapping[str, tuple[float, float]]:
    """Return a range for each unknown whose unit depends on an exponent.

    The range holds every value that the search's box gives the unknown, at any exponent.
    `coupling[j, k]` is the change in the log of unknown j for each unit of exponent k. `corners`
    has a row of values at the box's low corner, and one at its high corner.
    """
    ranges = {}
    for j in np.flatnonzero(coupling.any(axis=1)):
        shifts = coupling[j] * corners[:, : len(coupling)]
        unshifted = corners[:, j] / np.exp(shifts.sum(axis=1))
        least = np.exp(shifts.min(axis=0).sum())
        most = np.exp(shifts.max(axis=0).sum())
        ranges[names[j]] = float(unshifted[0] * least), float(unshifted[1] * most)
    return ranges


def _bulk(points: np.ndarray, level: float) -> np.ndarray:
    """Return the posterior's limits, by side and coordinate."""
    return np.quantile(points, [(1 - level) / 2, (1 + level) / 2], axis=0)


def _walkers(
    box: np.ndarray, drawn: np.ndarray, is_walked: np.ndarray, level: float
) -> dict[tuple[int, int], Walker]:
    """Return a walker for each wanted (side, coordinate). `drawn` are the posterior's points."""
    bulk = _bulk(drawn, level)
    walkers = {}
    for side, j in np.argwhere(is_walked).tolist():
        sign = SIGNS[side]
        resolution = float(np.clip(RESOLUTION * np.ptp(bulk[:, j]), 1e-7, WIDEST_BRACKET))
        walkers[side, j] = Walker(
            place=j,
            sign=sign,
            bulk=sign * bulk[side, j],
            edge=sign * box[side, j],
            resolution=resolution,
            stride=resolution / 2,
            draws=drawn[np.argsort(-sign * drawn[:, j])[:OUTERMOST_DRAWS]],
        )
    return walkers


def _limits(
    likelihood: Likelihood, walkers: Iterable[Walker], top: float, room: float
) -> np.ndarray:
    """Return the best points at the interpolated limits.

    Within the posterior's interval a limit does not matter, and is not sought.
    """
    bracketed = [walker for walker in walkers if walker.is_closed and walker.is_narrow]
    if not bracketed:
        return np.empty((0, likelihood.box.shape[1]))
    starts = np.array([walker.at_limit(top, room) for walker in bracketed])
    ends, heights = likelihood.maximised(starts, np.array([walker.place for walker in bracketed]))
    return ends[heights > top - LIMIT_SLACK * room]


def _walk(
    likelihood: Likelihood,
    known: np.ndarray,
    draws: np.ndarray,
    is_walked: np.ndarray,
    level: float,
    rng: np.random.Generator,
) -> Allowed:
    """Return the allowed values within the likelihood's box, by moving all walkers in rounds."""
    box = likelihood.box
    room = float(chdtri(1, 1 - level)) / 2
    points, heights = likelihood.maximised(
        likelihood.points(known), np.full(len(known), NOT_PINNED)
    )
    is_open = np.zeros_like(is_walked)
    if not np.isfinite(heights).any():
        return Allowed(known[:1], is_walked, np.zeros(1, dtype=bool))
    drawn = likelihood.points(draws).clip(*box)
    walkers = _walkers(box, drawn, is_walked, level)
    spreads = drawn.std(axis=0)
    for turn in range(MOST_ROUNDS + 1):
        top = heights.max()
        is_kept = heights >= top - room
        points = points[is_kept]
        heights = heights[is_kept]
        for walker in walkers.values():
            walker.follow(points, heights)
        going = [walker for walker in walkers.values() if not walker.is_done]
        if not going or turn == MOST_ROUNDS:
            break
        starts = np.array([walker.starts(top, room, spreads, rng) for walker in going])
        pinned = np.repeat([walker.place for walker in going], starts.shape[1])
        ends, reached = likelihood.maximised(np.concatenate(starts), pinned)
        best = np.arange(len(going)), reached.reshape(len(going), -1).argmax(axis=1)
        ends = ends.reshape(starts.shape)[best]
        reached = reached.reshape(len(going), -1)[best]
        for walker, end, height in zip(going, ends, reached, strict=True):
            if height < max(top, reached.max()) - room:
                walker.reject(end, height)
        points = np.vstack([points, ends])
        heights = np.append(heights, reached)
    for side_and_place, walker in walkers.items():
        is_open[side_and_place] = not walker.is_closed
    rows = np.vstack(
        [points[np.argsort(-heights)], *_limits(likelihood, walkers.values(), top, room)]
    )
    is_at_edge = np.zeros(len(rows), dtype=bool)
    for walker in walkers.values():
        if walker.is_closed:
            continue
        is_at_edge |= walker.sign * rows[:, walker.place] > walker.position(walker.inner) - AT_EDGE
    return Allowed(likelihood.values(rows), is_open, is_at_edge)


def _extreme_rows(values: np.ndarray) -> np.ndarray:
    """Return the rows in which each unknown is least and greatest, by side and unknown."""
    return np.array([values.argmin(axis=0), values.argmax(axis=0)])


def _are_pressed(
    likelihood: Likelihood, values: np.ndarray, is_search_bound: np.ndarray
) -> np.ndarray:
    """Return for each row whether it lies at or near a bound that the search itself chose."""
    distances = np.abs(likelihood.points(values)[:, None] - likelihood.box)
    return np.asarray(((distances < 2 * WIDEST_BRACKET) & is_search_bound).any(axis=(1, 2)))


def _past_the_search(
    likelihood: Likelihood,
    allowed: Allowed,
    draws: np.ndarray,
    is_walked: np.ndarray,
    level: float,
    rng: np.random.Generator,
) -> Allowed:
    """Return the allowed values, with any limit opened that only the search's bounds had set.

    On a ridge, one unknown may only stop because another has reached the edge of the search. The
    limits are then sought again in a wider box, and one that moves with the box is open.
    """
    wider = likelihood.widened(PUSH)
    is_search_bound = ~np.isclose(
        wider.values(wider.box), likelihood.values(likelihood.box), atol=0
    )
    was_pressed = _are_pressed(likelihood, allowed.values, is_search_bound)
    is_walked = is_walked & ~allowed.is_open
    if not (was_pressed.any() and is_walked.any()):
        return allowed
    earlier = _extreme_rows(allowed.values)
    further = _walk(wider, allowed.values[np.union1d(0, earlier)], draws, is_walked, level, rng)
    later = _extreme_rows(further.values)
    before = SIGNS[:, None] * np.take_along_axis(wider.points(allowed.values), earlier, axis=0)
    after = SIGNS[:, None] * np.take_along_axis(wider.points(further.values), later, axis=0)
    bulk = _bulk(wider.points(draws), level)
    has_moved = after > np.maximum(before, SIGNS[:, None] * bulk) + WIDEST_BRACKET
    is_pressed = was_pressed[earlier] | _are_pressed(wider, further.values, is_search_bound)[later]
    is_opened = is_walked & (further.is_open | (has_moved & is_pressed))
    is_at_edge = further.is_at_edge | np.isin(range(len(further.values)), later[is_opened])
    return Allowed(
        np.vstack([allowed.values, further.values]),
        allowed.is_open | is_opened,
        np.append(allowed.is_at_edge, is_at_edge),
    )


def allowed_values(
    likelihood: Likelihood,
    known: np.ndarray,
    draws: np.ndarray,
    is_walked: np.ndarray,
    level: float,
    rng: np.random.Generator,
) -> Allowed:
    """Return the values that the profile likelihood does not reject at this `level`.

    A value is rejected if twice its loss in log-likelihood exceeds the `level` quantile of
    chi-square with one degree of freedom (Wilks 1938). At 0.95 that is a loss of 1.92.

    `known` has values near optima, and `draws` has values from the posterior, both by row and
    unknown. `is_walked` has the shape (2, unknowns), and says which low and high limits to seek.
    """
    likelihood = likelihood.uncoupled()
    allowed = _walk(likelihood, known, draws, is_walked, level, rng)
    return _past_the_search(likelihood, allowed, draws, is_walked, level, rng)
