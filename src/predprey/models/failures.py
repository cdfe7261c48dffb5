"""The ways in which sound input can still give no result.

A loop over many simulations or refits passes over these, and over nothing else, so that a fault of
ours is never taken for a culture that crashed.
"""


class NoResult(ValueError):
    """These numbers give no result, though others of the same kind would."""


class NoSolution(NoResult):
    """With these parameters, the populations die out or grow without limit."""


class TooFewCounts(NoResult):
    """The series is too short for the unknowns of a model."""
