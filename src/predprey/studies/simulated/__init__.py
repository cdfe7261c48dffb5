"""What the kinds that simulate series share: parameter sets, series, fits and their tables."""
