"""The losses by name."""

from dataclasses import dataclass

from predprey.models.yaml_file import suggest

# The ways to score a candidate. SLOPES only serves to find starts, and INNOVATIONS is the sum of
# squares of the filter's prediction errors.
SLOPES, TRAJECTORY, STEPS_AHEAD, CB1, CB2, FILTER, INNOVATIONS = range(7)
NOISES = ("process_noise", "observation_cv")  # the filter's own parameters


@dataclass(frozen=True)
class Loss:
    kind: int
    squares_kind: int  # the plain sum of squares that goes with it
    sources: tuple[str, ...]  # the files of this folder that compute it
    is_laplace: bool = False  # sums absolute residuals

    @property
    def fits_initial(self) -> bool:
        return self.kind == TRAJECTORY

    @property
    def has_horizon(self) -> bool:
        return self.squares_kind == STEPS_AHEAD

    @property
    def is_weighted(self) -> bool:
        return self.kind in (CB1, CB2)

    @property
    def is_filter(self) -> bool:
        return self.kind == FILTER


LOSSES = {
    "observation": Loss(TRAJECTORY, TRAJECTORY, ("squares.py",)),
    "process": Loss(STEPS_AHEAD, STEPS_AHEAD, ("squares.py",)),
    "cb1": Loss(CB1, STEPS_AHEAD, ("squares.py", "clutton_brock.py")),
    "cb2": Loss(CB2, STEPS_AHEAD, ("squares.py", "clutton_brock.py")),
    "state_space": Loss(FILTER, INNOVATIONS, ("squares.py", "kalman.py")),
    "observation_laplace": Loss(TRAJECTORY, TRAJECTORY, ("squares.py",), is_laplace=True),
    "process_laplace": Loss(STEPS_AHEAD, STEPS_AHEAD, ("squares.py",), is_laplace=True),
}


def find_loss(name: str) -> Loss:
    if not isinstance(name, str) or name not in LOSSES:
        raise ValueError(f"Unknown loss {name!r}. {suggest(name, LOSSES)}")
    return LOSSES[name]
