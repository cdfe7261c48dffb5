"""The figures and measured tables of the manual."""
