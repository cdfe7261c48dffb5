"""What a model's generated functions read and write."""

from typing import NamedTuple

from predprey.models.model import Model

STAGES_PER_LAG = 2


def stage_count(model: Model) -> int:
    return STAGES_PER_LAG * len(model.lags)


class Layout(NamedTuple):
    """The variables begin with the means: the log abundances, and the stages that stand in for
    each delay. The layout says what is integrated beside them."""

    by_parameters: bool = False  # derivatives of the variables with respect to the parameters
    by_initial: bool = False  # and with respect to the initial log abundances
    by_stages: bool = False  # and the initial stages too
    propagator: bool = False  # d log x(t) / d log x(0), column by column, as further variables
    # So many follow the model's parameters. They bring the lower triangle of the means' covariance,
    # row by row, as further variables.
    noises: int = 0
    process_noises: tuple[int, ...] = ()  # each species' place among all parameters
    events: bool = False  # in place of all that: the EventRates, from plain abundances
    # In place of all that: from the logs and each lag's earlier value, to the rates, each lag's
    # present value, and each one's delay.
    history: bool = False
    # Conditions follow the time: the time that they were set, whether each species is there (1 or
    # 0), each input's value and slope, the stages' shortest time, and what each species is added.
    driven: bool = False

    @property
    def covariance(self) -> bool:
        return self.noises > 0

    def means(self, model: Model) -> int:
        return len(model.species) + (len(model.lags) if self.history else stage_count(model))

    def variables(self, model: Model) -> int:
        n = self.means(model)
        return n + n * n * self.propagator + n * (n + 1) // 2 * self.covariance

    def parameters(self, model: Model) -> int:
        return len(model.parameters) + self.noises

    def conditions(self, model: Model) -> int:
        return self.driven * (2 + 2 * len(model.species) + 2 * len(model.inputs))

    def columns(self, model: Model) -> int:
        initial = len(model.species) * self.by_initial + stage_count(model) * self.by_stages
        return self.parameters(model) * self.by_parameters + initial
