"""The public interface: the Python functions and the command line."""
