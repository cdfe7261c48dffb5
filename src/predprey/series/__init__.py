"""A checked time series."""
