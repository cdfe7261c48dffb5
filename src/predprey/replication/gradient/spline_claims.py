"""What Jost & Ellner (2000) claim of the splines. Each p is that of their own bootstrap."""

from collections.abc import Iterator

import pandas as pd

from predprey.fitting.gradient.spline import GENERAL
from predprey.inference import ALPHA
from predprey.inference.monte_carlo import binomial_interval
from predprey.replication.claims import Claim, about, format_numbers, outright, simulated
from predprey.replication.gradient.parametric_claims import on_exponent
from predprey.replication.gradient.published import PUBLISHED, SOURCE
from predprey.studies.gradient.further_tests import EATING_DELAYED, GROWTH_FITTED, NO_DELAY

HIGHLY = 0.01  # what they call highly significant
_TABLE, _DISCUSSION = "Table 2; section 5b", "section 6"


def _on_p(claim: str, rule: str, holds_between: tuple[float, float], test: pd.Series) -> Claim:
    p = binomial_interval(test["p_value"], test["resamples"] + 1)
    return simulated(SOURCE, claim, rule, holds_between, p, ".3f")


def _in_every_series(claim: str, level: float, tests: pd.DataFrame) -> Claim:
    weakest = tests.sort_values("p_value").iloc[-1]
    return _on_p(claim, f"the largest p is under {level}", (0, level), weakest)


def on_tests(splines: pd.DataFrame) -> Iterator[Claim]:
    prey, ratio = (splines[splines["form"] == x].set_index("series") for x in ("g(N)", "g(N/P)"))
    yield _in_every_series(
        "g(N/P^m) fits significantly better than g(N) in every series", ALPHA, prey
    ).citing(SOURCE, _TABLE, "always fitted significantly better")
    only_one = SOURCE, _TABLE, "only in one of the three data sets"
    yield _on_p(
        "g(N/P^m) beats g(N/P) in 14c", f"p is under {ALPHA}", (0, ALPHA), ratio.loc["14c"]
    ).citing(*only_one)
    yield _on_p(
        "g(N/P^m) does not beat g(N/P) in 11a or 12a",
        f"the smaller p is above {ALPHA}",
        (ALPHA, 1),
        ratio.drop("14c").sort_values("p_value").iloc[0],
    ).citing(*only_one)


def on_estimates(splines: pd.DataFrame) -> Iterator[Claim]:
    tau, mu, m = (
        splines.pivot(index="series", columns="form", values=x) for x in ("tau", "mu", "m")
    )
    yield outright(
        SOURCE,
        "The splines' delays are longest in the poorer medium",
        "12a has the longest, under each form",
        ", ".join(tau.idxmax()),
        (tau.idxmax() == "12a").all(),
    ).citing(SOURCE, _TABLE, "shorter for the richer medium")
    (low, high), e = about(0.5), splines["e"]
    yield outright(
        SOURCE,
        "The conversion efficiencies vary about 0.5",
        f"the mean of the nine is {low:.2f} to {high:.2f}",
        f"{e.mean():.2f}, from {e.min():.2f} to {e.max():.2f}",
        low <= e.mean() <= high,
    ).citing(SOURCE, _TABLE, "vary about a value of 0.5")
    gap = (mu.loc["14c"] - mu.loc["11a"])[["g(N)", "g(N/P)", GENERAL]]
    yield outright(
        SOURCE,
        "Predators die faster in 14c, where some were removed, than in 11a, except under g(N)",
        "the difference in mu is above 0 under g(N/P) and g(N/P^m), and not under g(N)",
        ", ".join(f"{form} {x:+.2f}".replace("-", "−") for form, x in gap.items()),
        (gap > 0).tolist() == [False, True, True],
    ).citing(SOURCE, _TABLE, "mortality rates are higher for 14c")
    theirs = PUBLISHED["table_2"][GENERAL]["m"]
    yield on_exponent("the spline", m[GENERAL], theirs, "Fig. 4; Table 2")


def on_further_tests(further: pd.DataFrame, splines: pd.DataFrame) -> Iterator[Claim]:
    tests = dict(iter(further.set_index("series").groupby(["setup", "form"])))
    yield _in_every_series(
        "A delay improves the fit of g(N/P^m) in every series", HIGHLY, tests[NO_DELAY, GENERAL]
    ).citing(SOURCE, _DISCUSSION, "highly significant (at p = 0.01)")
    yield _in_every_series(
        "With eating delayed too, g(N/P^m) beats g(N) in every series",
        HIGHLY,
        tests[EATING_DELAYED, "g(N)"],
    ).citing(SOURCE, _DISCUSSION, "always fitted highly significantly better")
    ranked = tests[EATING_DELAYED, "g(N/P)"].sort_values("p_value")
    only_one = SOURCE, _DISCUSSION, "only in one of three cases"
    yield _on_p(
        "With eating delayed too, g(N/P^m) beats g(N/P) in one series",
        f"the smallest p is under {ALPHA}",
        (0, ALPHA),
        ranked.iloc[0],
    ).citing(*only_one)
    yield _on_p(
        "With eating delayed too, g(N/P^m) beats g(N/P) in no second series",
        f"the second smallest p is above {ALPHA}",
        (ALPHA, 1),
        ranked.iloc[1],
    ).citing(*only_one)
    yield _in_every_series(
        "With r and K fitted, g(N/P^m) still beats g(N) in every series",
        ALPHA,
        tests[GROWTH_FITTED, "g(N)"],
    ).citing(SOURCE, _DISCUSSION, "results mentioned above remain valid")
    wssr, fitted = (
        splines.pivot(index="series", columns="form", values="wssr"),
        tests[GROWTH_FITTED, "g(N/P)"],
    )
    before, after = 1 - wssr[GENERAL] / wssr["g(N/P)"], 1 - fitted["general_wssr"] / fitted["wssr"]
    yield outright(
        SOURCE,
        "With r and K fitted, the lead of g(N/P^m) over g(N/P) shrinks or cannot be detected",
        f"in every series, it saves a smaller share of the WSSR, or p is above {ALPHA}",
        f"from {format_numbers(before, '.1%')} to {format_numbers(after, '.1%')}; "
        f"p {format_numbers(fitted['p_value'], '.3f')}",
        ((after < before) | (fitted["p_value"] > ALPHA)).all(),
    ).citing(SOURCE, _DISCUSSION, "smaller or even indetectable")
