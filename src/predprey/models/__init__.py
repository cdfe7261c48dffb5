"""Equations to a checked model, and the catalogue."""
