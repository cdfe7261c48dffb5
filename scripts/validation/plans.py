"""The planner's shortcut against the whole analysis, on experiments of the tutorial's plan."""

from dataclasses import replace
from functools import cache
from pathlib import Path

import pandas as pd

from predprey.analysis.analyse import judge
from predprey.analysis.options import QUICK
from predprey.analysis.series.question import FILTER
from predprey.inference import in_turn
from predprey.models.yaml_file import read_mapping
from predprey.studies.design.intervals import ForeseeIntervals, judged
from predprey.studies.design.settings import Settings
from predprey.studies.design.study import Planner, sweep_of
from predprey.studies.engine.config import complete_settings
from predprey.studies.simulated.fits import split_series

PLAN = Path("results/plan.yaml")


@cache
def _planner() -> Planner:
    if not PLAN.exists():
        raise SystemExit(f"Follow the tutorial as far as {PLAN} first.")
    settings = complete_settings(read_mapping(PLAN), [PLAN])
    assert isinstance(settings, Settings)
    return Planner(settings, Path("absent"), sweep_of(settings).designs)


def trial(number: int) -> dict[str, object]:
    """The truths take turns, and so do the designs."""
    planner = _planner()
    assert planner.bridge
    turn, place = divmod(number, len(planner.true))
    true, design = planner.true[place], planner.designs[(turn + place) % len(planner.designs)]
    sets = planner.draw_stage(true, f"{turn}-{turn}").draw()
    simulation = planner.simulate_stage(true).model_copy(update={"designs": [design]})
    (rows,) = split_series(simulation.simulate(sets))
    stage: ForeseeIntervals = planner.interval_stage(planner.bridge, true)
    question = stage.question(rows)
    options = question.options.model_copy(update=QUICK | {"losses": [FILTER]})
    verdict = judge(replace(question, options=options), in_turn).verdict
    exponent = verdict.interference
    assert exponent
    ends = question.all_models[verdict.interference_model].bounds[exponent.parameter]
    low, high = pd.Series([exponent.low, exponent.high]).fillna(pd.Series(ends))
    shortcut = stage.row(rows, sets.set_index("parameter_set").to_dict("index"))
    return shortcut | {"whole_low": low, "whole_high": high}


def summary(table: pd.DataFrame) -> str:
    shortcut = judged(table, [0, 1])
    whole = judged(table.assign(low=table["whole_low"], high=table["whole_high"]), [0, 1])
    low, median, high = (shortcut["width"] / whole["width"]).quantile([0.25, 0.5, 0.75])
    same = (shortcut["confident_right"] == whole["confident_right"]).sum()
    return (
        f"In {len(table)} experiments of the tutorial's plan, the shortcut's interval is a median "
        f"{median:.2f} times as wide as that of `compare --quick` (quartiles {low:.2f} and "
        f"{high:.2f}). They agree in {same} on whether the verdict is confident and right, which "
        f"it is in {shortcut['confident_right'].sum()} and {whole['confident_right'].sum()}."
    )
