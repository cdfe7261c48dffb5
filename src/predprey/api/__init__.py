"""The public Python functions and their result types."""
