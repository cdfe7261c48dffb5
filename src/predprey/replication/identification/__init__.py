"""Jost & Arditi (2000): how often the wrong model wins, and how good the estimates are."""
