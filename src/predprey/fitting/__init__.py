"""Losses, bounds and search."""
