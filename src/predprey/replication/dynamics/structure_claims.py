"""What Jost (1998) says follows from the form of the equations, whatever their parameters."""

from collections.abc import Iterator

import pandas as pd

from predprey.dynamics.distinguishability import SAME_RATES
from predprey.replication.claims import JOST, Claim, outright, rows_with
from predprey.studies.dynamics.cases import Tables

# Table 1.1, for chains of two to five levels. Each lists its levels from the bottom.
_CHAINS = {
    "prey": (
        "an alternating pattern",
        [
            "N stays; P1 rises",
            "N rises; P1 stays; P2 rises",
            "N falls; P1 rises; P2 stays; P3 rises",
            "N rises; P1 falls; P2 rises; P3 stays; P4 rises",
        ],
    ),
    "ratio": (
        "equilibria of all trophic levels increase",
        ["; ".join(f"{x} rises" for x in ["N", "P1", "P2", "P3", "P4"][:n]) for n in range(2, 6)],
    ),
}
_SPRING_TURNS = ["N peak", "P peak", "N trough", "P trough", "N peak", "P peak"]


def _trends(tables: Tables, model: str) -> list[str]:
    rows = rows_with(tables, "chain_trends", "model", model)
    return rows["trends"].tolist()[:1] if len(rows) else []


def _chain_claims(tables: Tables) -> Iterator[Claim]:
    for kind, (quote, published) in _CHAINS.items():
        found = [x for levels in range(2, 6) for x in _trends(tables, f"{kind}_chain{levels}")]
        if len(found) == len(published):
            agreeing = sum(ours == his for ours, his in zip(found, published, strict=True))
            yield outright(
                "Jost (1998), Table 1.1",
                f"Enrichment moves the levels of {kind}-dependent chains as the table says",
                "every level's trend agrees, in chains of 2 to 5 levels",
                f"{agreeing} of {len(found)} chains agree",
                agreeing == len(found),
            ).citing(JOST, "Table 1.1; section 1.2.1", quote)
    # Where the herbivores rise throughout, a trend of the others is their correlation with them.
    for trends in _trends(tables, "crowded_top"):
        for claim, expected, quote in (
            ("the top two levels rise together", "C rises", "positive correlations"),
            (
                "plants rise with few herbivores, and fall with many",
                "P rises, then falls",
                "P is negatively correlated with H",
            ),
        ):
            yield outright(
                "Jost (1998), App. 4.B",
                f"With density-dependent mortality at the top, {claim}",
                f"H rises; {expected}",
                trends,
                {"H rises", expected} <= set(trends.split("; ")),
            ).citing(JOST, "section 4.B", quote)


def _allee_claims(tables: Tables) -> Iterator[Claim]:
    for strength, stable, quote in (
        ("weak", "K", "K is the only stable equilibrium"),
        ("strong", "0 and K", "K and 0 are stable equilibria"),
    ):
        if len(rows := rows_with(tables, "lone_equilibria", "model", f"{strength}_allee")):
            highest = rows["x"].max()
            found = " and ".join(
                "K" if x == highest else f"{x:.3g}" for x in rows.loc[rows["is_stable"], "x"]
            )
            claim = f"Under a {strength} Allee effect, prey alone can settle at {stable}"
            yield outright(
                "Jost (1998), Fig. 2.3", claim, f"stable at {stable}", found, found == stable
            ).citing(JOST, "Fig. 2.3; section 2.3.1", quote)


def _identity_claims(tables: Tables) -> Iterator[Claim]:
    pair = "holling2", "ratio_dependent"
    for model, rival in pair, pair[::-1]:
        rows = rows_with(tables, "rivals", "model", model)
        for row in rows[rows["rival"] == rival].head(1).itertuples() if len(rows) else ():
            yield outright(
                "Jost (1998), App. C",
                f"No parameters of {rival} give the rates of {model}",
                f"the closest rates differ by over {SAME_RATES:g} of their size",
                f"{row.gap:.1%}",
                row.is_distinguishable,
            ).citing(JOST, "section C.1", "the two models are distinguishable")
    for model, quote in zip(
        pair, ["a unique solution", "at most one positive solution"], strict=True
    ):
        for row in rows_with(tables, "examinations", "model", model).head(1).itertuples():
            yield outright(
                "Jost (1998), App. C",
                f"Perfect data fix all parameters of {model}",
                "local identifiability holds",
                row.identifiability,
                row.identifiability == "holds",
            ).citing(JOST, "section C.2", quote)


def _spring_turns_allowed(graph: pd.DataFrame) -> int:
    """How many of the spring's turns can follow in order, from a start at which prey and predator
    both rise. The top predator may turn at any time."""
    reached = {"(+++)", "(++-)"}
    for count, turn in enumerate(_SPRING_TURNS):
        leaving = graph[graph["before"].isin(reached)]
        reached |= set(leaving.loc[leaving["turn"].str.startswith("C"), "after"])
        reached = set(graph.loc[graph["before"].isin(reached) & (graph["turn"] == turn), "after"])
        if not reached:
            return count
    return len(_SPRING_TURNS)


def _transition_claims(tables: Tables) -> Iterator[Claim]:
    graphs = [
        rows_with(tables, "transitions", "model", x) for x in ("food_chain", "food_chain_ratio")
    ]
    if all(map(len, graphs)):
        prey, ratio = (
            set(x[["before", "after", "is_certain"]].itertuples(index=False)) for x in graphs
        )
        yield outright(
            "Jost (1998), App. D",
            "Prey- and ratio-dependent chains allow the same orders of peaks and troughs",
            "their graphs have the same arrows",
            f"{len(prey & ratio)} of {len(prey | ratio)} are shared",
            prey == ratio,
        ).citing(JOST, "Fig. D.1; Fig. D.2; section D.2.2", "the transitions will be the same")
        allowed = min(map(_spring_turns_allowed, graphs))
        yield outright(
            "Jost (1998), App. D",
            "Both chains allow the plankton's spring succession",
            f"each graph has the path {', '.join(_SPRING_TURNS)}",
            f"{allowed} of these {len(_SPRING_TURNS)} turns",
            allowed == len(_SPRING_TURNS),
        ).citing(JOST, "Fig. D.2; section D.2.1", "can predict the succession of events")


def structure_claims(tables: Tables) -> Iterator[Claim]:
    for claims in _chain_claims, _allee_claims, _identity_claims, _transition_claims:
        yield from claims(tables)
