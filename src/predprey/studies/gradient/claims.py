"""The claims of Jost & Ellner (2000), in the order of their paper."""

from collections.abc import Iterator

import pandas as pd

from predprey.studies.engine.claims import Claim
from predprey.studies.gradient import check_claims, parametric_claims, spline_claims
from predprey.studies.gradient.published import PUBLISHED


def claims(tables: dict[str, pd.DataFrame]) -> Iterator[Claim]:
    yield from check_claims.on_prey_growth(tables["fig2_prey_growth"])
    yield check_claims.on_conversion(tables["conversion"])
    yield from check_claims.on_trajectory(tables["trajectory_fits"], tables["trajectory_slopes"])
    real, artificial = (
        tables[name][tables[name]["model"].isin(PUBLISHED["table_1"])]
        for name in ("parametric", "artificial_fits")
    )
    if real["model"].nunique() == len(PUBLISHED["table_1"]):
        yield parametric_claims.on_artificial_series(artificial)
        yield from parametric_claims.on_rankings(real)
        yield from parametric_claims.on_estimates(real)
    yield from spline_claims.on_tests(tables["nonparametric"])
    yield from spline_claims.on_estimates(tables["nonparametric"])
    yield from spline_claims.on_further_tests(tables["further_tests"], tables["nonparametric"])
