"""Compiled integrators, and the code generated for each model."""
