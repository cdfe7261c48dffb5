"""The validation runs and the benchmark."""

import tempfile
from pathlib import Path

import pandas as pd
from matplotlib.figure import Figure
from validation.answers import power
from validation.answers import rates as answer_rates
from validation.cultures import rates as culture_rates
from validation.intervals import rates as interval_rates
from validation.plans import summary as plan_shortcut
from validation.priors import summary as prior_coverage
from validation.rejections import rates as rejection_rates
from validation.responses import false_delays, rates
from validation.sampler import rates as sampler_errors
from validation.trials import rates as trial_rates
from validation.verdicts import other_figures, verdict_rates

import predprey
from predprey.report.page import interval_of, listed
from predprey.report.style import (
    GUIDE,
    line_style,
    new_panels,
    panel_title,
    save_figure,
    shared_legend,
)
from renewal.blocks import Blocks, markdown_table
from renewal.runs import RESULTS, ROOT, publish, run_script

_FORMS = {"g(N)": "Prey dependence", "g(N/P)": "Ratio dependence"}
_SHOWN = {
    ("predprey", 0.25): "predprey, low",
    ("predprey", 1): "**predprey, default**",
    ("predprey", 10): "predprey, high",
    ("published search", 1): "The paper's search",
    ("CasADi", 10): "CasADi, 10 starts",
    ("scipy", 10): "scipy, 10 starts, on fewer fits",
}


def _trials(check: str, series: int) -> pd.DataFrame:
    path = RESULTS / "validation" / f"{check}.csv"
    run_script("validate.py", check, "--series", str(series), "--out", str(path))
    return pd.read_csv(path)


def _by_experiment(table: pd.DataFrame) -> str:
    return markdown_table(["Series", *table], table.itertuples())


def verdict_blocks(trials: pd.DataFrame) -> Blocks:
    return {
        "verdicts": _by_experiment(verdict_rates(trials)),
        "other rates": "\n".join(f"- {sentence}" for sentence in other_figures(trials)),
    }


def verdicts(series: int = 250) -> Blocks:
    return verdict_blocks(_trials("verdicts", series))


def plans(series: int = 24) -> Blocks:
    """It needs the tutorial's results/plan.yaml."""
    return {"plans": plan_shortcut(_trials("plans", series))}


def _as_markdown(table: pd.DataFrame) -> str:
    return markdown_table(list(table), table.itertuples(index=False))


def trials(series: int = 480) -> Blocks:
    with tempfile.TemporaryDirectory() as folder:
        predprey.trials(ROOT / "config/data/feeding.csv").write(folder)
        publish(Path(folder) / "figures/all_fits.png", "feeding")
    return {"trials": _as_markdown(trial_rates(_trials("trials", series)))}


def answer_blocks(trials: pd.DataFrame) -> Blocks:
    return {"answers": _as_markdown(answer_rates(trials)), "power": _as_markdown(power(trials))}


def answers(series: int = 200) -> Blocks:
    return answer_blocks(_trials("answers", series))


def rejections(series: int = 200) -> Blocks:
    return {"rejections": _as_markdown(rejection_rates(_trials("rejections", series)))}


def cultures(series: int = 180) -> Blocks:
    return {"cultures": _as_markdown(culture_rates(_trials("cultures", series)))}


def intervals(series: int = 300) -> Blocks:
    return {"intervals": _as_markdown(interval_rates(_trials("intervals", series)))}


def sampler(series: int = 24) -> Blocks:
    return {"sampler": _as_markdown(sampler_errors(_trials("sampler", series)))}


def priors(series: int = 200) -> Blocks:
    return {"prior coverage": prior_coverage(_trials("priors", series))}


def _power_figure(table: pd.DataFrame) -> Figure:
    figure, panels = new_panels(2, 2, 2.6)
    for index, form in enumerate(_FORMS):
        for place, test in enumerate(["simulated", "published"]):
            own, style = table[table["what"] == f"{test} {form}"], line_style(place)
            panels[index].plot(
                own["m"], 100 * own["share"], label=f"The {test} test", marker="o", **style
            )
            band = 100 * own["share_low"], 100 * own["share_high"]
            panels[index].fill_between(own["m"], *band, color=style["color"], alpha=0.12, lw=0)
        panels[index].axhline(5, **GUIDE)
        panels[index].set(xlabel="True m", ylabel="Rejected (%)", ylim=(0, 102), xticks=own["m"])
        panel_title(panels[index], index, f"{_FORMS[form]}, {form}")
    shared_legend(figure)
    return figure


