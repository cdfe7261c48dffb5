"""The report that plans an experiment."""
