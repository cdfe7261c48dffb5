"""The losses by name."""

from dataclasses import dataclass

from predprey.kernels.source import Layout
from predprey.models.yaml_file import suggest

# The ways to score a candidate. SLOPES only serves to find starts.
SLOPES, TRAJECTORY, STEPS_AHEAD, CB1, CB2 = range(5)


@dataclass(frozen=True)
class Loss:
    kind: int
    squares_kind: int  # the plain sum of squares by which models are compared under this loss
    sources: tuple[str, ...]  # the files of this folder that compute it

    @property
    def fits_initial(self) -> bool:
        return self.kind == TRAJECTORY

    @property
    def is_weighted(self) -> bool:
        return self.kind != self.squares_kind

    @property
    def layout(self) -> Layout:
        return Layout(True, self.fits_initial, propagator=self.is_weighted)


LOSSES = {
    "observation": Loss(TRAJECTORY, TRAJECTORY, ("squares.py",)),
    "process": Loss(STEPS_AHEAD, STEPS_AHEAD, ("squares.py",)),
    "cb1": Loss(CB1, STEPS_AHEAD, ("squares.py", "clutton_brock.py")),
    "cb2": Loss(CB2, STEPS_AHEAD, ("squares.py", "clutton_brock.py")),
}


def find_loss(name: str) -> Loss:
    if not isinstance(name, str) or name not in LOSSES:
        raise ValueError(f"Unknown loss {name!r}. {suggest(name, LOSSES)}")
    return LOSSES[name]
