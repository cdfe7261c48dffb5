"""The other shipped studies."""

from typing import Any

import pandas as pd

from predprey.analysis.jost1998.criteria import NAMES
from predprey.models.mechanism import NONE
from predprey.replication.claims import verdict_counts
from predprey.report.data.published import windows_table
from predprey.report.page import interval
from predprey.report.scorecard import score_sentence
from predprey.report.trial_design.page import answer as trial_answer
from predprey.studies.omitted.summary import ANY
from predprey.studies.omitted.trials import PLAIN
from predprey.studies.simulated.results import subset
from renewal.blocks import Blocks, markdown_table
from renewal.runs import Results, Study, everything, of_everything


def state_space() -> Blocks:
    larger = "parameter_sets=500", "noise_kinds=both", "noise_levels=[0.1,0.2]"
    losses = "losses=[observation,process,state_space]"
    table = Study("state_space", *larger, losses, name="headline").table("loss_comparison")
    rows = []
    for (noise, loss), own in table.groupby(["noise", "loss"]):
        found = {x.measure: (x.estimate, x.low, x.high) for x in own.itertuples()}
        stability = interval(*found["eigenvalue_ratio"])
        errors = (f"{found[name][0]:.2f}" for name in ("stability_error", "parameter_error"))
        rows.append([noise, f"`{loss}`", interval(*found["wrong"], "%"), stability, *errors])
    measures = ["Wrong model", "Re λ, estimated / true", "Error in Re λ", "Error in parameters"]
    return {"losses": markdown_table(["Noise", "Loss", *measures], rows)}


def omitted() -> Blocks:
    """The plain analysis alone. The default verdict's rates are those of checks.answers."""
    by_truth = Study("omitted").table("by_truth")

    def shares(own: pd.DataFrame, name: str, methods: tuple[str, ...] = (PLAIN,)) -> list[str]:
        return [f"{x:.0%}" for x in own.set_index("method").loc[[*methods], name]]

    rows = [
        [
            f"`{truth}`" + " *" * (not own["is_tried"].all() and truth not in (NONE, ANY)),
            own["series"].iloc[0],
            *shares(own, "wrong_winner", ("observation", "process")),
            *shares(own, "missed"),
            *shares(own, "wrong_claim"),
        ]
        for truth, own in by_truth.groupby("truth", sort=False)
    ]
    header = [
        *("The truth has", "Series", "Wrong, `observation`", "Wrong, `process`"),
        *("m missed", "Wrong claim"),
    ]
    return {"omitted": markdown_table(header, rows)}


def design() -> Blocks:
    Study("design").publish("design_maps", "design")
    return {}


def _score(study: Results) -> str:
    verdicts = study.table("scorecard")["verdict"]
    tally = "{reproduced} reproduced, {not_reproduced} not, and {inconclusive} inconclusive"
    return f"Its scorecard has {len(verdicts)} claims: {tally.format(**verdict_counts(verdicts))}."


def dynamics() -> Blocks:
    study = of_everything("dynamics")
    study.publish("outcomes")
    return {"dynamics": _score(study)}


def _beside(ours: Any, published: Any, form: str = ".2f") -> list[str]:
    return [f"{x:{form}} ({y:.2f})" for x, y in zip(ours, published, strict=True)]


def _tests(study: Results) -> str:
    rows = (
        [
            *(x.series, f"{x.p_simulated:.3f}", f"{x.p_ratio:.3f}"),
            f"{x.m_tested:.2f} ({x.m_low:.2f} to {x.m_high:.2f})",
            "stands" if x.is_significant else "is not shown",
            "is rejected" if x.is_ratio_rejected else "is not rejected",
        ]
        for x in study.table("findings").itertuples()
    )
    tests = ["p against g(N)", "p against g(N/P)", "m (95% interval)"]
    return markdown_table(["Series", *tests, "Predator dependence", "Ratio dependence"], rows)


