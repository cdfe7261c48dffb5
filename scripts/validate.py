"""Runs one of the checks in scripts/validation on simulated series, and prints its figures."""

import argparse
import importlib
import os
from concurrent.futures import ProcessPoolExecutor
from pathlib import Path

os.environ["OPENBLAS_NUM_THREADS"] = "1"  # the series share out the cores

import pandas as pd
from tqdm import tqdm

if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument(
        "check",
        choices=[
            "answers",
            "verdicts",
            "rejections",
            "priors",
            "intervals",
            "sampler",
            "cultures",
            "responses",
            "both_methods",
            "plans",
            "trials",
        ],
    )
    parser.add_argument("--series", type=int, default=200)
    parser.add_argument("--first", type=int, default=0, help="tune on series from 100000 on")
    parser.add_argument("--out", type=Path, help="a CSV file for the result of each series")
    arguments = parser.parse_args()
    check = importlib.import_module(f"validation.{arguments.check}")
    with ProcessPoolExecutor() as pool:
        numbers = range(arguments.first, arguments.first + arguments.series)
        trials = tqdm(pool.map(check.trial, numbers), total=len(numbers), mininterval=5)
        table = pd.DataFrame(list(trials))
    if arguments.out:
        arguments.out.parent.mkdir(parents=True, exist_ok=True)
        table.to_csv(arguments.out, index=False)
    print(check.summary(table))
