import numpy as np
import pandas as pd

from predprey.studies.omitted.summary import outcomes


def test_each_outcome_counts_only_where_it_applies():
    columns = ["true_m", "winner", "claimed", "rejected", "misfit", "estimate", "low", "high"]
    rows = [
        [1, "holling2", True, "ratio_dependent", False, 0.1, 0, 0.3],
        [1, "holling2", False, "ratio_dependent", True, 0.1, 0, 0.3],  # it says that no model fits
        [0.5, "holling2", True, "", False, 0.1, 0, np.nan],
        [0, "holling2", True, np.nan, False, np.nan, np.nan, np.nan],  # a loss, with no interval
    ]
    found = outcomes(pd.DataFrame(rows, columns=columns))
    np.testing.assert_array_equal(
        found[["wrong_winner", "wrong_claim", "truth_ruled_out", "rival_ruled_out", "missed"]],
        [[1, 1, 1, 0, 1], [1, 0, 0, 0, 0], [np.nan, 1, np.nan, np.nan, 0], [0, *[np.nan] * 4]],
    )
