import pytest

from predprey.cli import main
from predprey.dynamics.identifiability import examine_identifiability
from predprey.dynamics.properties import examine_properties
from predprey.models.model_file import load_model


def model(tmp_path, parameters, prey, response):
    (tmp_path / "mine.yaml").write_text(
        f"species: [N, P]\nparameters: [{parameters}, e, mu]\ndefine:\n  g: {response}\n"
        f"equations:\n  N: {prey} - g * P\n  P: e * g * P - mu * P / 10\n"
    )
    return load_model(tmp_path / "mine.yaml")


@pytest.mark.parametrize("name", ["holling2", "ratio_dependent", "crowley_martin", "food_chain"])
def test_sound_models_are_identifiable(name):
    assert examine_identifiability(load_model(name)) == (len(load_model(name).parameters), [])


def test_redundant_parameters_are_named_in_their_groups(tmp_path, capsys):
    redundant = model(
        tmp_path, "b, d, c, a, h, k", "(b - d / 2) * N - c * N^2", "a * N / (k + h * N)"
    )
    assert examine_identifiability(redundant) == (6, [("b", "d"), ("a", "h", "k")])
    assert main(["models", str(tmp_path / "mine.yaml")]) == 0
    assert "unidentifiable" in capsys.readouterr().out


def failures(examined):
    assert all(bool(x.counter_example) == (x.holds is False) for x in examine_properties(examined))
    return "".join(x.letter for x in examine_properties(examined) if x.holds is False)


@pytest.mark.parametrize(
    ("name", "failing"),
    [("holling2", "D"), ("ratio_dependent", ""), ("holling1", "CD"), ("deangelis_beddington", "")],
)
def test_kuangs_properties_of_known_models(name, failing):
    assert failures(load_model(name)) == failing


@pytest.mark.parametrize(
    ("prey", "response", "failing"),
    [
        ("r * N * (1 - N)", "a * N / (1 + N^2)", "BD"),  # group defence
        ("r * N * (1 - N)", "a * N / (1 + N + P^2)", "A"),  # predators get in each other's way
        ("r * N", "a * N / (P + N)", "E"),  # prey outgrow all control
        ("r * N * (1 - N)", "a", "BDE"),  # prey are eaten when there are none
    ],
)
def test_each_property_can_fail(tmp_path, prey, response, failing):
    assert failures(model(tmp_path, "r, a", prey, response)) == failing
