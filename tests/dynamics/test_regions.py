import numpy as np
import pytest
from scipy.integrate import solve_ivp

from predprey.dynamics.cycles import turning_points
from predprey.dynamics.depletion import apparent_interference, prey_left
from predprey.dynamics.fates import fates
from predprey.models.model_file import load_model
from predprey.replication.dynamics.thesis_claims import border_errors
from predprey.studies.dynamics.check import case_of
from predprey.studies.dynamics.deterministic import portrait
from predprey.studies.dynamics.entries import Portrait


def test_borders_match_the_closed_forms():
    errors = border_errors()
    assert len(errors) == 5 and all(error < 1e-5 for error in errors.values()), errors


def test_a_portrait_has_the_regions_of_the_community_matrix():
    axes = {"x": "mu", "x_range": [0.013, 0.97], "y": "a", "y_range": [0.021, 3.1]}
    values = {"r": 0.5, "K": 1, "h": 1, "e": 1, "N0": 1, "P0": 1}
    table = portrait(case_of(Portrait(model="ratio_dependent", values=values, **axes)))["portraits"]
    q, s = table["x"], table["y"]
    prey, predator, product = s - s * q**2 - 0.5, q * (q - 1), -(q**2) * s * (1 - q) ** 2
    spirals, is_stable = (prey - predator) ** 2 + 4 * product < 0, prey + predator < 0
    expected = np.select(
        [s * (1 - q) > 0.5, is_stable & ~spirals, is_stable, spirals], [1, 2, 3, 4], 5
    )
    assert set(expected) == {1, 2, 3, 4, 5} and (table["region"] == expected).all()
    assert (table["origin_attracts"] == (s > np.minimum(q + 0.5, 0.5 / (1 - q)))).all()


@pytest.mark.parametrize(
    ("q", "s", "is_lost"),
    [(0.79, 1.27, False), (0.79, 1.31, True), (0.79, 3, True), (0.2, 0.67, True)],
)
def test_rare_prey_take_the_predator_with_them_where_the_origin_attracts(q, s, is_lost):
    values, start = np.array([0.5, 1, s, 1, 1, q]), np.array([[1e-3, 1.0]])
    assert fates(load_model("ratio_dependent"), values, start, 4000).tolist() == [[is_lost] * 2]


def test_turning_points_come_in_order():
    t = np.linspace(0, 6, 601)
    turns = turning_points(np.column_stack([np.sin(t), -np.cos(t)]))
    assert turns == [(157, 0, True), (314, 1, True), (471, 0, False)]


def test_depletion_solves_its_equation_and_mimics_interference():
    prey, predators = np.repeat([30.0, 90, 300], 3), np.tile([10.0, 35, 100], 3)

    def eating(_, n):
        return -0.015 * n * predators / (1 + 0.015 * 0.04 * (n + 2 * predators))

    expected = solve_ivp(eating, (0, 1.5), prey, rtol=1e-10, atol=1e-10).y[:, -1]
    np.testing.assert_allclose(prey_left(prey, predators, 1.5, 0.015, 0.04, 2), expected, 1e-7)
    eaten = 0.3 * prey / (predators**0.6 + 0.3 * 0.04 * prey)
    assert apparent_interference(prey, predators, eaten, 0.015, 0.04) == pytest.approx(0.6, 1e-4)
