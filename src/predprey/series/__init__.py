"""A checked series, and the experiment that it comes from."""
