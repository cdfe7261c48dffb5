"""Field types that give a stage a model, a series or a table by its content, never by its path."""

import json
from dataclasses import replace
from functools import cache
from typing import Annotated, Any

import numpy as np
import pandas as pd
from pydantic import PlainSerializer, PlainValidator

from predprey.models.mechanism import Mechanism
from predprey.models.model import Model
from predprey.models.model_content import build_model
from predprey.models.with_mechanism import MECHANISM, as_truth
from predprey.series.experiment import Experiment
from predprey.series.series import Case, Series

_WORDING = ("title", "source", "meaning")


@cache
def _model_from(text: str) -> Model:
    stored = json.loads(text)
    if not (added := stored["content"].pop(MECHANISM, None)):
        return build_model(**stored)
    plain = build_model(stored["name"].removesuffix(f"+{added['name']}"), stored["content"])
    return as_truth(plain, Mechanism(**added))


def _to_model(stored: Any) -> Model:
    return stored if isinstance(stored, Model) else _model_from(json.dumps(stored))


def _whole(model: Model) -> dict[str, Any]:
    return {"name": model.name, "content": model.content}


def _without_wording(model: Model) -> dict[str, Any]:
    content = {key: value for key, value in model.content.items() if key not in _WORDING}
    return {"name": model.name, "content": content}


def _to_series(stored: Any) -> Series:
    times, counts = (np.array(stored[name], dtype=float) for name in ("times", "counts"))
    experiment = Experiment.undisturbed(times, counts.shape[1])
    if done := stored["protocol"]:
        inputs = {name: np.array(values) for name, values in done["inputs"].items()}
        experiment = Experiment(times, np.array(done["absent"]), np.array(done["removal"]), inputs)
        added = {name: np.array(values) for name, values in done.get("added", {}).items()}
        before = {name: np.array(values) for name, values in done.get("before_step", {}).items()}
        experiment = replace(experiment, added=added, before_step=before)
    sampled = np.array(stored["sampled"]) if stored.get("sampled") else None
    experiment = replace(experiment, starts=tuple(stored["starts"]), sampled=sampled)
    limit = stored["limit"]
    return Series.of_counts(experiment, counts, tuple(limit) if isinstance(limit, list) else limit)


def _protocol(experiment: Experiment) -> dict[str, Any] | None:
    if experiment.is_undisturbed:
        return None
    return {
        "absent": experiment.absent.tolist(),
        "removal": experiment.removal.tolist(),
        "inputs": {name: values.tolist() for name, values in experiment.inputs.items()},
        "added": {name: values.tolist() for name, values in experiment.added.items()},
        "before_step": {name: values.tolist() for name, values in experiment.before_step.items()},
    }


def _from_series(series: Series) -> dict[str, Any]:
    counts = np.where(np.isnan(series.as_recorded), np.array(None), series.as_recorded)
    return {
        "times": series.times.tolist(),
        "counts": counts.tolist(),
        "limit": list(series.limit) if isinstance(series.limit, tuple) else series.limit,
        "starts": series.starts,
        "protocol": _protocol(series.experiment),
        "sampled": None if (sampled := series.experiment.sampled) is None else sampled.tolist(),
    }


def _to_case(stored: Any) -> Case:
    if isinstance(stored, Case):
        return stored
    return Case(**stored | {"series": _to_series(stored["series"])})


def _from_case(case: Case) -> dict[str, Any]:
    return vars(case) | {"series": _from_series(case.series)}


def _from_table(table: pd.DataFrame) -> dict[str, list[Any]]:
    return table.astype(object).where(table.notna(), None).to_dict("list")


# A new title or meaning in the model's file reruns no stage that has it as `Equations`.
Equations = Annotated[Model, PlainValidator(_to_model), PlainSerializer(_without_wording)]
WholeModel = Annotated[Model, PlainValidator(_to_model), PlainSerializer(_whole)]
StoredCase = Annotated[Case, PlainValidator(_to_case), PlainSerializer(_from_case)]
StoredTable = Annotated[pd.DataFrame, PlainValidator(pd.DataFrame), PlainSerializer(_from_table)]
