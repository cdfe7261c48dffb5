"""The report on which loss serves best."""
