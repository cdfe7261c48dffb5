"""The report of a simulation study: the answer first, then the evidence and the method."""

from pathlib import Path

import pandas as pd
import yaml

from predprey.report import identification_tables as tables
from predprey.report.page import (
    Block,
    Listing,
    Picture,
    Section,
    interval,
    listed,
    number,
    versions,
    write_page,
)
from predprey.studies.job import Settings
from predprey.studies.tables import read_csv

_LOSSES = {
    "observation": "fits one whole trajectory and its start",
    "process": "predicts each sample from an earlier one",
    "cb1": "weights such predictions by their sensitivity to observation error",
    "cb2": "is a likelihood with Clutton-Brock's weights",
}


def _answer(rates: pd.DataFrame, claims: pd.DataFrame, settings: Settings) -> list[str]:
    config = settings["config"]
    overall = rates[rates["true_model"] == rates["true_model"].iloc[-1]].dropna(subset="rate")
    if overall.empty:
        return [
            "No series had both its true model and a rival fitted, so this study gives no rate of "
            "wrong winners. The tables below show which model fits best."
        ]
    noisiest = overall[overall["noise"] == overall["noise"].max()].sort_values(
        "rate", kind="stable"
    )
    best, *rest = noisiest.itertuples()
    paragraphs = [
        f"On series of {config['samples']} samples with noise {best.noise:g}, the best-fitting "
        f"model is the wrong one in {number(best.rate, '%')} of cases when fitted by the "
        f"{best.loss} loss (95% interval {number(best.rate_low, '%')} to "
        f"{number(best.rate_high, '%')}, from {best.series:,} series)."
    ]
    if rest:
        others = (f"{interval(x.rate, x.rate_low, x.rate_high, '%')} by {x.loss}" for x in rest)
        paragraphs[0] += f" It is wrong in {listed(others)}."
    if undecided := rates.loc[rates["true_model"] == best.true_model, "undecided"].sum():
        paragraphs.append(f"{undecided:,} comparisons are undecided because a fit failed.")
    if len(claims):
        verdicts = claims["verdict"].tolist()
        paragraphs.append(
            f"The scorecard judges {len(claims)} claims by Jost & Arditi (2000): "
            f"{verdicts.count('reproduced')} reproduced, {verdicts.count('not reproduced')} not "
            f"reproduced, and {verdicts.count('inconclusive')} inconclusive at this size."
        )
        if settings["departures"]:
            paragraphs[-1] += (
                f" This study departs from the paper's in {listed(settings['departures'])}, so "
                "its verdicts say whether the claims carry over, and not whether they were right."
            )
    return paragraphs


def _method(settings: Settings) -> list[Block]:
    config, titles = settings["config"], settings["titles"]
    scaling = {"sqrt_dt": "the root of the step", "dt": "the step, as the paper prints it"}
    horizon = (
        "chosen by the autocorrelation rule" if config["horizon"] == "auto" else config["horizon"]
    )
    search = {
        "default": "a global search of many bounded Levenberg-Marquardt descents",
        "published": "the paper's genetic algorithm, Levenberg-Marquardt and annealed simplex",
    }
    equations = [
        "\n  ".join([f"{name}: {titles[name]}", *lines])
        for name, lines in settings["equations"].items()
    ]
    return [
        Listing("\n\n".join(equations)),
        f"Each true model has {config['parameter_sets']:,} random parameter sets, which meet the "
        f"conditions in the config below. Each set gives {config['replicates']} series of "
        f"{config['samples']} samples at each noise level. The level is both the process noise "
        f"(Euler-Maruyama in {config['euler_steps']} steps, scaled by "
        f"{scaling[config['noise_term']]}) and the CV of the lognormal observation error.",
        "The losses: " + "; ".join(f"{x} {_LOSSES[x]}" for x in config["losses"]) + ". "
        f"The horizon of predictions is {horizon}. Each fit is {search[config['optimiser']]}, "
        "within bounds taken from the data, and is confirmed by an error-controlled integrator. "
        "Under every loss the winner has the smallest sum of squared log residuals, or the "
        "smallest AICc where models differ in their number of parameters.",
        "Replicates share a parameter set, so intervals come from resampling whole sets. A rate "
        "gets an exact binomial interval for the number of independent series that would vary as "
        "much, so a rate of zero has an upper limit too.",
    ]


def write_report(settings: Settings, path: Path) -> None:
    folder, titles, config = Path(settings["folder"]), settings["titles"], settings["config"]

    def table(name: str) -> pd.DataFrame:
        words = {"unit": "", "first_reason": ""}
        return (
            read_csv(folder / "tables" / f"{name}.csv").astype(object).fillna(words).infer_objects()
        )

    def picture(name: str) -> Picture:
        caption = " ".join(settings["captions"][name].split())
        return Picture(folder / "figures" / f"{name}.svg", caption)

    rates, claims = table("misidentification"), table("scorecard")
    identification: list[Block] = [
        picture("fig3_identification"),
        tables.misidentification(rates, titles),
    ]
    identification.append(tables.confusion(table("confusion"), titles))
    estimates: list[Block] = [
        picture("fig4_loss_slices"),
        picture("fig5_stability"),
        tables.stability(table("stability"), titles),
        picture("fig6_parameters"),
        *tables.precision(table("table1_precision"), titles),
    ]
    checks = [
        tables.series_facts(table("series_facts"), titles),
        tables.fit_facts(table("fit_facts"), titles),
    ]
    provenance: list[Block] = [
        f"Seed {config['seed']}. {versions()}. The numbers of every figure and table are in the "
        "folder tables, beside this file. The whole config:",
        Listing(
            yaml.safe_dump(config, sort_keys=False, default_flow_style=None, allow_unicode=True)
        ),
    ]
    sections = [
        Section("The problem", [picture("fig1_cross_fits"), picture("fig2_two_kinds_of_fit")]),
        Section("Naming the model", identification),
        Section("Estimates", estimates),
        *([Section("Scorecard", [tables.scorecard(claims)])] if len(claims) else []),
        Section("Method", [*_method(settings), *checks]),
        Section("Provenance", provenance),
    ]
    title = f"How often is the winning model wrong? Study “{config['name']}”"
    write_page(path, title, _answer(rates, claims, settings), sections)
