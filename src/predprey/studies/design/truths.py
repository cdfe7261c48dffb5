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

# For each model, with one experiment each: replicates of fewer sets would say less in that time.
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
    weights: dict[str, float]  # by truth; none means equal shares
    sets: int  # for each truth, on average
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


def _refusal(model: Model) -> ValueError:
    return ValueError(
        f"As fitted to this pilot, {model.name} dies out or explodes, so no experiment can be "
        "planned with it. Compare other models, or start from: predprey init --kind design"
    )


class _Drawer(NamedTuple):
    protocol: Protocol
    noise: Noise

    def lasting(self, model: Model, rows: pd.DataFrame, sets: float) -> list[Draw]:
        """With spare ones, for a user who raises parameter_sets."""
        kept = math.ceil(max(sets, min(SETS, 2 * sets)))
        return [*itertools.islice(_lasting(model, rows, self.protocol, self.noise), kept)]


def _weighted_truths(
    question: SeriesQuestion, result: SeriesResult, left_open: pd.DataFrame, drawer: _Drawer
) -> Truths:
    """The wider model, alone and with each mechanism, by the weights that the pilot gave them."""
    wider, names = question.wider, left_open["mechanism"]
    assert wider
    # A pilot of release 0.2 has no weights, and those that it allowed then share alike.
    stored = {row.mechanism: row.weight for row in result.mechanisms if math.isfinite(row.weight)}
    mechanisms = {as_truth(wider, x): x for x in question.mechanisms if x.name in {*names}}
    draws, weights = {}, {}
    for truth, name in [(wider, NONE), *((x, added.name) for x, added in mechanisms.items())]:
        weight = stored.get(name, 1 / names.nunique())
        if lasting := drawer.lasting(truth, left_open[names == name], weight * SETS_FOR_EXPONENT):
            draws[truth.name], weights[truth.name] = lasting, rounded(weight, 2)
    if not draws:
        raise _refusal(wider)
    if wider.name not in draws:  # the mechanisms are added to it, so it must still be described
        first = next(iter(draws.values()))[0]
        draws[wider.name] = [{name: first[name] for name in wider.parameters}]
        weights[wider.name] = 0.0
    return Truths(
        rivals=[model for model in question.models if model.name != wider.name],
        models=[wider],
        mechanisms=[mechanism for truth, mechanism in mechanisms.items() if truth.name in draws],
        draws=draws,
        weights=weights,
        sets=math.ceil(SETS_FOR_EXPONENT / len(weights)),
        is_for_exponent=True,
    )


def truths_of(
    question: SeriesQuestion, result: SeriesResult, protocol: Protocol, noise: Noise
) -> Truths:
    """What may be true after this pilot. Without draws of a wider model, it is each of the rivals,
    and the planner itself adds what lies between them."""
    label, wider = question.case.runs[first_whole_run(question.case)], question.wider
    rivals = [x for x in question.models if not wider or x.name != wider.name]
    is_bridged, drawer = bool(wider and bridge_over(wider, rivals)), _Drawer(protocol, noise)
    if is_bridged and len(result.open_truths):
        return _weighted_truths(question, result, _of_run(result.open_truths.frame, label), drawer)
    models, sets = list(question.models), SETS
    if is_bridged:
        models, sets = rivals, math.ceil(SETS_FOR_EXPONENT / (len(rivals) + 1))
    fitted, draws = _of_run(result.draws.frame, label), {}
    for model in models:
        draws[model.name] = drawer.lasting(model, fitted[fitted["model"] == model.name], sets)
        if not draws[model.name]:
            raise _refusal(model)
    return Truths(models, models, [], draws, {}, sets, is_for_exponent=is_bridged)
