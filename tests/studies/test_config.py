import shutil
from pathlib import Path

import pytest
from reference import ROOT
from small_studies import COUNTS
from write_reference import reference_files

from predprey.models.yaml_file import read_mapping
from predprey.report.plan import plan_with_report
from predprey.studies.engine.config import CONFIGS, PAPER, complete_settings
from predprey.studies.engine.study import plan_study
from predprey.studies.identification.settings import Settings


def planned(changes, files=()):
    return plan_study(complete_settings(changes, files), Path("results"))


def fit_stages(changes):
    return [job.stage for job in planned(changes).jobs if job.stage.rule() == "fit_batch"]


@pytest.fixture(autouse=True)
def empty_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({"replicate": 3}, "'replicate'. Did you mean 'replicates'"),
        ({"replicates": 0}, "'replicates' must be a whole number of 1 or more; not 0"),
        ({"replicates": True}, "whole number"),
        ({"noise_levels": [0.1, 0.1]}, "different numbers"),
        ({"noise_levels": "0,1"}, "different numbers"),
        ({"noise_levels": [float("nan")]}, "different numbers"),
        ({"name": "../elsewhere"}, "letters, digits"),
        ({"losses": ["cb3"]}, "Unknown loss 'cb3'"),
        ({"true_models": ["holing2"]}, "Did you mean 'holling2'"),
        ({"horizon": 19}, "Set samples to 23"),
        ({"bounds": {"mue": [1, 2]}}, "Did you mean 'mu'"),
        ({"bounds": {"e": [2, 1]}}, "in order"),
        ({"parameter_ranges": {"holing2": {"r": 1}}}, "Did you mean 'holling2'"),
        ({"parameter_ranges": {"holling2": {"R": 1}}}, "Did you mean 'r'"),
        ({"parameter_ranges": {"holling2": {"r": [0, 1]}}}, "0 < low"),
        ({"parameter_ranges": {"holling2": {"e": [2, 5]}}}, "Widen that bound"),
        ({"damping": [0.4, 0.1]}, "'damping' must be auto, any, a least value"),
        ({"kind": "robustness", "true_models": ["watt"]}, "its own two models"),
        ({"kind": "robustness", "variants": {"A": {"B": {"horizn": 1}}}}, "'B'.*mean 'horizon'"),
        ({"kind": "robustness", "variants": {"A": {"B": {"horizon": 0}}}}, "'B'.*'horizon' must"),
        ({"kind": "interference", "dynamics": "any"}, "stable ones of holling2"),
        ({"kind": "desing"}, "Did you mean 'design'"),
        ({"cultures": 2}, "kind design. .* predprey init --kind identification"),
        ({"kind": "design", "sweep": {"sample": [9]}}, "Did you mean 'samples'"),
        ({"kind": "design", "sweep": {"samples": [9.5]}}, "'sweep: samples' must be a whole"),
        ({"kind": "design", "sweep": {"samples": [5]}}, "5 samples are too few"),
        ({"kind": "design", "sweep": {"perturbation": [2]}}, "give the baseline a number"),
        ({"kind": "design", "maps": [["samples", "cultures"]]}, "two or more values"),
        ({"kind": "design", "process_noise": 0, "observation_cv": 0}, "no noise of either"),
        ({"kind": "design", "fitted_models": ["holling2"]}, "List every true model"),
        ({"parameter_sets": 10**9}, "over the limit of 5,000,000"),
    ],
)
def test_a_wrong_setting_is_named_with_its_cure(changes, message):
    with pytest.raises(ValueError, match=message):
        planned(changes)


def test_values_arrive_as_the_user_meant_them():
    changes = {"noise_levels": ["1e-1"], "losses": "process", "seed": "7", "name": 2026}
    settings = complete_settings(changes | {"parameter_ranges": {"holling2": {"K": "900"}}})
    assert [getattr(settings, key) for key in changes] == [[0.1], ["process"], 7, "2026"]
    assert settings.parameter_ranges["holling2"]["K"] == 900
    assert settings.parameter_ranges["holling2"]["r"] == [0.5, 2.5]


@pytest.mark.parametrize("path", sorted(CONFIGS.glob("*.yaml")), ids=lambda path: path.stem)
def test_shipped_configs_are_valid_and_write_to_their_own_folder(path):
    name = "paper" if path == PAPER else path.stem
    assert complete_settings(read_mapping(path), [path]).name == name
    if "files" not in read_mapping(path):  # those are other people's: see test_real_series.py
        study = planned(read_mapping(path), [path])
        assert study.jobs or study.parts


def test_the_generated_pages_and_schemas_are_current():
    outdated = [path for path, text in reference_files().items() if path.read_text() != text]
    assert not outdated, "Run scripts/write_reference.py"


def test_the_papers_config_states_the_defaults():
    assert Settings(**read_mapping(PAPER)) == Settings()
    assert read_mapping(PAPER).keys() == Settings.model_fields.keys()


@pytest.mark.parametrize("sets", [20, 2000, 30_000])
def test_the_number_of_jobs_stays_low(sets):
    assert len(fit_stages({"parameter_sets": sets})) <= 1000


def test_the_users_bounds_outrank_a_model_files_and_the_papers_do_not(tmp_path):
    text = (ROOT / "src/predprey/models/catalogue/watt.yaml").read_text()
    (tmp_path / "mine.yaml").write_text(text.replace("bounds:", "bounds:\n  e: [1, 50]"))
    stage, *_ = fit_stages({"fitted_models": ["mine.yaml"], "bounds": {"m": [0, 1]}})
    assert stage.model_dump(mode="json")["bounds"] == {"m": [0, 1]}


def test_an_accent_stored_on_its_own_is_part_of_its_letter(tmp_path):
    (tmp_path / "study.yaml").write_text("name: Le\u0301man\n", encoding="utf-8")
    assert complete_settings(read_mapping(tmp_path / "study.yaml")).name == "L\u00e9man"


def test_a_study_never_overwrites_its_own_data(tmp_path):
    (tmp_path / "results").mkdir()
    settings = complete_settings({"kind": "data", "data": shutil.copy(COUNTS, "results/fits.csv")})
    with pytest.raises(ValueError, match="would overwrite results/fits.csv"):
        plan_with_report(plan_study(settings, Path("results")), settings, Path("results"))
