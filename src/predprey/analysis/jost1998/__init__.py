"""The selection criteria of Jost (1998), for comparison with older work."""
