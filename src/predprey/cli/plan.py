"""`predprey plan`: the planner's config for a pilot, on standard output."""

import sys
from pathlib import Path

from predprey.studies.design.pilot import config_from_pilot


def print_plan(folder: str, series: str | None) -> None:
    text, cautions = config_from_pilot(Path(folder), series)
    print(text, end="")
    then = "Save this with `> plan.yaml`, and then run: predprey study plan.yaml"
    print(
        *cautions,
        then if sys.stdout.isatty() else "Next, run that config with: predprey study FILE.yaml",
        sep="\n",
        file=sys.stderr,
    )
