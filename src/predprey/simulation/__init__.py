"""Noise, and the drawing of parameter sets."""
