"""From feeding trials to a verdict."""
