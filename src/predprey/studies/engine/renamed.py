"""Names that stored configs may hold, and that have changed since."""

from collections.abc import Mapping
from typing import TypeVar

Value = TypeVar("Value")

SLOW_RESPONSE = "slow_response"
SHARED_DELAY = "tau"  # up to release 0.2, the parameter of both `lag` and `slow_response`


def with_response_time(by_parameter: Mapping[str, Value]) -> dict[str, Value]:
    """The same values, with the delay of `slow_response` under its own name."""
    return {
        "response_time" if name == SHARED_DELAY else name: value
        for name, value in by_parameter.items()
    }
