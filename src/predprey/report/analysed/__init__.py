"""What the reports on time series and on feeding trials share. Both word a `Result`, and decide
nothing."""
