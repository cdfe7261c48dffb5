"""The paper's symbols for its losses and parameters."""

from matplotlib.legend import Legend

from predprey.replication.identification.published import PUBLISHED

_LOSSES = {"observation": r"$X^2_\omega$", "process": r"$X^2_\nu$", "cb1": "CB₁", "cb2": "CB₂"}


def loss_symbol(loss: str) -> str:
    """For a legend that is then passed to `typeset`."""
    return _LOSSES.get(loss, loss)


def parameter_symbol(model: str, name: str) -> str:
    return str(PUBLISHED["symbols"].get(model, {}).get(name, name))


def typeset(legends: list[Legend]) -> None:
    """Turns on mathematics, which is off elsewhere so that users' names stay as they are."""
    for legend in legends:
        for text in legend.get_texts():
            text.set_parse_math(True)
