"""The claims of Jost & Arditi (2000), under each choice that their paper leaves open."""
