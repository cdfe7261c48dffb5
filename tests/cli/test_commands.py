import pytest
from small_studies import COUNTS

from predprey.cli import main
from predprey.models.yaml_file import read_mapping
from predprey.studies.engine.config import complete_settings
from predprey.studies.engine.kinds import KINDS
from predprey.studies.engine.study import plan_study


@pytest.fixture(autouse=True)
def empty_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def test_init_writes_the_papers_study_under_the_files_name_and_never_overwrites(tmp_path, capsys):
    path = tmp_path / "mine.yaml"
    assert main(["init", "mine.yaml"]) == 0
    assert complete_settings(read_mapping(path), [path]) == complete_settings({"name": "mine"})
    path.write_text("edited")
    assert main(["init", "mine.yaml"]) == 2 and path.read_text() == "edited"
    assert "exists already" in capsys.readouterr().err


@pytest.mark.parametrize("kind", KINDS)
def test_init_writes_a_config_of_every_kind_that_needs_only_the_data(tmp_path, kind):
    assert main(["init", "--kind", kind]) == 0
    written = read_mapping(tmp_path / "study.yaml")
    data = COUNTS.with_name("feeding.csv") if kind == "trials" else COUNTS
    settings = complete_settings(written | ({"data": str(data)} if "data" in written else {}))
    study = plan_study(settings, tmp_path)
    assert settings.kind == kind and (study.jobs or study.parts)
    assert {"name", *written} == type(settings).model_fields.keys()


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (["study", "larg"], "Did you mean 'large'"),
        (["study", "bad.yaml"], "Did you mean 'samples'"),
        (["study", "empty.yaml"], "sets nothing"),
        (["study", "paper", "--account", "lab"], "need --profile"),
        (["models", "holing2"], "Did you mean 'holling2'"),
    ],
)
def test_bad_input_exits_2_with_a_message(tmp_path, capsys, arguments, message):
    (tmp_path / "empty.yaml").touch()
    (tmp_path / "bad.yaml").write_text("sample: 12\n", encoding="utf-16")
    assert main(arguments) == 2 and message in capsys.readouterr().err
