"""The losses against each other, on the same simulated series."""
