"""From a series, its models and the options to a verdict. Begin at analyse.py.

Everything here is a pure function of frozen values: it reads no file and writes no sentence.
"""

from collections.abc import Callable, Iterable, Sequence
from typing import Any

# Applies a function to each item, in any way that keeps their order. The text names the work.
Mapper = Callable[[Callable[[Any], Any], Sequence[Any], str], Iterable[Any]]
