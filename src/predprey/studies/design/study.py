"""The jobs of kind `design`."""

import itertools
import math
from collections.abc import Iterator, Mapping
from dataclasses import replace
from pathlib import Path

from predprey.fitting.errors.noises import NOISES
from predprey.models.keys import WrongValue, check_keys
from predprey.models.mechanism import load_mechanisms
from predprey.models.model import Model
from predprey.models.model_file import load_model
from predprey.models.special_cases import Bridge, bridge_over, find_wider
from predprey.models.with_mechanism import NotApplicable, as_truth
from predprey.models.yaml_file import suggest
from predprey.series.series import MOST_RUNS
from predprey.studies.design.between import DrawBetweenRivals
from predprey.studies.design.intervals import ForeseeIntervals
from predprey.studies.design.settings import Settings
from predprey.studies.design.summary import PlanExperiment
from predprey.studies.design.sweep import FACTORS, Sweep, named_design
from predprey.studies.engine.batches import folder_name, set_count
from predprey.studies.engine.study import Job, Study, outputs_of, table_files
from predprey.studies.simulated.check import study_bounds
from predprey.studies.simulated.columns import species_columns
from predprey.studies.simulated.designs import Design
from predprey.studies.simulated.protocol import Protocol
from predprey.studies.simulated.sets import DrawParameterSets
from predprey.studies.simulated.settings import SimulationSettings
from predprey.studies.simulated.study import BATCH, SERIES, SETS, Simulation

SECONDS_PER_ROW = 0.0008  # of one profile
_TABLES = ("designs", "smallest_design", "design_maps", "design_precision")


def _levels(settings: Settings, factor: str) -> list[float]:
    if factor not in FACTORS:
        raise ValueError(f"sweep names {factor!r}. {suggest(factor, FACTORS)}")
    try:
        checked = [check_keys(Settings, {factor: value}) for value in settings.sweep[factor]]
    except WrongValue as error:
        raise WrongValue(f"sweep: {factor}", error.complaint) from None
    if checked and getattr(settings, factor) == "auto":
        raise ValueError(f"To sweep {factor}, give the baseline a number: `{factor}: 3`.")
    return sorted({getattr(own, factor) for own in (settings, *checked)})


def _pairs(settings: Settings, swept: list[str]) -> list[list[str]]:
    if settings.maps == "auto":
        swept = sorted(swept, key=lambda factor: factor != "samples")
        return [[swept[0], other] for other in swept[1:]]
    for factor in itertools.chain(*settings.maps):
        if factor not in swept:
            raise ValueError(f"maps names {factor!r}. Give it two or more values under sweep.")
    return settings.maps


def sweep_of(settings: Settings) -> Sweep:
    levels = {factor: _levels(settings, factor) for factor in settings.sweep}
    levels = {factor: values for factor, values in levels.items() if len(values) > 1}
    baseline = named_design({factor: getattr(settings, factor) for factor in FACTORS})
    sweep = Sweep(baseline, levels, _pairs(settings, list(levels)))
    if not all(design.noise for design in sweep.designs):
        raise ValueError(
            "One design has no noise of either kind, so there is nothing to plan. Keep "
            "observation_cv or process_noise above 0 in every design."
        )
    return sweep


def _check_weights(weights: Mapping[str, float], truths: list[str]) -> None:
    if weights and (weights.keys() != {*truths} or not any(weights.values())):
        raise ValueError(
            f"truth_weights needs a weight for each of {', '.join(truths)}, and one of them above "
            "0. Leave it out for equal shares."
        )


