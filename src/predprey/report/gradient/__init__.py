"""The report on the functional response."""
