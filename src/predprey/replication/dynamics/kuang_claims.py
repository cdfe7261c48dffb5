"""What Kuang (2002) says of credible models, and of two predators on one prey."""

from collections.abc import Iterator

import numpy as np

from predprey.dynamics.fates import fates
from predprey.inference.monte_carlo import binomial_interval
from predprey.models.model_file import load_model
from predprey.replication.claims import KUANG, Claim, outright, rows_with, simulated
from predprey.simulation.seeds import generator_for
from predprey.studies.dynamics.cases import Tables

COMPETITIONS = 300
# A claim, its models, the verdict of each on some checks, and its place and quote.
_EXAMINED = [
    (
        "Eq. 2.1 changes when one prey is split into two identical species",
        ["prey_saturating_apart"],
        {"criterion_1": "fails"},
        "section 2; criterion 1",
        "this is not the case",
    ),
    (
        "Eq. 2.4 does not change when one prey is split into two identical species",
        ["prey_saturating_together"],
        {"criterion_1": "holds"},
        "section 2; criterion 1",
        "A logically consistent model",
    ),
    (
        "Eq. 2.5 changes when one patch is split into two identical ones",
        ["patches_saturating_apart"],
        {"criterion_3": "fails"},
        "section 2; criterion 3",
        "not what we expected",
    ),
    (
        "Eq. 2.8 does not change when one patch is split into two identical ones",
        ["two_patches"],
        {"criterion_3": "holds"},
        "section 2; criterion 3",
        "A more plausible model",
    ),
    (
        "In eq. 2.9, crowding leaves out a class",
        ["phage"],
        {"criterion_4": "fails"},
        "section 2; criterion 4",
        "often violated",
    ),
    (
        "With S + I in its logistic term, eq. 2.9 counts both classes",
        ["phage_crowded"],
        {"criterion_4": "holds"},
        "section 2; criterion 4",
        "the growth function for S should be",
    ),
    (
        "The prey-dependent model has properties A to C and E, but not D",
        ["holling2"],
        dict.fromkeys("ABCE", "holds") | {"D": "fails"},
        "section 3",
        "fails to satisfy property D",
    ),
    (
        "Predator-dependent models have properties A to E",
        ["ratio_dependent", "deangelis_beddington", "hassell_varley2"],
        dict.fromkeys("ABCDE", "holds"),
        "section 3",
        "do possess properties A-E",
    ),
    (
        "His models that fall apart without one species, eqs. 4.2 to 4.4, meet criterion 2",
        ["kuang_chain", "two_predators", "two_predators_beddington"],
        {"criterion_2": "holds"},
        "section 1; section 4; criterion 2",
        "satisfy the criteria",
    ),
    (
        "His models of two predators, eqs. 4.3 and 4.4, meet criterion 1",
        ["two_predators", "two_predators_beddington"],
        {"criterion_1": "holds"},
        "section 1; section 4; criterion 1",
        "satisfy the criteria",
    ),
    (
        "His models of two prey, eqs. 4.5 and 4.6, meet criterion 1",
        ["two_prey", "two_prey_beddington"],
        {"criterion_1": "holds"},
        "section 1; section 4; criterion 1",
        "satisfy the criteria",
    ),
]


def _in_words(verdicts: dict[str, str]) -> str:
    return ", ".join(f"{check.replace('_', ' ')} {x}" for check, x in verdicts.items())


def _examination_claims(tables: Tables) -> Iterator[Claim]:
    for claim, models, published, place, quote in _EXAMINED:
        examined = [rows_with(tables, "examinations", "model", model) for model in models]
        if all(map(len, examined)):
            found = [rows.iloc[0][list(published)].to_dict() for rows in examined]
            ours = "; ".join(dict.fromkeys(map(_in_words, found)))
            agrees = all(verdicts == published for verdicts in found)
            yield outright(KUANG, claim, _in_words(published), ours, agrees).citing(
                KUANG, place, quote
            )


def _competition_claims(seed: int) -> Iterator[Claim]:
    model, rng = load_model("two_predators"), generator_for(seed, "competition")
    values, start = (
        np.array([model.example[x] for x in names])
        for names in (model.parameters, model.initial_names)
    )
    drawn = values * 2 ** rng.uniform(-1, 1, (COMPETITIONS, len(values)))
    lost = fates(model, drawn, np.tile(start, (COMPETITIONS, 1)), 3000)[:, 1:].sum(axis=1)
    for i in np.flatnonzero(lost == 0):  # between near equals, exclusion is slow
        lost[i] = fates(model, drawn[i], start[None], 300_000)[0, 1:].sum()
    both, one, none = (float(np.mean(lost == count)) for count in range(3))
    sample = f"of {COMPETITIONS} parameter sets within twofold of the example"
    claim = "Of two ratio-dependent predators on one prey"
    excluded = binomial_interval(one + none, COMPETITIONS)
    yield simulated(
        KUANG,
        f"{claim}, one is mostly excluded",
        f"in over half {sample}",
        (0.5, 1),
        excluded,
    ).citing(KUANG, "section 4", "still hold for most parameter values")
    yield outright(
        KUANG, f"{claim}, both can last", f"in some {sample}", f"{both:.1%}", both > 0
    ).citing(KUANG, "section 4", "coexistence is indeed possible")


def kuang_claims(tables: Tables, seed: int) -> Iterator[Claim]:
    yield from _examination_claims(tables)
    yield from _competition_claims(seed)
