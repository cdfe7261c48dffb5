"""The version of predprey, where every layer can read it."""

VERSION = "0.3.0"
