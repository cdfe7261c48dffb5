"""The functional response from slopes, after Jost & Ellner (2000)."""
