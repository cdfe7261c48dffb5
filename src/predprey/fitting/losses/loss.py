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

    @property
    def scorer(self) -> Scorer:
        return self.process.scorer(self.law)
