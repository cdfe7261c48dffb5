"""How a model predicts the counts, for all lanes at once and with derivatives."""
