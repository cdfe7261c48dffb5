"""Model selection and Monte Carlo error."""

ALPHA = 0.05  # the level of a test, unless it names one of its own
