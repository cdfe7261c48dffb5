"""Kind `omitted`: verdicts on series whose truth has a mechanism that the models lack."""
