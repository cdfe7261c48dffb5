"""What their types cannot check: that the settings make sense for these models."""

from predprey.fitting.errors.registry import find_law
from predprey.fitting.losses.registry import find_loss
from predprey.models.model import Model
from predprey.models.yaml_file import suggest
from predprey.series.remarks import Kind, Remark
from predprey.studies.simulated.columns import RESERVED
from predprey.studies.simulated.designs import Design
from predprey.studies.simulated.settings import PAPER_BOUNDS, PAPER_RANGES, SimulationSettings

EXAMPLE_SPREAD = 2.0  # without a range, a parameter varies by this factor around its example


def study_bounds(settings: SimulationSettings, model: Model) -> dict[str, list[float]]:
    """A model file's own bounds outrank the paper's, but not those that the user set."""
    return {
        name: pair
        for name, pair in settings.bounds.items()
        if name in model.parameters + model.initial_names
        and not (name in model.bounds and pair == PAPER_BOUNDS.get(name))
    }


def _span_of(draws: list[dict[str, float]], model: Model) -> dict[str, float | list[float]]:
    for draw in draws:
        if missing := {*model.parameters, *draws[0]} ^ draw.keys():
            raise ValueError(
                f"Each of the parameter_draws of {model.name} needs the same names, with every "
                f"parameter. Look at {', '.join(sorted(missing))}."
            )
    return {name: [f(x[name] for x in draws) for f in (min, max)] for name in draws[0]}


def parameter_ranges(settings: SimulationSettings, model: Model) -> dict[str, list[float]]:
    given = settings.parameter_ranges.get(model.name, {})
    place = f"parameter_ranges of {model.name}"
    if draws := settings.parameter_draws.get(model.name):
        given, place = _span_of(draws, model), f"parameter_draws of {model.name}"
    for name in given:
        if name not in (valid := model.parameters + model.initial_names):
            raise ValueError(f"{place} names {name!r}. {suggest(name, valid)}")
    ranges = {}
    for name in [*model.parameters, *(name for name in model.initial_names if name in given)]:
        if name in given:
            own = given[name]
            ends = own if isinstance(own, list) else [own, own]
        elif name in model.example:
            value = model.example[name]
            low, high = model.bounds.get(name, (-float("inf"), float("inf")))
            spread = sorted([value / EXAMPLE_SPREAD, value * EXAMPLE_SPREAD])
            ceiling = study_bounds(settings, model).get(name, (low, high))[1]
            ends = [max(spread[0], low), min(spread[1], high, max(ceiling, value))]
        else:
            raise ValueError(
                f"Nothing says how large {name!r} of {model.name} is. Give it a range under "
                "parameter_ranges in the config, or a value under `example` in the model file."
            )
        if ends[0] > ends[1] or (ends[0] <= 0 and model.is_positive(name)):
            raise ValueError(f"{place}: {name!r} needs 0 < low <= high, not {ends}.")
        ranges[name] = ends
    return ranges


def _check_models(models: list[Model]) -> None:
    by_name: dict[str, Model] = {}
    for model in models:
        if by_name.setdefault(model.name, model).fingerprint != model.fingerprint:
            raise ValueError(f"Two different models are called {model.name!r}. Rename one file.")
        if len(model.columns) != len(models[0].columns):
            raise ValueError(
                f"{model.name} has {len(model.columns)} species and {models[0].name} has "
                f"{len(models[0].columns)}. Set both true_models and fitted_models to models with "
                "the same number of species, or say under `observe` which are counted."
            )
        for name in RESERVED.intersection(model.parameters + model.column_names):
            raise ValueError(f"{name!r} is a column of the results. Rename it in {model.name}.")


def _check_names(settings: SimulationSettings, true: list[Model], fitted: list[Model]) -> None:
    """The defaults may name what this study lacks; the user's own entries may not."""
    parameters = [name for model in fitted for name in model.parameters + model.initial_names]
    for key, given, names in (
        (
            "parameter_ranges",
            settings.parameter_ranges.keys() - PAPER_RANGES,
            [x.name for x in true],
        ),
        ("parameter_draws", settings.parameter_draws.keys() - set(), [x.name for x in true]),
        ("bounds", settings.bounds.keys() - PAPER_BOUNDS, parameters),
    ):
        for name in given - set(names):
            raise ValueError(f"{key} names {name!r}, which is not in use. {suggest(name, names)}")
    for name, (low, high) in settings.bounds.items():
        is_positive = any(name in m.parameters and m.is_positive(name) for m in fitted)
        if is_positive and (low < 0 or high <= 0):
            raise ValueError(f"bounds of {name!r} need 0 <= low <= high, not {[low, high]}.")


def with_usable_losses(
    settings: SimulationSettings, fitted: list[Model]
) -> tuple[SimulationSettings, list[Remark]]:
    """A contest needs every model's fit, so a loss that cannot fit one is left out for all."""
    obstacles = {
        name: obstacle
        for name in settings.losses
        for model in fitted
        if (obstacle := find_loss(name).process.obstacle(model))
    }
    losses = [name for name in settings.losses if name not in obstacles]
    if not losses:
        raise ValueError(
            f"{obstacles[settings.losses[0]]} Add observation or state_space to losses."
        )
    remarks = [Remark(f"the {name} loss. {why}", Kind.UNUSED) for name, why in obstacles.items()]
    return settings.model_copy(update={"losses": losses}), remarks


def check_settings(
    settings: SimulationSettings, designs: list[Design], true: list[Model], fitted: list[Model]
) -> None:
    _check_models(true + fitted)
    for key, models in ("true_models", true), ("fitted_models", fitted):
        if len({model.name for model in models}) < len(models):
            raise ValueError(f"{key} lists one model twice. Keep one.")
    _check_names(settings, true, fitted)
    for model in true:
        ranges = parameter_ranges(settings, model)
        is_fitted = model.name in [other.name for other in fitted]
        for name, (low, high) in study_bounds(settings, model).items() if is_fitted else ():
            if name in ranges and (ranges[name][1] < low or ranges[name][0] > high):
                raise ValueError(
                    f"The true {name!r} of {model.name} lies in {ranges[name]}, but bounds keeps "
                    f"its fits in {[low, high]}. Widen that bound in the config."
                )
    if len(settings.cv_factors) not in (0, len(true[0].columns)):
        raise ValueError(
            f"cv_factors needs one factor for each of {', '.join(true[0].column_names)}."
        )
    if settings.start_below_equilibrium != sorted(settings.start_below_equilibrium):
        raise ValueError("start_below_equilibrium must be [low, high], the smaller first.")
    lag = 1 if settings.horizon == "auto" else settings.horizon
    samples = min(design.samples for design in designs)
    law = find_law(settings.errors, settings.process_errors)
    for name in settings.losses:
        loss = find_loss(name)
        for model in fitted:
            unknowns = len(model.parameters) + len(loss.process.noises(law, model).names)
            needed = unknowns // len(model.columns) + 1 + (lag if loss.process.has_horizon else 1)
            if samples < needed:
                or_else = ", or lower horizon" if loss.process.has_horizon else ""
                raise ValueError(
                    f"{samples} samples are too few to fit {model.name} by the {name} loss. "
                    f"Set samples to {needed} or more{or_else}."
                )
