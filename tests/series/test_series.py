import numpy as np
import pytest

from predprey.series.series import Series, autocorrelation_horizon


@pytest.mark.parametrize(("periods", "lag"), [((9, 9), 2), ((9, 20), 4), ((40, 9), 7), ((4, 4), 1)])
def test_the_horizon_is_where_the_slowest_cosine_falls_under_a_half(periods, lag):
    times = np.arange(3600.0)
    waves = 2 + np.sin(2 * np.pi * times[:, None] / periods)
    assert autocorrelation_horizon(Series.undisturbed(times, waves)) == lag
