"""The losses by name."""

import importlib

from predprey.fitting.losses.loss import Loss
from predprey.models.yaml_file import suggest

# A loss is named after its module, and this order gives it its colour in the figures.
_MODULES = (
    "predprey.fitting.losses.observation",
    "predprey.fitting.losses.process",
    "predprey.fitting.losses.cb1",
    "predprey.fitting.losses.cb2",
    "predprey.fitting.losses.state_space",
    "predprey.fitting.losses.observation_laplace",
    "predprey.fitting.losses.process_laplace",
)
LOSSES: dict[str, Loss] = {
    module.rpartition(".")[2]: importlib.import_module(module).LOSS for module in _MODULES
}


def find_loss(name: str) -> Loss:
    if not isinstance(name, str) or name not in LOSSES:
        raise ValueError(f"Unknown loss {name!r}. {suggest(name, LOSSES)}")
    return LOSSES[name]
