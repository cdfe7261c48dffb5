"""Every figure and table of the sources, from the shipped studies in one workflow."""
