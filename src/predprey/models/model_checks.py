"""Checks of a model's delays, and of what its columns observe."""

from predprey.models.model import LAG, TIME, Model, parameter_symbol


def check_delays(model: Model) -> None:
    varying = [TIME, *model.species_symbols, *map(parameter_symbol, model.inputs)]
    for delay in (lag.args[1] for lag in model.lags):
        if delay.has(*varying):
            raise ValueError(
                f"the delay {delay} changes with time or abundance. Make it a parameter or a "
                "number."
            )
        if not model.is_surely_positive(delay, or_zero=True):
            raise ValueError(
                f"the delay {delay} can be negative, which would look into the future. Make it a "
                "positive number, or a parameter with no bound under 0."
            )


def check_observe(model: Model) -> None:
    for name, formula in model.observe.items():
        if not formula.has(*model.species_symbols):
            raise ValueError(f"the column {name} under `observe` measures no species. Name one.")
        if formula.has(LAG):
            raise ValueError(
                f"the column {name} under `observe` has a lag. Shift its times instead."
            )
        if not model.is_surely_positive(formula):
            raise ValueError(
                f"the column {name} under `observe`, {formula}, can be zero or negative, but "
                "counts are fitted by their logarithms. Build it from sums and products of species "
                "and positive parameters. Put an input inside exp()."
            )
