"""Jost & Ellner (2000): the functional response in Veilleux's cultures."""
