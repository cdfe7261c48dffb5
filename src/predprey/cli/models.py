"""`predprey models`: the catalogue, and one model examined."""

from collections.abc import Iterator
from typing import TYPE_CHECKING

from predprey.dynamics.probe import typical_values
from predprey.models.model import Model
from predprey.models.model_content import with_inputs_as
from predprey.models.model_file import catalogue_names, load_model

if TYPE_CHECKING:
    from predprey.dynamics.properties import Property


def describe_catalogue() -> str:
    models = [load_model(name) for name in catalogue_names()]
    width = max(len(model.name) for model in models)
    lines = [f"{x.name:{width}}  {x.title} ({', '.join(x.species)})" for x in models]
    return "\n".join(
        [*lines, "", "To examine one, or a file of your own: predprey models NAME_OR_FILE"]
    )


def _identifiability(model: Model) -> Iterator[str]:
    from predprey.dynamics.identifiability import examine_identifiability

    rank, confounded = examine_identifiability(model)
    if not confounded:
        seen = ", ".join(model.observe) or "every species"
        yield f"Structurally identifiable: perfect data on {seen} fix all {rank} parameters."
        return
    yield (
        f"Structurally unidentifiable: even perfect data fix only {rank} combinations of the "
        f"{len(model.parameters)} parameters."
    )
    for group in confounded:
        if len(group) == 1:
            yield f"  {group[0]} has no effect. Remove it."
        else:
            yield f"  {', '.join(group)} cannot be told apart. Merge them, or fix some."


def _verdicts(statements: dict[str, str], checks: "list[Property]") -> Iterator[str]:
    from predprey.dynamics.properties import VERDICTS

    for letter, holds, counter_example in checks:
        yield f"  {letter} {VERDICTS[holds]}: {statements[letter]}"
        if counter_example:
            yield f"      counter-example: {counter_example}"


def _properties(model: Model) -> Iterator[str]:
    from predprey.dynamics.properties import STATEMENTS, examine_properties

    values = ", ".join(
        f"{x} = {n:g}" for x, n in zip(model.parameters, typical_values(model), strict=True)
    )
    yield f"Kuang's (2002) properties, checked numerically at {values}:"
    yield from _verdicts(STATEMENTS, examine_properties(model))


def _consistency(model: Model) -> Iterator[str]:
    """Nothing for a model to which no criterion applies, such as one prey and its predator."""
    from predprey.dynamics.consistency import CRITERIA, examine_consistency

    criteria = examine_consistency(model)
    if any(criterion.holds is not None for criterion in criteria):
        yield "His criteria of consistency:"
        yield from _verdicts(CRITERIA, criteria)


def describe_model(source: str) -> str:
    model = load_model(source)
    usual = {name: model.example.get(name, 1.0) for name in model.inputs}
    varying = {name: f"{x} + sin({i} * t)" for i, (name, x) in enumerate(usual.items(), 1)}
    constant, driven = (with_inputs_as(model, x) if x else model for x in (usual, varying))
    paragraphs = [
        [model.title, *filter(None, [model.source])],
        [
            f"  {line}"
            for line in (*model.written, *(f"{x} = {n:g}" for x, n in model.fixed.items()))
        ],
        [f"  {name}: {text}" for name, text in model.meaning.items()],
        [
            f"The input {x} is taken to vary, and for the properties to be {n:g}."
            for x, n in usual.items()
        ],
        list(_identifiability(driven)),
        ["The properties take each delay as zero, except the last."] if model.lags else [],
        list(_properties(constant)),
        list(_consistency(constant)),
    ]
    return "\n\n".join("\n".join(lines) for lines in paragraphs if lines)
