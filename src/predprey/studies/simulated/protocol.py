"""What is done to simulated cultures besides counting them: transfers, additions and drivers."""

import math
from collections.abc import Mapping, Sequence
from typing import Annotated

import numpy as np
from pydantic import Field

from predprey.fitting.task import check_added
from predprey.models.keys import Fields, Keys, ListOf, NotNegative, Number
from predprey.models.model import ROLE_NAMES, Model
from predprey.models.with_mechanism import ELAPSED
from predprey.models.yaml_file import suggest
from predprey.series.experiment import Experiment
from predprey.series.series import Series, join_runs

Share = Annotated[NotNegative, Field(lt=1)]
Timed = Sequence[tuple[float, float]]  # times, each with its value
SAME_TIME = 1e-3  # of the time between counts: an event that near a count is at that count


class Culture(Keys):
    """Times count from its start, and a species goes by its column."""

    removal: list[tuple[NotNegative, Share]] = Field(default=[])
    added: dict[str, list[tuple[NotNegative, NotNegative]]] = Field(default={})
    inputs: dict[str, Annotated[list[tuple[NotNegative, Number]], Field(min_length=1)]] = Field(
        default={}
    )
    arrives: dict[str, NotNegative] = Field(default={})
    without: ListOf[str] = Field(default=[])  # which makes it a control


def column_of(name: str, model: Model) -> int:
    roles = ROLE_NAMES if len(model.columns) == 2 else ()
    places = {x: i for names in (roles, model.column_names) for i, x in enumerate(names)}
    if name not in places:
        raise ValueError(
            f"protocol names {name!r}, which {model.name} lacks. {suggest(name, places)}"
        )
    return places[name]


class Protocol(Fields):
    """Each experiment has every control once, and then cultures that follow the others in turn."""

    cultures: Sequence[Culture] = ()
    period: float = 0  # after which removals, additions and inputs repeat, unless it is 0

    @property
    def controls(self) -> list[Culture]:
        return [x for x in self.cultures if x.without]

    @property
    def usual_inputs(self) -> dict[str, float]:
        first = next(iter(self.cultures), Culture())
        return {ELAPSED: 0.5} | {
            x: float(np.mean(own, axis=0)[1]) for x, own in first.inputs.items()
        }

    def _culture(self, number: int) -> Culture:
        controls, whole = self.controls, [x for x in self.cultures if not x.without] or [Culture()]
        return (
            controls[number]
            if number < len(controls)
            else whole[(number - len(controls)) % len(whole)]
        )

    def _repeated(self, events: Timed, times: np.ndarray) -> dict[float, float]:
        """Up to the last of the `times`. Where one round ends as the next begins, the later
        holds."""
        found, near = {}, SAME_TIME * np.ptp(times) / len(times)
        for turn in range(math.ceil(times[-1] / self.period) if self.period else 1):
            for time, value in ((turn * self.period + time, x) for time, x in events):
                nearest = times[np.abs(times - time).argmin()]
                found[nearest if abs(nearest - time) < near else time] = value
        return dict(sorted(found.items()))

    def counted_times(self, number: int, even: np.ndarray) -> np.ndarray:
        """A species is also counted as it arrives."""
        arrivals = [(time, 0.0) for time in self._culture(number).arrives.values()]
        times = np.union1d(even, [*Protocol()._repeated(arrivals, even)])
        return times[times <= even[-1]]

    def experiment(self, number: int, counted: np.ndarray, model: Model) -> Experiment:
        """Of one culture, with a row for each count and each event."""
        if not (self.cultures or model.inputs):
            return Experiment.undisturbed(counted, len(model.columns))
        culture = self._culture(number)
        removal = self._repeated(culture.removal, counted)
        named: dict[str, list[tuple[float, float]]] = {
            name: [] for own in self.cultures for name in own.added
        } | culture.added
        added = {name: self._repeated(own, counted) for name, own in named.items()}
        inputs = {name: self._repeated(own, counted) for name, own in culture.inputs.items()}
        events = [time for own in (removal, *added.values(), *inputs.values()) for time in own]
        times = np.union1d(counted, [time for time in events if time <= counted[-1]])
        absent = np.zeros((len(times), len(model.columns)), dtype=bool)
        for name, time in (culture.arrives | dict.fromkeys(culture.without, math.inf)).items():
            absent[:, column_of(name, model)] = times < time - SAME_TIME * counted[-1] / len(
                counted
            )

        def by_row(events: Mapping[float, float]) -> np.ndarray:
            return np.array([events.get(time, 0.0) for time in times])

        drivers = {name: np.interp(times, [*own], [*own.values()]) for name, own in inputs.items()}
        if ELAPSED in model.inputs:
            drivers[ELAPSED] = times / times[-1]
        amounts = {name: by_row(own) for name, own in added.items()}
        return Experiment(times, absent, by_row(removal), drivers, added=amounts)

    def series(
        self, times: np.ndarray, counts: np.ndarray, numbers: np.ndarray, model: Model
    ) -> Series:
        """From the rows of a table of series, which has the `numbers` of their cultures."""
        runs = []
        for number in np.unique(numbers):
            is_own = numbers == number
            is_counted = np.isfinite(counts[is_own]).any(axis=1)
            experiment = self.experiment(number, times[is_own][is_counted], model)
            runs.append(Series.of_counts(experiment, counts[is_own][:, :, None]))
        return join_runs(runs)

    def check(self, models: Sequence[Model]) -> None:
        for model in models:
            for culture in self.cultures or [Culture()]:
                for name in (*culture.arrives, *culture.without):
                    column_of(name, model)
                check_added(model, culture.added)
                if missing := sorted({*model.inputs} - {ELAPSED, *culture.inputs}):
                    raise ValueError(
                        f"{model.name} needs the input {missing[0]!r}. Give its course for each "
                        f"culture under `protocol`, as in `inputs: {{{missing[0]}: [[0, 15], [10, "
                        "20]]}`, or move it to `fixed` in the model file."
                    )
        if len({frozenset(culture.inputs) for culture in self.cultures}) > 1:
            raise ValueError("Every culture under `protocol` needs the same inputs.")
