"""Chapter 6 of Jensen's dissertation: depletion in feeding trials."""
