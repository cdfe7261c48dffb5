"""What Jost (1998) says that the differential equations do."""

from collections.abc import Callable, Iterator

import numpy as np

from predprey.dynamics.equilibrium import find_equilibria
from predprey.dynamics.fates import origin_attracts
from predprey.dynamics.regions import find_border
from predprey.models.model_file import load_model
from predprey.replication.claims import JOST, Claim, format_numbers, outright, rows_with
from predprey.studies.dynamics.cases import Tables

BORDER_TOLERANCE = 1e-5
# The thesis's dimensionless R and Q are r and mu, where a, h and e are 1.
R, Q = (x.ravel() for x in np.meshgrid([0.2, 0.5, 2.0], [0.1, 0.3, 0.55, 0.79]))


def _values(name: str, third: np.ndarray) -> np.ndarray:
    """A row of parameters for each R and Q. `third` is C = K for holling2, and else S = a."""
    ones = np.ones_like(third)
    capacity, attack = (third, ones) if name == "holling2" else (ones, third)
    return np.column_stack([R, capacity, attack, ones, ones, Q])


def _is_stable(name: str, control: float = np.inf) -> Callable[[np.ndarray], np.ndarray]:
    def holds(third: np.ndarray) -> np.ndarray:
        abundances, eigenvalue = find_equilibria(load_model(name), _values(name, third), np.ones(2))
        return (eigenvalue.real < 0) & (abundances[:, 0] < control)

    return holds


def border_errors() -> dict[tuple[str, str, str], float]:
    """By claim, with its place and quote: the largest relative gap between a border found by
    bisection and its formula."""
    least, most, small, large = Q / (1 - Q), (1 + Q) / (1 - Q), 0 * Q + 1e-3, 0 * Q + 50
    stable = np.minimum(R / (1 - Q), (Q - Q**2 + R) / (1 - Q**2))
    prey, ratio = _is_stable("holling2"), _is_stable("ratio_dependent")

    def attracts(third: np.ndarray) -> np.ndarray:
        return origin_attracts(load_model("ratio_dependent"), _values("ratio_dependent", third))

    controlled = np.where(stable > 0.8 * R / (1 - Q), 0.8 * R / (1 - Q), np.nan)
    control = find_border(_is_stable("ratio_dependent", 0.2), stable * (1 - 1e-4), small)
    middle, portraits = (least + most) / 2, "Fig. 4.3; section 4.3.4"
    gaps = {
        ("holling2 is stable from C = Q/(1−Q)", portraits, "Q/(1−Q) < C"): (
            find_border(prey, middle, small) / least
        ),
        ("holling2 is stable up to C = (1+Q)/(1−Q)", portraits, "C < (1+Q)/(1−Q)"): (
            find_border(prey, middle, large) / most
        ),
        (
            "ratio_dependent is stable up to S = min(R/(1−Q), (Q−Q²+R)/(1−Q²))",
            portraits,
            "D < (Q−Q²+R)/(1−Q²) and 1−Q < R/D",
        ): find_border(ratio, small, large) / stable,
        # Where Q + R < 1, it attracts earlier still: as soon as the equilibrium is gone.
        ("Its origin attracts if S > Q + R", "Fig. 5.3; section 5.5", "S > Q + R"): (
            find_border(attracts, large, small) / np.minimum(Q + R, R / (1 - Q))
        ),
        (
            "It keeps the prey under 0.2 K from S = 0.8 R/(1−Q)",
            "Fig. 2.4; section 2.3.2",
            "(1−ε) R/(1−Q) < S",
        ): np.where(np.isnan(control) & np.isnan(controlled), 1, control / controlled),
    }
    return {claim: float(np.abs(ratios - 1).max()) for claim, ratios in gaps.items()}


