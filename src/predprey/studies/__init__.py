"""Studies: stages as functions from tables to tables."""
