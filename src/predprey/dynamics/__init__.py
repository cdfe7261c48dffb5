"""Equilibria and stability."""
