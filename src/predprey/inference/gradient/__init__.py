"""Gradient matching: tests of predator dependence."""
