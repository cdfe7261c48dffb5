"""The options that none of the chosen losses has a use for. The user is told of each."""

from collections.abc import Iterable, Iterator, Sequence

from predprey.fitting.errors.noises import NOISES
from predprey.fitting.losses.registry import find_loss
from predprey.fitting.options import FitOptions
from predprey.fitting.priors import Priors
from predprey.models.by_run import shared_name
from predprey.models.model import Model
from predprey.series.remarks import Kind, Remark
from predprey.series.series import Series


def unused_horizon(horizon: object, default: object, losses: Iterable[str]) -> Iterator[Remark]:
    is_chosen = str(horizon) not in ("auto", str(default))
    if is_chosen and not any(find_loss(name).process.has_horizon for name in losses):
        yield Remark("horizon. It is for a loss that predicts ahead, such as process.", Kind.UNUSED)


def unused_bounds(
    options: FitOptions, losses: Iterable[str], models: Sequence[Model], series: Sequence[Series]
) -> Iterator[Remark]:
    processes = [find_loss(name).process for name in losses]
    noises = [name for name in options.bounds if shared_name(name) in NOISES]
    if noises and not any(process.is_likelihood for process in processes):
        text = f"the bounds of {', '.join(noises)}. Only the state_space loss estimates a noise."
        yield Remark(text, Kind.UNUSED)
    starts = [x for x in options.bounds if any(x in model.initial_names for model in models)]
    if starts and not any(x.fitted_starts(one).any() for x in processes for one in series):
        text = f"the bounds of {', '.join(starts)}. The observation loss would fit such a start."
        yield Remark(text, Kind.UNUSED)


def unused_priors(
    priors: Priors, loss: str, models: Sequence[Model], series: Sequence[Series]
) -> Iterator[Remark]:
    """`loss` is the one whose posterior is drawn."""
    process = find_loss(loss).process
    if (noises := [x for x in priors if shared_name(x) in NOISES]) and not process.is_likelihood:
        text = f"the prior of {', '.join(noises)}. Only the state_space loss estimates a noise."
        yield Remark(text, Kind.UNUSED)
    starts = [x for x in priors if any(x in model.initial_names for model in models)]
    if starts and not any(process.fitted_starts(one).any() for one in series):
        text = f"the prior of {', '.join(starts)}. The {loss} loss starts from the first counts."
        yield Remark(text, Kind.UNUSED)
