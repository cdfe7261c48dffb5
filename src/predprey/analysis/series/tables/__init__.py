"""The tables behind the estimates and the figures of a time series."""
