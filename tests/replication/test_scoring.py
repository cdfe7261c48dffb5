"""Which studies get jobs that judge claims, and the one format of their scorecards."""

import contextlib
import math
from pathlib import Path

import pytest
from small_studies import SMALL, plan_of

from predprey.inference.monte_carlo import Interval
from predprey.replication import scoring
from predprey.replication.claims import measured, outright, scorecard, simulated
from predprey.report.scorecard import scorecard_table


def planned(kind, **changes):
    with contextlib.chdir(SMALL):
        return plan_of(SMALL, kind, **changes)


def test_every_folder_with_scoring_is_registered():
    folders = {path.parent.name for path in Path(scoring.__file__).parent.glob("*/scoring.py")}
    assert folders == set(scoring.SCORED_KINDS)


@pytest.mark.parametrize("kind", ["data", "trials", "gradient", "dynamics"])
def test_a_users_own_analysis_has_no_job_of_the_replication(kind):
    stages = [record.stage for record in planned(kind).records.values()]
    assert not [stage for stage in stages if stage.startswith("predprey.replication")]


def test_a_study_of_dynamics_plans_only_the_tables_and_figures_that_it_fills():
    plan = planned("dynamics", outcome_maps=[], scorecard=True)
    names = {Path(path).stem for path in plan.results}
    assert names == {"trajectories", "successions", "scorecard", "report"}


def test_every_sort_of_claim_has_its_rule_and_our_value_in_words():
    ours = Interval(0.2, 0.1, 0.3)
    claims = [
        outright("A", "exact", "the signs agree", "they do", True),
        simulated("A", "drawn", "in most runs", (0.5, 1), ours),
        measured("Topic", "measured", "difference", "above 0", (0, math.inf), ours, "%"),
    ]
    card = scorecard(claim.citing("A", "p. 1", "so") for claim in claims)
    assert card["estimate"].isna().tolist() == [True, False, False]
    assert [row[2:] for row in scorecard_table(card, "").rows] == [
        ["the signs agree", "they do", "reproduced"],
        ["in most runs", "20.0% (10.0% to 30.0%)", "not reproduced"],
        ["difference: above 0.0%", "20.0% (10.0% to 30.0%)", "reproduced"],
    ]