class Planner(Simulation):
    """It plans for m wherever a wider model contains the fitted ones. That model is then among the
    truths: as the config describes it, or else with sets that lie between the rivals' own."""

    def __init__(self, settings: Settings, folder: Path, designs: list[Design]) -> None:
        period = 0 if settings.duration == "auto" else settings.duration
        self.plan = Protocol(cultures=settings.protocol, period=period)
        self.tried, self._added = map(
            load_mechanisms, (settings.mechanisms, settings.true_mechanisms)
        )
        self._weights = settings.truth_weights
        super().__init__(settings, folder, designs, shares_draws=True)
        self.plan.check(self.true + self.fitted)
        if len(self.plan.controls) + max(design.cultures for design in designs) > MOST_RUNS:
            raise ValueError(
                f"With its controls, a design has over {MOST_RUNS} cultures. Use fewer."
            )
        if not self.bridge:
            self.require_contest()

    def load_models(self, settings: SimulationSettings) -> tuple[list[Model], list[Model]]:
        true, fitted = (
            [*map(load_model, x)] for x in (settings.true_models, settings.fitted_models)
        )
        others = [x for x in true if x.name not in [rival.name for rival in fitted]]
        wider = others[0] if others else find_wider(fitted)
        self.bridge = bridge_over(wider, fitted) if wider and len(others) <= 1 else None
        self._between = wider if self.bridge and not others else None
        if self._added and not (self.bridge and others):
            raise ValueError(
                "true_mechanisms are added to a wider model that contains the fitted ones, such as "
                "hassell_varley2. List it under true_models, and not under fitted_models."
            )
        for mechanism in self._added:
            try:
                true.append(as_truth(others[0], mechanism))
            except NotApplicable as reason:
                raise ValueError(
                    f"Take {mechanism.name} out of true_mechanisms: {reason}."
                ) from None
        if self._between:
            true.append(self._between)
        _check_weights(self._weights, [model.name for model in true])
        return true, fitted

    def sets_of(self, true: Model) -> int:
        """`parameter_sets` is the mean over the truths, which share them out by their weights."""
        if not self._weights:
            return self.settings.parameter_sets
        share = self._weights[true.name] / sum(self._weights.values())
        sets = share * len(self.true) * self.settings.parameter_sets
        return max(round(sets), 1) if share else 0

    def draw_stage(self, true: Model, batch: str) -> DrawParameterSets:
        stage = super().draw_stage(true, batch)
        is_described = true.name in {
            *self.settings.parameter_ranges,
            *self.settings.parameter_draws,
        }
        if not self.bridge or true is not self._between or is_described:
            return stage
        return DrawBetweenRivals.of(
            stage,
            rivals=[(x, self.conditions(x)) for x in self.true if x is not true],
            parameter=self.bridge.parameter,
            places=self.bridge.places,
        )

    def interval_stage(self, bridge: Bridge, true: Model) -> ForeseeIntervals:
        return ForeseeIntervals.of(
            self.settings,
            wider=bridge.model,
            rivals=self.fitted,
            parameter=bridge.parameter,
            place=bridge.places.get(true.name),
            tried=self.tried,
            species=species_columns(true),
            plan=self.plan,
            bounds=study_bounds(self.settings, bridge.model),
            noises={x.design: self.true_noises(bridge.model, x, NOISES) for x in self.designs},
        )

    def interval_jobs(self, bridge: Bridge) -> Iterator[Job]:
        for true, batch in self.batches:
            stage = self.interval_stage(bridge, true)
            place = {"true": folder_name(true.name), "batch": batch}
            minutes = 10 + math.ceil(5 * self.interval_seconds(set_count(batch)) / 60)
            outputs = table_files("intervals", folder=BATCH)
            yield Job(stage, outputs, [SETS, SERIES], place, minutes, 1200, priority=0.99)

    def interval_seconds(self, sets: int) -> float:
        return sets * self.cost.rows_per_set * (1 + len(self.tried)) * SECONDS_PER_ROW


def plan(settings: Settings, folder: Path) -> Study:
    sweep = sweep_of(settings)
    planner = Planner(settings, folder, sweep.designs)
    if not (bridge := planner.bridge):
        return planner.study(planner.summary_job(PlanExperiment, _TABLES, sweep=sweep))
    jobs, given = [*planner.interval_jobs(bridge)], {"sweep": sweep, "places": bridge.places}
    summary = planner.summary_job(
        PlanExperiment, (*_TABLES, "intervals"), *outputs_of(jobs), **given
    )
    minutes = math.ceil(planner.interval_seconds(len(planner.true) * settings.parameter_sets) / 60)
    study = planner.study(*jobs, summary)
    return replace(
        study, size=f"{study.size} The intervals of {bridge.parameter} add {minutes} min."
    )
