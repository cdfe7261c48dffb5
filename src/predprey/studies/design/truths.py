"""What a pilot leaves open, and what was done to it, as a plan needs them."""

import contextlib
import itertools
import math
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np
import pandas as pd

from predprey.analysis.result import SeriesResult
from predprey.analysis.series.question import SeriesQuestion
from predprey.kernels.solve import log_trajectories
from predprey.models.by_run import shared_name
from predprey.models.failures import NoResult
from predprey.models.held_inputs import with_inputs_held
from predprey.models.mechanism import NONE, Mechanism
from predprey.models.model import ROLE_NAMES, Model
from predprey.models.special_cases import bridge_over
from predprey.models.with_mechanism import as_truth
from predprey.series.series import Case, Series
from predprey.simulation.noise import Noise, simulate_run
from predprey.studies.simulated.protocol import Culture, Protocol

# For each model, with one experiment each. With 300 in all, a design that is right in 98% is shown
# to pass 95%. Replicates of fewer sets would take as long and say less.
SETS = 150
SETS_FOR_EXPONENT = 120  # of all truths together: each costs a profile for every mechanism
FURTHEST_LOG = 20  # from its start, for a draw to count as an experiment that could be run
CHECKED_TIMES = 20
Draw = dict[str, float]


class Truths(NamedTuple):
    rivals: list[Model]
    models: list[Model]
    mechanisms: list[Mechanism]  # of the last of those models
    draws: dict[str, list[Draw]]
    sets: int  # for each truth
    is_for_exponent: bool


def rounded(value: float, digits: int = 5) -> float:
    return float(f"{value:.{digits}g}")


def first_whole_run(case: Case) -> int:
    return int(case.series.experiment.is_present.all(axis=1).argmax())


def _culture(run: Series, model: Model) -> Culture:
    done, times = run.experiment, [*map(rounded, run.times - run.times[0])]
    names = ROLE_NAMES if len(model.columns) == 2 else model.column_names
    first_rows = dict(zip(names, done.first_rows[0], strict=True))

    def timed(values: np.ndarray, has_zeros: bool = False) -> list[tuple[float, float]]:
        return [(t, rounded(x)) for t, x in zip(times, values, strict=True) if x or has_zeros]

    return Culture(
        removal=timed(done.removal),
        added={name: timed(own) for name, own in done.added.items() if own.any()},
        inputs={name: timed(own, has_zeros=True) for name, own in done.inputs.items()},
        arrives={name: times[row] for name, row in first_rows.items() if 0 < row < len(times)},
        without=[name for name, row in first_rows.items() if row == len(times)],
    )


def protocol_of(case: Case, model: Model, duration: float) -> Protocol:
    """Empty if the cultures were only counted."""
    cultures = [_culture(run, model) for run in case.series.runs]
    was_handled = any(culture != Culture() for culture in cultures)
    return Protocol(cultures=cultures if was_handled else [], period=duration)


def _lasting(model: Model, rows: pd.DataFrame, protocol: Protocol, noise: Noise) -> Iterator[Draw]:
    """The draws with which no species collapses or explodes in twice the pilot's time, whether it
    is left alone or treated as the pilot was."""
    times, rng = np.linspace(0, 2 * protocol.period, CHECKED_TIMES), np.random.default_rng(0)
    number, held = len(protocol.controls), with_inputs_held(model, protocol.usual_inputs)
    experiment = protocol.experiment(number, protocol.counted_times(number, times), model)
    for draw in (
        rows[[*model.parameters, *model.initial_names]]
        .astype(float)
        .map(rounded)
        .to_dict("records")
    ):
        values, starts = np.split(np.array([*draw.values()]), [len(model.parameters)])
        with contextlib.suppress(NoResult):
            alone = log_trajectories(held, values, np.log(starts), times)[0]
            treated = pd.DataFrame(
                simulate_run(model, values, experiment, np.log(starts), noise, rng).logs
            )
            paths = alone, treated.bfill().ffill().to_numpy()
            if all((np.abs(logs - logs[0]) < FURTHEST_LOG).all() for logs in paths):
                yield draw


def _of_run(table: pd.DataFrame, label: str) -> pd.DataFrame:
    own = table.rename(columns=lambda x: shared_name(x) if x == f"{shared_name(x)}[{label}]" else x)
    return own.T.groupby(level=0).first().T


def truths_of(
    question: SeriesQuestion, result: SeriesResult, protocol: Protocol, noise: Noise
) -> Truths:
    """With an m, they are the rivals that are not ruled out, and the wider model, alone and with
    each mechanism that the data allow. Each has an equal share."""
    label, wider = question.case.runs[first_whole_run(question.case)], question.wider
    rivals = [x for x in question.models if not wider or x.name != wider.name]
    fitted = _of_run(result.draws.frame, label)
    rows = {x.name: fitted[fitted["model"] == x.name] for x in question.models}
    is_bridged = bool(wider and bridge_over(wider, rivals))
    left_open = _of_run(result.open_truths.frame, label) if is_bridged else pd.DataFrame()
    models, added, sets = list(question.models), {}, SETS
    if wider and len(left_open):
        models = [*(x for x in rivals if x.name not in result.rejected), wider]
        names = left_open["mechanism"]
        # Where a mechanism was measured, the plain model stands in for it at no strength.
        rows[wider.name] = left_open[names == (NONE if NONE in {*names} else names.iloc[0])]
        for mechanism in (x for x in question.mechanisms if x.name in {*names}):
            truth = as_truth(wider, mechanism)
            added[truth], rows[truth.name] = mechanism, left_open[names == mechanism.name]
        sets = math.ceil(SETS_FOR_EXPONENT / (len(models) + len(added)))
    kept = max(sets, min(SETS, 2 * sets))  # with spare ones, for a user who raises parameter_sets
    draws = {
        x.name: [*itertools.islice(_lasting(x, rows[x.name], protocol, noise), kept)]
        for x in (*models, *added)
    }
    for model in models[-1:] if len(left_open) else models:
        if not draws[model.name]:
            raise ValueError(
                f"As fitted to this pilot, {model.name} dies out or explodes, so no experiment can "
                "be planned with it. Compare other models, or start from: predprey init --kind "
                "design"
            )
    return Truths(
        rivals if len(left_open) else models,
        [x for x in models if draws[x.name]],
        [mechanism for x, mechanism in added.items() if draws[x.name]],
        {name: own for name, own in draws.items() if own},
        sets,
        is_for_exponent=bool(len(left_open)),
    )
