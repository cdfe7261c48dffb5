"""Stage 5: the statistics of a finished study, as the tables that the report shows."""
