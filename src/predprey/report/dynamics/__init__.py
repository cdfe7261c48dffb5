"""The report on what models do."""
