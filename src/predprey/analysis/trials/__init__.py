"""The analysis of feeding trials. judge.py has the whole method on one screen."""
