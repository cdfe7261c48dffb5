"""Renews the manual's figures and measured tables. Run nothing else beside it: it takes times.

Studies that are up to date in results/ are not run again. Afterwards, read the sentences around
each table that changed.
"""

import argparse
from collections.abc import Callable

from renewal import checks, paper, studies
from renewal.blocks import Blocks, replace_block
from renewal.runs import ROOT

PARTS: dict[str, Callable[[], Blocks]] = {
    "large": paper.large,
    "robustness": paper.robustness,
    "interference": paper.interference,
    "omitted": studies.omitted,
    "sizes": paper.sizes,
    "state_space": studies.state_space,
    "design": studies.design,
    "sources": studies.sources,
    "dynamics": studies.dynamics,
    "veilleux": studies.veilleux,
    "lake_geneva": studies.lake_geneva,
    "table_8_4": studies.table_8_4,
    "lake_geneva_temperature": studies.lake_geneva_temperature,
    "answers": checks.answers,
    "verdicts": checks.verdicts,
    "rejections": checks.rejections,
    "plans": checks.plans,
    "trials": checks.trials,
    "jensen_trials": studies.jensen_trials,
    "priors": checks.priors,
    "intervals": checks.intervals,
    "sampler": checks.sampler,
    "cultures": checks.cultures,
    "responses": checks.responses,
    "benchmark": checks.benchmark,
}
PAGES = [ROOT / "README.md", *sorted(ROOT.glob("docs/*.md"))]

if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--only", nargs="+", choices=PARTS, default=PARTS, help="these parts")
    for part in parser.parse_args().only:
        for name, text in PARTS[part]().items():
            if page := replace_block(PAGES, name, text):
                print(f"Renewed {name!r} in {page.relative_to(ROOT)}.")
