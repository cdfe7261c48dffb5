"""The laws of observation error: what it costs that a prediction misses a count."""
