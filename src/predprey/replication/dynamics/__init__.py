"""What Jost (1998), Kuang (2002) and Jensen's dissertation say that the models do."""
