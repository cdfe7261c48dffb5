"""Tables in, figures and HTML out. No statistic is computed here."""
