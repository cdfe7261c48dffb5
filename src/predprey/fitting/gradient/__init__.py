"""Gradient matching with delays, after Jost & Ellner (2000)."""
