"""Gradient matching: series from a fitted response."""
