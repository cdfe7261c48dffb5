"""Feeding trials: which response, and how much interference?"""