def _sweep_claims(tables: Tables) -> Iterator[Claim]:
    # For a rise of each parameter, the signs for the prey's equilibrium and for stability. The
    # thesis speaks of a fall in a.
    enriched, seasonal = "Table 4.1; Fig. 4.4; section 4.3.6", "Table 4.1; section 4.3.7"
    helps = seasonal, "an increase of the prey equilibrium and a stabilization"
    published: dict[str, dict[str, tuple[int, int | None, str, str]]] = {
        "holling2": {
            "K": (0, -1, enriched, "a destabilizing effect"),
            "r": (0, None, seasonal, "practically no qualitative effect"),
            "a": (-1, -1, *helps),
            "mu": (1, 1, *helps),
        },
        "ratio_dependent": {
            "K": (1, 0, enriched, "no effects on stability properties"),
            "r": (1, 1, *helps),
            "a": (-1, -1, *helps),
            "mu": (1, 1, *helps),
        },
        "monod_chemostat": {
            "S_in": (0, None, "Fig. 6.2; section 6.2", "independent of influent substrate")
        },
        "contois_chemostat": {
            "S_in": (1, None, "Fig. 6.2; section 6.3", "proportional to inflowing concentration")
        },
    }
    level = {-1: "lowers", 0: "does not move", 1: "raises"}
    stability = {
        -1: " and destabilises",
        0: " and leaves stability",
        1: " and stabilises",
        None: "",
    }
    for model, signs in published.items():
        trends = rows_with(tables, "trends", "model", model)
        source, what = ("ch. 6", "effluent") if "chemostat" in model else ("Table 4.1", "prey")
        for name, (prey, stable, place, quote) in signs.items() if len(trends) else ():
            row = trends[trends["parameter"] == name].iloc[0]
            changes = row["prey_elasticity"] + 0.0, row["stability_gain"] + 0.0
            found = np.sign(changes)
            yield outright(
                f"Jost (1998), {source}",
                f"In {model}, a higher {name} {level[prey]} the {what}{stability[stable]}",
                "the signs agree, at the example's values",
                "elasticity {:.2f}, stability {:+.3f}".format(*changes),
                found[0] == prey and stable in (None, found[1]),
            ).citing(JOST, place, quote)


def _extinction_claims(tables: Tables) -> Iterator[Claim]:
    published = {
        "1.0": ("every start reaches the equilibrium", "none", "stable"),
        "1.66": ("the equilibrium and the origin share the starts", "some", "stable"),
        "1.78": ("a limit cycle and the origin share the starts", "some", "unstable"),
        "1.85": ("the origin takes every start", "all", "unstable"),
        "3.0": ("the origin takes every start", "all", "absent"),
    }
    captions = {
        "1.0": ("Fig. 5.2", "equilibrium is a global attractor"),
        "1.66": ("Fig. 5.3", "(0,0) becomes also attractive"),
        "1.78": ("Fig. 5.4", "a stable limit cycle and (0,0)"),
        "1.85": ("Fig. 5.5", "(0,0) is a global attractor"),
        "3.0": ("Fig. 5.1", "(0,0) is globally attractive"),
    }
    for level, (claim, share, kind) in published.items():
        for row in rows_with(
            tables, "equilibria", "title", f"Ratio-dependent, S = {level}"
        ).itertuples():
            lost = "none" if row.both_lost == 0 else "all" if row.both_lost == 1 else "some"
            found = (
                "absent"
                if np.isnan(row.eigenvalue)
                else "stable"
                if row.eigenvalue < 0
                else "unstable"
            )
            yield outright(
                "Jost (1998), ch. 5",
                f"At S = {level}, {claim}",
                f"equilibrium {kind}; {share} die out",
                f"{found}; {row.both_lost:.0%} die out",
                (lost, found) == (share, kind),
            ).citing(JOST, *captions[level])


def _trajectory_claims(tables: Tables) -> Iterator[Claim]:
    for model in "seasonal_prey", "seasonal_ratio":
        if len(rows := rows_with(tables, "trajectories", "model", model)):
            prey = rows.loc[rows["species"] == "N", "abundance"].to_numpy()
            peak = int(np.argmax(np.diff(prey) < 0))
            trough, end = prey[peak:].min() / prey[peak], prey[-1] / prey[peak]
            yield outright(
                "Jost (1998), Fig. 4.6",
                f"A rising death rate can give a clear-water phase ({model}, with our parameters)",
                "trough under 20% of the spring peak, and summer level over 50%",
                format_numbers([trough, end], ".0%"),
                trough < 0.2 and end > 0.5,
            ).citing(JOST, "Fig. 4.6; section 4.3.7", "show the desired trajectories")
    spring = "N peak, P peak, N trough, P trough, N peak"
    for model in "food_chain", "food_chain_ratio":
        for row in rows_with(tables, "successions", "model", model).head(1).itertuples():
            turns = ", ".join([x for x in row.turns.split(", ") if x[0] != "C"][:5])
            claim = f"{model} can give the plankton's spring succession (with our parameters)"
            yield outright("Jost (1998), ch. 2", claim, spring, turns, turns == spring).citing(
                JOST, "Fig. 2.1; section 2.2.2", "produce the observed dynamics"
            )


def thesis_claims(tables: Tables) -> Iterator[Claim]:
    rule = f"bisection agrees to {BORDER_TOLERANCE:g} at {len(R)} pairs of R and Q"
    for (claim, place, quote), error in border_errors().items():
        border = outright(JOST, claim, rule, f"{error:.1e}", error < BORDER_TOLERANCE)
        yield border.citing(JOST, place, quote)
    for claims in _sweep_claims, _extinction_claims, _trajectory_claims:
        yield from claims(tables)
