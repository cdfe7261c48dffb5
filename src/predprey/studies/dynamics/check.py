"""From the config's entries to cases that make sense for their models."""

from predprey.models.events import event_rates
from predprey.models.model import Model
from predprey.models.model_file import load_without_inputs
from predprey.models.yaml_file import suggest
from predprey.studies.dynamics.cases import Axis, DynamicsCase
from predprey.studies.dynamics.entries import Entry

DEFAULT_SPREAD = 4.0  # without a range, a parameter runs from its value over this to times this
MOST_SIGNS = 4  # species in a graph of transitions, which has a node for each pattern of signs
_OPTIONS = ("duration", "window", "control", "levels", "noise", "replicates")
_OF_TWO_SPECIES = {
    "phase_planes": "A phase plane",
    "isoclines": "An isocline",
    "weighted_fits": "A fit in the phase plane",
}
_RESERVED = {"case", "title", "model", "x", "y", "N0", "P0", "removal", "replicates", "capped"}


def _check_sign(model: Model, name: str, value: float) -> None:
    if value <= 0 and model.is_positive(name):
        raise ValueError(f"{name!r} of {model.name} must be above 0, not {value:g}.")


def _check_names(model: Model, given: dict[str, float], varied: list[str]) -> None:
    for names, valid in (given, model.parameters + model.initial_names), (varied, model.parameters):
        for name in set(names) - set(valid):
            raise ValueError(f"{model.name} has no free parameter {name!r}. {suggest(name, valid)}")
    if len(set(varied)) < len(varied):
        raise ValueError(f"x and y of {model.name} are both {varied[0]!r}. Name two parameters.")


def case_of(entry: Entry) -> DynamicsCase:
    model, given = load_without_inputs(entry.model), entry.model_dump(exclude_none=True)
    varied = {axis: given[axis] for axis in "xy" if axis in given}
    _check_names(model, entry.values, list(varied.values()))
    ranges = {name: given[f"{x}_range"] for x, name in varied.items() if f"{x}_range" in given}
    if levels := given.get("levels"):  # they take the place of a range
        ranges = {varied["x"]: [min(levels), max(levels)]}
    named = dict.fromkeys(model.initial_names, 1.0) | {x: ends[1] for x, ends in ranges.items()}
    named |= {**model.example, **entry.values}
    if missing := [name for name in model.parameters if name not in named]:
        raise ValueError(f"{model.name} needs {', '.join(missing)}. Give each under `values`.")
    for name, value in entry.values.items():
        _check_sign(model, name, value)
    axes = {}
    for axis, name in varied.items():
        usual = sorted([named[name] / DEFAULT_SPREAD, named[name] * DEFAULT_SPREAD])
        low, high = ranges.get(name, usual)
        _check_sign(model, name, low)
        if low >= high and not levels:
            raise ValueError(f"Give {axis}_range of {model.name} as [low, high], in that order.")
        axes[axis] = Axis(name, low, high)
    for level in given.get("levels", ()):
        _check_sign(model, varied["x"], level)
    options = {name: given.get(name) for name in _OPTIONS}
    if "rival" in given:
        options["rival"] = load_without_inputs(given["rival"])
    return DynamicsCase(model, given.get("title", model.title), named, axes, **options)


def check_use(key: str, case: DynamicsCase) -> None:
    model = case.model
    if key != "trajectories" and not model.is_autonomous:
        raise ValueError(f"{model.name} changes with t, so it has no {key}. Use trajectories.")
    if key in _OF_TWO_SPECIES and len(model.species) != 2:
        needs = f"{_OF_TWO_SPECIES[key]} needs two species"
        raise ValueError(f"{needs}, unlike {model.name}. Use trajectories.")
    if key == "transitions" and not 2 <= len(model.species) <= MOST_SIGNS:
        raise ValueError(f"transitions needs 2 to {MOST_SIGNS} species, unlike {model.name}.")
    if key in ("transitions", "rivals", "weighted_fits", "expectations"):
        for own in filter(None, (model, case.rival)):
            if own.lags or own.observe or not own.is_autonomous:
                raise ValueError(
                    f"{key} needs a model without lag, observe or t, unlike {own.name}."
                )
    if case.rival and len(case.rival.species) != len(model.species):
        raise ValueError(f"{model.name} and its rival {case.rival.name} need as many species.")
    if case.control and "K" not in model.parameters:
        raise ValueError(f"control is a share of K, which {model.name} lacks. Remove it.")
    if key == "outcome_maps":
        event_rates(model)
        for name in _RESERVED.intersection(axis.parameter for axis in case.axes.values()):
            raise ValueError(f"{name!r} is a column of the results. Rename it in {model.name}.")
