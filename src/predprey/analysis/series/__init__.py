"""The analysis of a time series. judge.py has the whole method on one screen."""
