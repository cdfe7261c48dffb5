"""The report on feeding trials."""
