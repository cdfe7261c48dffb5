"""The index: every figure and table of the five sources, with its verdict."""
