"""Stage 1: parameter sets."""

import pandas as pd

from predprey.models.model_file import load_model
from predprey.studies.identification.sampler import Conditions, draw_parameter_set
from predprey.studies.job import Settings, progress
from predprey.studies.seeds import generator_for


def draw_sets(settings: Settings) -> pd.DataFrame:
    model, conditions = load_model(settings["true_model"]), Conditions(**settings["conditions"])
    numbers = range(settings["first"], settings["last"] + 1)
    rows = []
    for number in progress(numbers, len(numbers), "parameter sets"):
        rng = generator_for(settings["seed"], "set", model.name, number)
        drawn = draw_parameter_set(model, conditions, rng)
        if not model.is_autonomous:
            drawn = drawn._replace(eigenvalue=complex("nan+nanj"))
        rows.append(
            {
                "true_model": model.name,
                "parameter_set": number,
                "duration": drawn.duration,
                "eigenvalue": drawn.eigenvalue.real,
                "frequency": drawn.eigenvalue.imag,
                **dict(zip(model.parameters, drawn.values, strict=True)),
                **dict(zip(model.initial_names, drawn.initial, strict=True)),
            }
        )
    return pd.DataFrame(rows)
