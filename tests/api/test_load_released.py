"""`predprey.load` opens what each release wrote. Each archive holds folders of that release's own
making, without their figures, batches and pages."""

import json
import tarfile

import pandas as pd
import pytest
import yaml
from reference import ROOT
from scipy.stats import chi2

import predprey
from predprey.studies.analysed.trial_profile import trial_profile
from predprey.studies.design.pilot import config_from_pilot


def unpacked(release, path, folder):
    with tarfile.open(ROOT / f"tests/data/written_by_{release}.tar.xz") as archive:
        archive.extractall(folder, filter="data")
    return folder / path


@pytest.mark.parametrize(
    ("release", "path", "standing", "figures"),
    [
        ("e7d0691", "results/data", "not settled", ["fits", "residuals", "calibration"]),
        ("c0e6430", "compare", "a wider model is needed", ["fits", "residuals"]),
        ("f2cbd63", "compare", "a wider model is needed", ["fits", "profile", "mechanisms"]),
        ("f2cbd63", "trials", "not settled", ["fits", "response", "profile"]),
    ],
)
def test_every_number_and_sentence_is_as_it_was_stored(tmp_path, release, path, standing, figures):
    folder = unpacked(release, path, tmp_path)
    result, (stored,) = (
        predprey.load(folder),
        json.loads((folder / "result.json").read_text())["series"],
    )
    assert (result.winner, result.confident, result.verdict) == (
        stored["winner"],
        stored["confident"],
        stored["verdict"],
    )
    assert (result.standing, result.rejected) == (standing, stored.get("rejected", []))
    assert result.interference == stored.get("interference") and stored["winner"] in repr(result)
    for file in folder.glob("tables/*.csv"):
        numbers = pd.read_csv(file).select_dtypes("number").dropna(axis=1, how="all")
        if len(numbers) and file.stem != "ranking":  # which only repeated the fits' AICc
            numbers = numbers.drop(columns=["format_version", "predator_label"], errors="ignore")
            pd.testing.assert_frame_equal(
                result.tables[file.stem][numbers.columns], numbers, check_dtype=False
            )
    for name in figures:
        assert any(axes.has_data() for axes in result.plot(name).axes), name
    with pytest.raises(ValueError, match="has no figure 'forecast'"):
        result.plot("forecast")


@pytest.mark.parametrize("release", ["c0e6430", "f2cbd63"])
def test_an_earlier_pilot_gets_its_plan(tmp_path, release):
    config = yaml.safe_load(config_from_pilot(unpacked(release, "compare", tmp_path))[0])
    assert config["samples"] == 29 and config["fitted_models"] == ["holling2", "ratio_dependent"]


def test_earlier_trials_at_another_level_give_the_critical_gain_of_a_test_at_five_percent(tmp_path):
    folder = unpacked("f2cbd63", "trials", tmp_path)
    at_five_percent = chi2.isf(0.05, 1) / 2
    assert pd.read_csv(folder / "tables/profile.csv")["critical"].max() < at_five_percent / 2
    assert trial_profile(folder)["critical"].to_numpy() == pytest.approx(at_five_percent, rel=0.15)
