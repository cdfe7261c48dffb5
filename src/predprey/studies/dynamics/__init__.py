"""What models do: stability, enrichment and extinction."""
