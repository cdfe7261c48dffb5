"""Fitting a functional response to feeding trials."""