def veilleux() -> Blocks:
    study = of_everything("veilleux")
    fits, splines = study.table("parametric"), study.table("nonparametric")
    prey, ratio, wider = (
        subset(fits, model=name).set_index("series")
        for name in ("holling2", "ratio_dependent", "hassell_varley2")
    )
    by_prey, by_ratio, general = (subset(splines, form=x) for x in ("g(N)", "g(N/P)", "g(N/P^m)"))
    rows = {
        "WSSR of `ratio_dependent` over `holling2`": _beside(
            *(ratio[name] / prey[name] for name in ("wssr", "published_wssr"))
        ),
        "The same without a delay": [
            f"{x:.2f}" for x in ratio["wssr_without_delay"] / prey["wssr_without_delay"]
        ],
    }
    for label, table, name, form in (
        ("τ of `holling2`", prey, "tau", ".2f"),
        ("τ of `ratio_dependent`", ratio, "tau", ".2f"),
        ("m of Hassell-Varley II", wider, "m", ".2f"),
        ("m of the spline", general, "m", ".2f"),
        ("The published test's p against g(N)", by_prey, "p_value", ".3f"),
        ("The published test's p against g(N/P)", by_ratio, "p_value", ".3f"),
    ):
        rows[label] = _beside(table[name], table[f"published_{name}"], form)
    undelayed = subset(study.table("further_tests"), setup="no delay")["p_value"]
    rows["The published test's p against no delay"] = [f"{p:.3f} (≤ 0.01)" for p in undelayed]
    text = markdown_table(["", *prey.index], ([label, *cells] for label, cells in rows.items()))
    return {"veilleux": f"{_score(study)}\n\n{text}", "veilleux tests": _tests(study)}


def _agreement(study: Results) -> str:
    rows = [
        [
            NAMES.get(x.criterion, "All"),
            f"{x.same} of {x.winners}",
            f"{x.by_chance:.1f}",
            f"{x.p_value:.2g}",
        ]
        for x in study.table("agreement").itertuples()
    ]
    table = markdown_table(["Criterion", "The printed winner", "By chance", "p"], rows)
    return "\n\n".join([table, *score_sentence(study.table("scorecard"), "Jost (1998)")])


def _lake_counts(study: Results) -> str:
    rows = [
        [
            *({"NanP": "Edible", "TotP": "Total"}[prey], fit.capitalize()),
            *(f"{x.our_count} ({x.published_count})" for x in own.itertuples()),
            f"{own['in_both'].sum()} of {own['our_count'].sum()}",
        ]
        for (prey, fit), own in study.table("consensus_counts").groupby(["prey", "fit_type"])
    ]
    winners = ["Prey-dependent", "Ratio-dependent", "Ambiguous"]
    return markdown_table(["Prey", "Fit", *winners, "Years with the thesis's verdict"], rows)


def lake_geneva() -> Blocks:
    study = of_everything("lake_geneva")
    windows = windows_table(study.table("windows"))
    return {
        "lake": _lake_counts(study),
        "lake agreement": _agreement(study),
        "lake windows": markdown_table(windows.header, windows.rows),
    }


def table_8_4() -> Blocks:
    return {"table 8.4": _agreement(of_everything("table_8_4"))}


def jensen_trials() -> Blocks:
    study = Study("jensen_trials")
    study.publish("outcomes", "jensen_trials")
    return {"jensen trials": " ".join(trial_answer(study.table("outcomes")))}


def sources() -> Blocks:
    tallies, index = everything().table("studies"), everything().table("index")
    claims = ["reproduced", "not_reproduced", "inconclusive"]
    rows = [[f"`{x['study']}`", *x[claims]] for _, x in tallies.iterrows()]
    counts = pd.crosstab(index["work"], index["verdict"]).loc[index["work"].unique()]
    return {
        "sources": markdown_table(["Study", "Reproduced", "Not reproduced", "Inconclusive"], rows),
        "index": markdown_table(["Source", *map(str.capitalize, counts)], counts.itertuples()),
    }


def lake_geneva_temperature() -> Blocks:
    study, rows = Study("lake_geneva_temperature"), []
    tests, fits = study.table("special_cases"), study.table("fits")
    scores = fits.pivot(index="series", columns="model", values="aicc")
    for title, plain, warm in (
        ("Prey-dependent", "holling2", "warm_prey"),
        ("Ratio-dependent", "ratio_dependent", "warm_ratio"),
    ):
        own, gains = tests[tests["wider_model"] == warm], scores[plain] - scores[warm]
        counts = (f"{x.sum()} of {len(x)}" for x in (gains > 0, own["rejected"]))
        rows.append([title, *counts, f"{gains.median():.1f}".replace("-", "−")])
    header = ["Model", "Years with a lower AICc", "Years with p under 0.05", "Median gain in AICc"]
    return {"lake temperature": markdown_table(header, rows)}
