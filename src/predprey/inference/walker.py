"""The search for one limit of one unknown's profile. `allowed.py` has the method."""

import math
from dataclasses import dataclass

import numpy as np

LONGEST_STRIDE = 1.5  # in a coordinate, which is mostly a log
AT_EDGE = 1e-3
JITTER = 0.3  # of one start at each step, in the posterior's standard deviations


@dataclass
class Walker:
    """The state of the search for one limit: it strides outward, and then narrows a bracket.

    The walker moves along the coordinate `place`, with a `sign` of -1 for the low limit and 1 for
    the high one. A position is that coordinate times the sign, so that outward is always up. A
    height is a log-likelihood: `top` is the best one, and a point more than `room` under it is
    rejected.
    """

    place: int
    sign: float
    bulk: float  # the position of the posterior's limit
    edge: float
    resolution: float
    stride: float
    draws: np.ndarray  # the outermost of the posterior
    inner: np.ndarray | None = None  # the outermost point that is not rejected
    inner_height: float = math.nan
    before: np.ndarray | None = None  # the inner point before that
    outer: np.ndarray | None = None  # the nearest point beyond it that is rejected
    outer_height: float = math.nan
    is_sure: bool = False  # whether the outer point was reached from close by

    def position(self, point: np.ndarray | None) -> float:
        """Return how far outward a point lies, or infinity if there is no point."""
        return math.inf if point is None else self.sign * point[self.place]

    @property
    def _gap(self) -> float:
        return self.position(self.outer) - self.position(self.inner)

    def follow(self, points: np.ndarray, heights: np.ndarray) -> None:
        """Move the inner point to the outermost of these points, none of which is rejected."""
        row = (self.sign * points[:, self.place]).argmax()
        if self.inner is None or self.position(points[row]) != self.position(self.inner):
            self.before = self.inner
            self.inner = points[row]
        self.inner_height = heights[row]
        if self._gap <= 0:  # a poor descent had raised a false alarm
            self.outer = None

    @property
    def is_narrow(self) -> bool:
        """Whether the inner and the outer point are no further apart than the resolution."""
        return self._gap <= self.resolution

    @property
    def is_closed(self) -> bool:
        """Whether the data are known to set a limit on this side.

        The rejected point must lie within the posterior's interval, or else have been reached from
        close by and end a narrow bracket.
        """
        if not math.isfinite(self.outer_height) or self.outer is None:
            return False  # a solution that cannot be computed is not rejected by the data
        is_in_bulk = self.position(self.outer) <= self.bulk + 1e-9
        return is_in_bulk or (self.is_narrow and self.is_sure)

    @property
    def is_done(self) -> bool:
        """Whether the walker has met a limit, the search's edge, or values with no solution."""
        is_walled = self.is_narrow and self.is_sure
        return self.is_closed or is_walled or self.position(self.inner) > self.edge - AT_EDGE

    def _share_to_limit(self, top: float, room: float) -> float:
        """Return the share of the way from the inner to the outer point at which the limit lies.

        The root of the loss in log-likelihood is nearly linear, so that is interpolated.
        """
        roots = np.sqrt(np.clip([top - self.inner_height, top - self.outer_height], 0, 100 * room))
        return float(np.interp(math.sqrt(room), roots, [0, 1]))

    def at_limit(self, top: float, room: float) -> np.ndarray:
        """Return the point between the inner and the outer one where the limit should lie."""
        assert self.inner is not None
        return self.inner + self._share_to_limit(top, room) * (self.outer - self.inner)

    def _next_position(self, top: float, room: float) -> float:
        here = self.position(self.inner)
        if self.outer is None:
            if here < self.bulk - AT_EDGE * self.resolution:
                return self.bulk
            self.stride = min(2 * self.stride, LONGEST_STRIDE)
            return min(here + self.stride, self.edge)
        if self.is_narrow:
            return self.position(self.outer)  # once more, from close by
        return here + self._gap * float(np.clip(self._share_to_limit(top, room), 0.3, 0.7))

    def starts(
        self, top: float, room: float, spreads: np.ndarray, rng: np.random.Generator
    ) -> np.ndarray:
        """Return four starts for the descents at the next position, as rows of coordinates.

        They are the inner point, the last stride carried on, that with jitter, and an outer draw of
        the posterior. Before any stride, a second draw stands in for it. `spreads` has the
        posterior's standard deviation in each coordinate.
        """
        assert self.inner is not None
        position = self._next_position(top, room)
        drawn, onward = rng.choice(self.draws, 2)
        if self.before is not None:
            last_stride = self.position(self.inner) - self.position(self.before)
            share = np.clip((position - self.position(self.inner)) / last_stride, -1, 3)
            onward = self.inner + share * (self.inner - self.before)
        jittered = onward + JITTER * spreads * rng.standard_normal(len(spreads))
        starts = np.array([self.inner, onward, jittered, drawn])
        starts[:, self.place] = self.sign * position
        return starts

    def reject(self, point: np.ndarray, height: float) -> None:
        """Take a rejected point as the outer end of the bracket."""
        self.outer = point
        self.outer_height = height
        self.is_sure = self._gap <= 2 * self.resolution
