"""Model selection and Monte Carlo error."""
