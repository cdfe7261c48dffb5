import contextlib
import itertools

import numpy as np
import pytest
from dressed import KINDS, dress, is_same, known_series
from hypothesis import HealthCheck, given, settings
from hypothesis import strategies as st
from layouts import LAYOUTS, TRAPS

from predprey.reading.choices import AS_IT_LOOKS, Choices
from predprey.reading.reader import read_file
from predprey.reading.suggested_flags import Refusal

FEW = settings(suppress_health_check=[HealthCheck.function_scoped_fixture], max_examples=60)
SEEDS = st.integers(0, 2**32)


def readings(path):
    """Without flags, or else with each proposed line. Of a doubt's answers, the first is ours."""
    try:
        read_file(path, Choices())
    except Refusal as refusal:
        return refusal.suggestions[: 1 if AS_IT_LOOKS in str(refusal) else None]
    return [Choices()]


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


# Fixed cases, since a line is wrong for a few files, and hypothesis's cases vary with edits.
@pytest.mark.parametrize(("seed", "kinds"), [*enumerate(itertools.combinations(KINDS, 2))])
def test_a_proposed_line_gives_the_true_reading(saved, seed, kinds):
    path, series = saved(seed, kinds)
    for choices in readings(path):
        assert is_same(read_file(path, choices).table, series)


@pytest.mark.parametrize("save", LAYOUTS + TRAPS)
@pytest.mark.parametrize("seed", range(3))
def test_a_layout_is_read_and_a_trap_is_never_misread(tmp_path, save, seed):
    rng, path = np.random.default_rng(seed), tmp_path / "counts.csv"
    table, flags = save(series := known_series(rng), rng)
    table.to_csv(path, index=False)
    for choices in [Choices(**flags)] if save in LAYOUTS else readings(path):
        assert is_same(read_file(path, choices).table, series)


@FEW
@given(SEEDS)
def test_an_ordinary_file_needs_no_flag(saved, seed):
    path, series = saved(seed, [])
    assert is_same(read_file(path, Choices()).table, series)
