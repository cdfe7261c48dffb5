"""The options that none of the chosen losses has a use for, or that the counts contradict."""

from collections.abc import Iterable, Iterator, Sequence

from predprey.fitting.errors.noises import NOISES
from predprey.fitting.losses.registry import find_loss
from predprey.fitting.options import FitOptions
from predprey.fitting.priors import Priors
from predprey.fitting.problem import species_series
from predprey.models.by_run import shared_name
from predprey.models.model import Model
from predprey.series.remarks import Kind, Remark
from predprey.series.series import Series

FAR_START = 3.0  # a factor that counting errors seldom reach


def unused_horizon(horizon: object, default: object, losses: Iterable[str]) -> Iterator[Remark]:
    is_chosen = str(horizon) not in ("auto", str(default))
    if is_chosen and not any(find_loss(name).process.has_horizon for name in losses):
        yield Remark("horizon. It is for a loss that predicts ahead, such as process.", Kind.UNUSED)


def unused_bounds(
    options: FitOptions, losses: Iterable[str], models: Sequence[Model]
) -> Iterator[Remark]:
    processes = [find_loss(name).process for name in losses]
    noises = [name for name in options.bounds if shared_name(name) in NOISES]
    if noises and not any(process.is_likelihood for process in processes):
        text = f"the bounds of {', '.join(noises)}. Only the state_space loss estimates a noise."
        yield Remark(text, Kind.UNUSED)
    starts = [x for x in options.bounds if any(x in model.initial_names for model in models)]
    if starts and all(process.has_horizon for process in processes):
        text = f"the bounds of {', '.join(starts)}. The observation loss would fit such a start."
        yield Remark(text, Kind.UNUSED)


def unused_priors(priors: Priors, loss: str, models: Sequence[Model]) -> Iterator[Remark]:
    """`loss` is the one whose posterior is drawn."""
    process = find_loss(loss).process
    if (noises := [x for x in priors if shared_name(x) in NOISES]) and not process.is_likelihood:
        text = f"the prior of {', '.join(noises)}. Only the state_space loss estimates a noise."
        yield Remark(text, Kind.UNUSED)
    starts = [x for x in priors if any(x in model.initial_names for model in models)]
    if starts and process.has_horizon:
        text = f"the prior of {', '.join(starts)}. The {loss} loss starts from the first counts."
        yield Remark(text, Kind.UNUSED)


def contradicted_starts(
    bounds: Priors, models: Sequence[Model], series: Series
) -> Iterator[Remark]:
    """The filter takes a known start in place of the first count, so it would not tell."""
    for model, name in ((x, name) for x in models for name in x.initial_names if name in bounds):
        own, i = species_series(model, series), model.initial_names.index(name)
        firsts = own.abundances[own.experiment.is_first[:, i], i]
        low, high = bounds[name]
        for count in firsts[(firsts < low / FAR_START) | (firsts > high * FAR_START)][:1]:
            yield Remark(
                f"the first count, {count:g}, lies far outside the bounds of {name}. The fits "
                "follow the bounds. Check their unit.",
                Kind.WARNING,
            )
