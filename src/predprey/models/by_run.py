"""A model in which some parameters have a value for each run."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from functools import lru_cache
from typing import NamedTuple, TypeVar

import sympy

from predprey.models.model import Model, Split, parameter_symbol
from predprey.models.yaml_file import suggest

Value = TypeVar("Value")

MOST_PARAMETERS = 100  # the equations of their derivatives take seconds to derive


class ByRun(NamedTuple):
    names: tuple[str, ...]  # of the parameters that differ; a model need not have them all
    labels: tuple[str, ...]  # of the runs

    @property
    def own_names(self) -> tuple[str, ...]:
        return tuple(f"{name}[{label}]" for name in self.names for label in self.labels)


def check_by_run(by_run: ByRun, models: Sequence[Model]) -> None:
    valid = [name for model in models for name in model.parameters]
    for name in (x for x in by_run.names if x not in valid):
        raise ValueError(f"by_run names {name!r}, which is no parameter. {suggest(name, valid)}")
    if by_run.names and len(by_run.labels) < 2:
        raise ValueError(
            "by_run needs two or more runs. Name their column with --group, or give `runs`."
        )


def run_mark(run: int) -> str:
    """An input that is 1 in this run, and 0 in the others. No user's name has a space."""
    return f"run {run}"


def start_name(name: str, run: int) -> str:
    """`N0` in the first run, `N0[2]` in the second, and so on."""
    return f"{name}[{run + 1}]" if run else name


def shared_name(name: str) -> str:
    """`K` for `K[poor]`."""
    return name.partition("[")[0]


def for_each_run(model: Model, values: Mapping[str, Value]) -> dict[str, Value]:
    """What is given for `K` holds for each `K[run]` that has nothing of its own."""
    shared = {x: values[shared_name(x)] for x in model.parameters if shared_name(x) in values}
    return shared | dict(values)


@lru_cache(maxsize=128)
def split_by_run(model: Model, names: tuple[str, ...], labels: tuple[str, ...]) -> Model:
    """Each named parameter becomes a sum over the runs, of its value there times the run's mark."""
    runs: dict[str, int | None] = {}
    for name in model.parameters:
        runs |= {f"{name}[{x}]": i for i, x in enumerate(labels)} if name in names else {name: None}
    if len(runs) > MOST_PARAMETERS:
        raise ValueError(
            f"by_run gives {model.name} {len(runs)} parameters, over the limit of "
            f"{MOST_PARAMETERS}. Name fewer, or fit the runs one by one."
        )
    marks = [run_mark(run) for run in range(len(labels))]
    sums = {
        parameter_symbol(name): sympy.Add(
            *(
                parameter_symbol(f"{name}[{label}]") * parameter_symbol(mark)
                for label, mark in zip(labels, marks, strict=True)
            )
        )
        for name in names
    }
    return replace(
        model,
        parameters=tuple(runs),
        equations=tuple(equation.xreplace(sums) for equation in model.equations),
        observe={name: formula.xreplace(sums) for name, formula in model.observe.items()},
        inputs=(*model.inputs, *marks),
        bounds={x: model.bounds[shared_name(x)] for x in runs if shared_name(x) in model.bounds},
        split=Split(model, tuple(runs.values())),
    )
