"""The report on simulated feeding trials."""
