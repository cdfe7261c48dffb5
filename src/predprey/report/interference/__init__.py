"""The report on a truth between the two models."""
