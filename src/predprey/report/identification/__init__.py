"""The report on how often the winning model is wrong."""
