"""From a series, its models and the options to a verdict. Begin at analyse.py.

Everything here is a pure function of frozen values: it reads no file and writes no sentence.
"""
