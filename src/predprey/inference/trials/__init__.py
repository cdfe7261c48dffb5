"""The tools of an analysis, for feeding trials."""
