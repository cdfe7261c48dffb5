"""What Jost (1998) says that noise does to a fit. He gives no parameters, so ours stand in."""

from collections.abc import Iterator

from predprey.inference.monte_carlo import binomial_interval
from predprey.replication.claims import JOST, Claim, outright, rows_with, simulated
from predprey.studies.dynamics.cases import Tables

OFTEN = (0.1, 1)  # as a share of series
OBVIOUSLY_WORSE = 2  # times the squared residuals
BEYOND_CHANCE = 3  # standard errors


def noise_claims(tables: Tables) -> Iterator[Claim]:
    misfits = rows_with(tables, "weighted_misfits", "model", "holling2")
    if len(misfits) and len(ratios := misfits["ratio"].dropna()):
        yield simulated(
            "Jost (1998), ch. 2",
            "The weighted loss cb1 often gives a plainly wrong fit (with our parameters)",
            f"its squared residuals are over {OBVIOUSLY_WORSE} times those of process in over "
            f"{OFTEN[0]:.0%} of series",
            OFTEN,
            binomial_interval((ratios > OBVIOUSLY_WORSE).mean(), len(ratios)),
        ).citing(JOST, "Fig. 2.5; section 2.5.4", "an obviously wrong fit")
    for model, gap, words, quote in (
        (
            "holling2",
            "original_gap",
            "its path without noise",
            "a difference between expectation and the deterministic model",
        ),
        ("ratio_dependent", "fitted_gap", "any path without noise", "cannot be fitted"),
    ):
        for _, row in rows_with(tables, "expectation_gaps", "model", model).head(1).iterrows():
            yield outright(
                "Jost (1998), ch. 3",
                f"The mean of noisy paths of {model} departs from {words} (with our parameters)",
                f"the gap in logs is over {BEYOND_CHANCE} standard errors of the mean",
                f"{row[gap]:.3f}, with an error of {row['standard_error']:.3f}",
                row[gap] > BEYOND_CHANCE * row["standard_error"],
            ).citing(JOST, "Fig. 3.1; section 3.2.4", quote)
