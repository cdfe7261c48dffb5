import contextlib
import itertools

import numpy as np
import pytest
from dressed import KINDS, dress, is_same, known_series
from hypothesis import HealthCheck, given, settings
from hypothesis import strategies as st

from predprey.reading.choices import Choices
from predprey.reading.reader import read_file
from predprey.reading.suggested_flags import Refusal

FEW = settings(suppress_health_check=[HealthCheck.function_scoped_fixture], max_examples=60)
SEEDS = st.integers(0, 2**32)


@pytest.fixture
def saved(tmp_path):
    def saved(seed, kinds):
        rng = np.random.default_rng(seed)
        series = known_series(rng)
        dress(series, rng, kinds).to_csv(tmp_path / "counts.csv", index=False)
        return tmp_path / "counts.csv", series

    return saved


@FEW
@given(SEEDS, st.lists(st.sampled_from(KINDS), min_size=1, max_size=4, unique=True))
def test_a_dressed_series_comes_back_or_is_refused(saved, seed, kinds):
    path, series = saved(seed, kinds)
    with contextlib.suppress(Refusal):
        assert is_same(read_file(path, Choices()).table, series)


# Fixed cases, since a few refusals lack the true reading, and hypothesis's cases vary with edits.
@pytest.mark.parametrize(
    ("seed", "kinds"),
    [
        *((seed, [*kinds]) for seed, kinds in enumerate(itertools.combinations(KINDS, 2))),
        pytest.param(
            16693515,
            ["weather", "unknown", "rows", "trait"],
            marks=pytest.mark.xfail(strict=True, reason="a long table is taken for a wide one"),
        ),
    ],
)
def test_a_refusal_suggests_the_true_reading(saved, seed, kinds):
    path, series = saved(seed, kinds)
    try:
        suggestions = [Choices()]
        read_file(path, Choices())
    except Refusal as refusal:
        suggestions = refusal.suggestions
    assert any(is_same(read_file(path, choices).table, series) for choices in suggestions)


@FEW
@given(SEEDS)
def test_an_ordinary_file_needs_no_flag(saved, seed):
    path, series = saved(seed, [])
    assert is_same(read_file(path, Choices()).table, series)
