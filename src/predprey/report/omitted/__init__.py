"""The report of kind `omitted`."""
