"""Measures how far the verdicts, intervals and tests can be trusted."""