def _levels(table: pd.DataFrame) -> str:
    cells = table.set_index(["what", "m"])
    rows = [
        [f"{title}, {form}", int(cells.loc[(f"simulated {form}", m), "series"])]
        + [
            interval_of(cells.loc[f"{x} {form}", m], "share", "%")
            for x in ("simulated", "published")
        ]
        for m, (form, title) in enumerate(_FORMS.items())
    ]
    covered = cells.loc["covered"]
    shares = listed(f"{x:.0%}" for x in covered["share"])
    exponents = listed(f"{m:g}" for m in covered.index)
    header = ["The truth", "Series", "Rejected by the simulated test", "By the published test"]
    sentence = f"The interval covers a true m of {exponents} in {shares} of the series."
    return f"{markdown_table(header, rows)}\n\n{sentence}"


def delay_levels(trials: pd.DataFrame) -> str:
    rows = (
        ["With" if row["has_process_noise"] else "Without", row["series"]]
        + [interval_of(row, f"at_{level}", "%") for level in (0.05, 0.01)]
        + [f"{row['tau']:.2f}", f"{row['saving']:.0%}"]
        for _, row in false_delays(trials).iterrows()
    )
    found = ["A delay is found at 5%", "At 1%", "τ, 95th percentile", "WSSR saved, 95th percentile"]
    return markdown_table(["Process noise", "Series", *found], rows)


def responses(series: int = 200) -> Blocks:
    return response_blocks(_trials("responses", series))


def response_blocks(trials: pd.DataFrame) -> Blocks:
    table, rows = rates(trials), []
    save_figure(lambda: _power_figure(table), [ROOT / "docs" / "figures" / "response_power.png"])
    for form, title in ("parametric", "Hassell-Varley II"), ("spline", "spline"):
        for name, symbol in ("tau", "τ"), ("m", "m"):
            quantiles = trials[f"{form} error in {name}"].quantile([0.5, 0.025, 0.975])
            median, low, high = (f"{x:+.2f}".replace("-", "−") for x in quantiles)
            rows.append([f"{symbol}, {title}", median, f"{low} to {high}"])
    errors = markdown_table(["", "Median", "Middle 95%"], rows)
    levels = {"response levels": _levels(table), "delay levels": delay_levels(trials)}
    return {"response errors": errors} | levels


def _reliability(row: pd.Series) -> list[str]:
    return [f"{row['within_0.1%']:.1%}", f"{row['within_5%']:.1%}", f"{row['ms_per_fit']:,.1f}"]


def benchmark() -> Blocks:
    run_script("benchmark.py")
    folder = RESULTS / "benchmark"
    publish(folder / "curve.png", "benchmark")
    summary = pd.read_csv(folder / "summary.csv").query("data == 'simulated'")
    optimisers = (
        [_SHOWN[key], *_reliability(row), f"{row['times_ours']:.3g}"]
        for key, row in summary.set_index(["tool", "setting"]).iterrows()
        if key in _SHOWN
    )
    growth = pd.read_csv(folder / "scaling.csv").groupby("loss")[["20_to_200", "200_to_2000"]].max()
    losses = (
        [
            f"`{name}`",
            *_reliability(row),
            f"{row['same_winner']:.1%}",
            *(f"× {x:.0f}" for x in growth.loc[name]),
        ]
        for name, row in pd.read_csv(folder / "losses.csv").set_index("loss").iterrows()
    )
    reached = ["Within 0.1% of the best known", "Within 5%", "ms per fit"]
    return {
        "optimisers": markdown_table(
            ["Optimiser", *reached, "Times our default, on the same fits"], optimisers
        ),
        "every loss": markdown_table(
            ["Loss", *reached, "Same winner", "CPU time, 20 to 200 samples", "200 to 2,000"], losses
        ),
    }
