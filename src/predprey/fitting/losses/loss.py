"""What a loss is made of."""

from dataclasses import dataclass

from predprey.fitting.errors.law import Law
from predprey.fitting.processes.process import Process, Scorer


@dataclass(frozen=True)
class Loss:
    process: Process
    law: Law
    meaning: str  # follows the loss's name in a report's method
    seconds: float = 0.006  # of one core, for 20 samples at the default effort; it sizes the jobs
    # Whether a comparison tabulates them. Some shipped losses leave them to a similar loss.
    has_curves: bool = True
    has_residuals: bool = True

    def __post_init__(self) -> None:
        if self.law.is_weighted and not self.process.has_horizon:
            raise ValueError("A weighted law needs a process that predicts from earlier counts.")
        if self.process.is_likelihood and self.law.power != 2:
            raise ValueError("The filter takes its law from `errors`. Add one there instead.")

    @property
    def scorer(self) -> Scorer:
        return self.process.scorer(self.law)
