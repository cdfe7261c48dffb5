"""Which models are ruled out: by their test, unless a check of the fit speaks against that."""

import pandas as pd

from predprey.analysis.checks import shows_interaction
from predprey.analysis.question import Question
from predprey.analysis.small_counts import Confirmation
from predprey.analysis.structures import Structures
from predprey.analysis.wider import Link, WiderTests

COLUMNS = ["model", "wider_model", "where", "p_value", "rejected", "gain", "simulations"]


def rule_out(
    found: Structures, checks: pd.DataFrame, confirmation: Confirmation
) -> dict[Link, bool]:
    """Under every structure that the data allow. Counts that show no interaction cannot tell its
    form."""
    return {
        link: all(structure.rejects(link) for structure in found.allowed)
        and shows_interaction(checks)
        and link not in confirmation.overturned
        for link in found.plain.tests.tests
    }


def clearly_worse(
    found: Structures, checks: pd.DataFrame, confirmation: Confirmation
) -> dict[Link, bool]:
    """As the models are written, though a mechanism may rescue them."""
    plainly = rule_out(Structures(found.plain), checks, confirmation)
    return {x: y or plainly[x] for x, y in rule_out(found, checks, confirmation).items()}


def special_cases(
    question: Question, wider: WiderTests, ruled_out: dict[Link, bool]
) -> pd.DataFrame:
    """A row for each model inside a wider one."""
    rows = []
    for (wide, narrow), test in wider.tests.items():
        place = ", ".join(f"{name} = {x:g}" for name, x in question.links[wide, narrow].items())
        is_out = ruled_out[wide, narrow]
        rows.append([narrow, wide, place, test.p_value, is_out, test.gain, len(test.simulated)])
    return pd.DataFrame(rows, columns=COLUMNS)
