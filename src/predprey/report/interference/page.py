"""What a contest of two models says when the truth lies between them."""

import pandas as pd

from predprey.report.page import Page, Section, Table, interval_of, listed, number
from predprey.report.simulation_method import at_each_noise_level, simulation_method
from predprey.report.study_page import StudyPage
from predprey.studies.interference.settings import Settings

_ALIKE = (
    "Each set is drawn for the prey-dependent model and then rebuilt at every m, with the same "
    "equilibrium, start, damping and period. The predator's saturation and the speed of all rates "
    "change to keep those. A draw that cannot be rebuilt at every m is passed over."
)


def _middle(table: pd.DataFrame) -> pd.DataFrame:
    """The rows at the highest noise, and at the m nearest to one half."""
    halfway = min(table["true_m"], key=lambda m: abs(m - 0.5))
    return table[(table["noise"] == table["noise"].max()) & (table["true_m"] == halfway)]


def _answer(winners: pd.DataFrame, estimates: pd.DataFrame) -> list[str]:
    contest, fits = _middle(winners), _middle(estimates)
    m, noise = contest["true_m"].iloc[0], contest["noise"].iloc[0]
    shares = (f"{interval_of(x, 'ratio_wins', '%')} under {x.loss}" for x in contest.itertuples())
    ranges = (f"{x.m_5:.2f} to {x.m_95:.2f} under {x.loss}" for x in fits.itertuples())
    return [
        f"When the true m is {m:g} and the noise is {noise:g}, the ratio-dependent model beats the "
        f"prey-dependent one in {listed(shares)}. A winner of the two is only the nearer model, "
        "and need not be true.",
        f"Fitting m itself puts nine in ten estimates within {listed(ranges)}.",
    ]


def build(study: StudyPage[Settings]) -> Page:
    winners, estimates = study.table("winners"), study.table("exponent")
    contests = Table(
        "Shares of the series in which no fit failed, with 95% intervals.",
        [
            "Loss",
            "Noise",
            "True m",
            "Series",
            "Ratio-dependent, of two",
            "Hassell-Varley, of three",
        ],
        [
            [x.loss, x.noise, x.true_m, x.series]
            + [interval_of(x, name, "%") for name in ("ratio_wins", "wider_wins")]
            for x in winners.itertuples()
        ],
    )
    errors = Table(
        "The estimates of m. The error is their median distance from the truth. Brackets hold 95% "
        "intervals.",
        ["Loss", "Noise", "True m", "Median", "Middle 90%", "Error"],
        [
            [
                *(x.loss, x.noise, x.true_m, interval_of(x, "m")),
                *(f"{number(x.m_5)} to {number(x.m_95)}", interval_of(x, "error")),
            ]
            for x in estimates.round(3).itertuples()
        ],
    )
    method = simulation_method(study, at_each_noise_level(study.config.samples))
    sections = [
        Section("The winner", [study.picture("winners"), contests]),
        Section("Estimating m", [study.picture("exponent"), errors]),
        Section("Method", [*method, _ALIKE]),
    ]
    return Page(_answer(winners, estimates), sections)
