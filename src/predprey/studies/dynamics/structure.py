"""Tables on the form of a model's equations: its consistency, its rivals and its turns."""

from dataclasses import replace

import pandas as pd

from predprey.dynamics.consistency import examine_consistency
from predprey.dynamics.distinguishability import SAME_RATES, closest_rates
from predprey.dynamics.identifiability import examine_identifiability
from predprey.dynamics.properties import VERDICTS, examine_properties
from predprey.dynamics.transitions import possible_transitions
from predprey.studies.dynamics.cases import DynamicsCase, Tables

# The signs of the first two species' slopes as each of the plankton's spring turns is reached:
# the prey's peak, the predator's, the prey's trough, and the predator's.
SPRING = ("++", "-+", "--", "+-")


def examination(case: DynamicsCase) -> Tables:
    model = replace(case.model, example=case.named)
    checks = {f"criterion_{x.letter}": x for x in examine_consistency(model)}
    checks |= {x.letter: x for x in examine_properties(model)}
    verdicts = {name: VERDICTS[x.holds] for name, x in checks.items()}
    verdicts["identifiability"] = VERDICTS[not examine_identifiability(model).confounded]
    failures = [(name, x.counter_example) for name, x in checks.items() if x.holds is False]
    return {
        "examinations": pd.DataFrame([verdicts]),
        "counter_examples": pd.DataFrame(failures, columns=["check", "counter_example"]),
    }


def rivals(case: DynamicsCase) -> Tables:
    assert case.rival is not None
    gap = closest_rates(case.model, case.values, case.start, case.rival)
    row = {"rival": case.rival.name, "gap": gap, "is_distinguishable": gap > SAME_RATES}
    return {"rivals": pd.DataFrame([row])}


def transitions(case: DynamicsCase) -> Tables:
    """Signs stand in brackets, so that a spreadsheet does not take them for a formula."""
    names, rows = case.model.species, []
    steps = set(zip(SPRING, [*SPRING[1:], SPRING[0]], strict=True))
    for before, after, species, is_certain in possible_transitions(
        case.model, case.values, case.start
    ):
        rows.append(
            {
                "before": f"({before})",
                "after": f"({after})",
                "turn": f"{names[species]} {'peak' if before[species] == '+' else 'trough'}",
                "is_certain": is_certain,
                "fits_spring": species > 1 or (before[:2], after[:2]) in steps,
                "signs_of": ", ".join(names),
            }
        )
    columns = ["before", "after", "turn", "is_certain", "fits_spring", "signs_of"]
    return {"transitions": pd.DataFrame(rows, columns=columns)}
