"""How hard the search tries."""

import numbers

EFFORTS = {"low": 0.25, "default": 1.0, "high": 10.0}
MAX_EFFORT = 1000


def effort_level(effort: float | str) -> float:
    level = EFFORTS.get(effort) if isinstance(effort, str) else effort
    if (
        isinstance(level, bool)
        or not isinstance(level, numbers.Real)
        or not 0 < level <= MAX_EFFORT
    ):
        raise ValueError(
            f"effort must be {', '.join(map(repr, EFFORTS))}, or a number above 0 and up to "
            f"{MAX_EFFORT} where 1 is the default; not {effort!r}."
        )
    return float(level)
