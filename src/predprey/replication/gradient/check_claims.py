"""What Jost & Ellner (2000) claim of their assumptions: growth, conversion and the smoother."""

from collections.abc import Iterator

import pandas as pd

from predprey.inference.monte_carlo import Interval
from predprey.replication.claims import ABOUT, Claim, format_numbers, outright, simulated
from predprey.replication.gradient.published import SOURCE


def on_prey_growth(view: pd.DataFrame) -> Iterator[Claim]:
    """The claims on the prey alone in series 2b, which goes with 11a."""
    rates = view[(view["series"] == "11a") & (view["kind"] == "observed")]
    if rates["delay"].max() != 0.5:  # the study has another prey_delay than theirs
        return
    at_once = rates[rates["delay"] == 0].sort_values("x")["y"]
    yield outright(
        SOURCE,
        "Without a delay, the prey alone seems to have an Allee effect",
        "in 2b, growth is not fastest at the lowest abundance",
        f"{at_once.iloc[0]:.2f} there, and {at_once.max():.2f} at most",
        at_once.iloc[0] < at_once.max(),
    ).citing(SOURCE, "Fig. 2; section 3", "the appearance of an Allee effect")
    r2 = pd.Series({delay: x["x"].corr(x["y"]) ** 2 for delay, x in rates.groupby("delay")})
    yield outright(
        SOURCE,
        "The prey's growth is most nearly logistic with a delay of 12 hours",
        "in 2b, of delays of 0, 6 and 12 hours, a line has the highest r² at 12",
        format_numbers(r2, ".4f"),
        r2.idxmax() == 0.5,
    ).citing(SOURCE, "Fig. 2; section 3", "produces a linear relationship")


def on_conversion(panels: pd.DataFrame) -> Claim:
    bends = panels["bend"] / panels["scatter"]
    return outright(
        SOURCE,
        "Reproduction is linear in consumption, within the accuracy of the data",
        "at their four delays the line rises, and a parabola bends from it by less than the "
        "growth rates scatter",
        f"slopes {format_numbers(panels['conversion_slope'])}; bend over scatter "
        f"{format_numbers(bends)}; r² {format_numbers(panels['conversion_r2'])}",
        ((panels["conversion_slope"] > 0) & (bends < 1)).all(),
    ).citing(SOURCE, "Fig. 3; section 3", "linear, at least within the accuracy of the data")


def on_trajectory(fits: pd.DataFrame, slopes: pd.DataFrame) -> Iterator[Claim]:
    printed, refitted = fits.set_index("parameters").loc[["printed", "refitted"], "misfit"]
    yield outright(
        SOURCE,
        "The printed DeAngelis-Beddington trajectory is near the best fit to 11a",
        f"freeing its parameters lowers the error of eq. 1 by less than a factor of {ABOUT}",
        f"{printed / refitted:.2f}",
        printed < ABOUT * refitted,
    ).citing(SOURCE, "Fig. 1; section 4a", "parameter values that minimize this error")
    yield simulated(
        SOURCE,
        "Slopes are accurate on that trajectory, counted as Veilleux counted",
        "in the median trial, r² is above 0.99 for prey and predator",
        (0.99, 1),
        Interval(*slopes.iloc[0][["slope_r2", "slope_r2_low", "slope_r2_high"]]),
        ".4f",
    ).citing(SOURCE, "section 4a", "r² > 0.99")
