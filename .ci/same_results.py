"""Fails unless each study in the second working folder has the same results in the first."""

import sys
from pathlib import Path

from small_studies import differing

first, second = (Path(folder, "results") for folder in sys.argv[1:])
names = sorted(path.name for path in second.iterdir())
assert names, "No study has run."
for name in names:
    assert not (paths := differing(first / name, second / name)), f"{name} differs in {paths}"
print(f"The results are the same for {', '.join(names)}.")
