"""What Jost & Ellner (2000) claim of the 13 parametric models."""

from collections.abc import Iterator

import pandas as pd

from predprey.replication.claims import ABOUT, Claim, format_numbers, outright
from predprey.replication.gradient.published import PUBLISHED, SOURCE
from predprey.studies.gradient.veilleux import TRAJECTORY_MODEL

SAME_DELAY = 0.25  # days: half a sampling interval
# Their two classes, of five and of six parameters. Each conserves mass.
PREY_DEPENDENT = ["holling2", "holling3", "ivlev"]
FIVE = [*PREY_DEPENDENT, "ratio_dependent", "ratio_dependent3", "hassell_varley1"]
SIX = ["hassell_varley2", "deangelis_beddington", "crowley_martin", "watt"]
_TABLE = "Table 1; section 5a"


def _by_model(fits: pd.DataFrame, column: str) -> pd.DataFrame:
    return fits.pivot(index="series", columns="model", values=column)


def on_artificial_series(fits: pd.DataFrame) -> Claim:
    ranked = fits.sort_values("wssr")
    return outright(
        SOURCE,
        "Even without noise, the model that made a series does not fit its slopes best",
        "on the trajectory of Fig. 1, the least WSSR is not that of deangelis_beddington",
        ", ".join(f"{x.model} {x.wssr:.3g}" for x in ranked.head(3).itertuples()),
        ranked["model"].iloc[0] != TRAJECTORY_MODEL,
    ).citing(SOURCE, "section 5a", "not of the DeAngelis-Beddington type")


def on_rankings(fits: pd.DataFrame) -> Iterator[Claim]:
    wssr, undelayed = _by_model(fits, "wssr"), _by_model(fits, "wssr_without_delay")
    best = wssr[FIVE].idxmin(axis=1)
    yield outright(
        SOURCE,
        "Ratio dependence fits best of the models with five parameters",
        "in every series, among those that conserve mass",
        ", ".join(best),
        (best == "ratio_dependent").all(),
    ).citing(SOURCE, _TABLE, "the ratio-dependent model always fits best")
    ratio = wssr["ratio_dependent"] / wssr["holling2"]
    yield outright(
        SOURCE,
        "With a delay, ratio dependence fits the better",
        "WSSR of ratio_dependent over holling2 under 1",
        format_numbers(ratio),
        (ratio < 1).all(),
    ).citing(SOURCE, "Table 1; section 6", "a better one than the Holling type II model")
    ratio = undelayed["ratio_dependent"] / undelayed["holling2"]
    yield outright(
        SOURCE,
        "Without a delay, prey dependence fits the better",
        "WSSR of ratio_dependent over holling2 above 1",
        format_numbers(ratio),
        (ratio > 1).all(),
    ).citing(SOURCE, "section 6", "better than the ratio-dependent model")
    best = undelayed[FIVE].idxmin(axis=1)
    yield outright(
        SOURCE,
        "Without a delay, a prey-dependent model fits best of those with five parameters",
        "in every series, among those that conserve mass",
        ", ".join(best),
        best.isin(PREY_DEPENDENT).all(),
    ).citing(SOURCE, "section 5a", "made these prey-dependent forms win")
    five, six = wssr[FIVE].min(axis=1), wssr[SIX].min(axis=1)
    gain = 1 - six / five
    # Their own table gives 3% and 2%, so "only about 5%" is an upper limit.
    yield outright(
        SOURCE,
        "A sixth parameter gains only about 5% in 11a and 12a, but 30% in 14c",
        "under 7.5%, under 7.5%, and 20% to 45%",
        format_numbers(gain, ".0%"),
        gain.drop("14c").max() < 0.05 * ABOUT and 0.3 / ABOUT <= gain["14c"] <= 0.3 * ABOUT,
    ).citing(SOURCE, _TABLE, "only amounted to about 5%")
    lead = pd.concat([wssr["holling_tanner"] / five, wssr["leslie_beddington"] / six])
    yield outright(
        SOURCE,
        "Models without conservation of mass are beaten by one of their size",
        "WSSR over the best of its size above 1",
        format_numbers(lead),
        (lead > 1).all(),
    ).citing(SOURCE, _TABLE, "always beaten by some equally complex")


def on_exponent(form: str, ours: pd.Series, theirs: list[float], place: str) -> Claim:
    return outright(
        SOURCE,
        f"m of {form} is {format_numbers(theirs)}",
        f"each within a factor of {ABOUT}",
        format_numbers(ours),
        (ours / theirs).between(1 / ABOUT, ABOUT).all(),
    ).citing(SOURCE, place, format_numbers(theirs))


def on_estimates(fits: pd.DataFrame) -> Iterator[Claim]:
    tau = _by_model(fits, "tau")
    for model, quote in (
        ("holling2", "very small or even zero delays"),
        ("ratio_dependent", "reasonable delays"),
    ):
        theirs = PUBLISHED["table_1"][model]["tau"]
        yield outright(
            SOURCE,
            f"The delays of {model} are {format_numbers(theirs)} days",
            f"each within {SAME_DELAY} days",
            format_numbers(tau[model]),
            ((tau[model] - theirs).abs() <= SAME_DELAY).all(),
        ).citing(SOURCE, _TABLE, quote)
    yield outright(
        SOURCE,
        "The delay is longest in the poorer medium",
        "12a has the longest, under ratio_dependent",
        format_numbers(tau["ratio_dependent"]),
        tau["ratio_dependent"].idxmax() == "12a",
    ).citing(SOURCE, _TABLE, "shorter in the rich-medium experiments")
    m = _by_model(fits, "m")["hassell_varley2"]
    yield on_exponent(
        "Hassell-Varley II", m, PUBLISHED["table_1"]["hassell_varley2"]["m"], "Fig. 4"
    )
