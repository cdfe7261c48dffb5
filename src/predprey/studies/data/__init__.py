"""Comparing models on a user's own series."""
