"""The losses. Each pairs a process with a law of observation error."""
