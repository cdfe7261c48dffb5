"""The flags that settle an unclear file. Each is tried on the file before it is proposed."""

import shlex
from collections.abc import Callable, Iterator, Mapping
from dataclasses import asdict, dataclass, replace
from itertools import islice

from predprey.reading.choices import Choices, Unclear, flag_of

MOST_SHOWN = 6
MOST_DETAILS = 3  # ways to settle a further question, for each way to settle the first
MOST_QUESTIONS = 6  # one after another: the sheet, the time, the species, and so on

Trial = Callable[[Choices], float]  # reads the file and ranks the result, or raises ValueError


def given(choices: Choices) -> dict[str, object]:
    return {key: value for key, value in asdict(choices).items() if value}


def as_flags(choices: Choices) -> str:
    words = []
    for key, value in given(choices).items():
        if isinstance(value, Mapping):
            value = [f"{name}={column}" if name else column for name, column in value.items()]
        texts = [*map(str, value)] if isinstance(value, list | tuple) else [str(value)]
        if key in ("species", "sampled", "added"):
            words += [flag_of(key), *map(shlex.quote, texts)]
        else:  # after a space, a name that begins with a dash would be taken for a flag
            words += [f"{flag_of(key)}{' ='[x[0] == '-']}{shlex.quote(x)}" for x in texts]
    return " ".join(words)


class Refusal(ValueError):
    """With the choices under which the file was read."""

    def __init__(self, problem: str, suggestions: list[Choices]) -> None:
        ask = (
            "It reads with"
            if len(suggestions) == 1
            else "It reads with each of these; take the true one"
        )
        super().__init__("\n  ".join([f"{problem} {ask}:", *map(as_flags, suggestions)]))
        self.problem, self.suggestions = problem, suggestions

    def with_spelling(self, where: str, form: str) -> str:
        """With the first one in another notation. `form` has places for a key and its value."""
        first = ", ".join(form.format(*pair) for pair in given(self.suggestions[0]).items())
        which = "that" if len(self.suggestions) == 1 else "the first"
        return f"{self}\nIn {where}, {which} is: {first}"


@dataclass
class _Search:
    trial: Trial
    trials_left: int
    failure: str = ""  # of the likeliest choices

    def suggestions(
        self, question: Unclear, choices: Choices, depth: int
    ) -> Iterator[tuple[float, Choices]]:
        for change in question.changes:
            if self.trials_left <= 0 or depth > MOST_QUESTIONS:
                return
            self.trials_left -= 1
            try:
                changed = replace(choices, **change)  # type: ignore[arg-type]
                yield self.trial(changed), changed
            except Unclear as further:
                found = [*islice(self.suggestions(further, changed, depth + 1), MOST_DETAILS)]
                self.failure = self.failure or (str(further) if not found else "")
                yield from found
            except ValueError as error:
                self.failure = self.failure or str(error)


def refusal(
    path: str, question: Unclear, choices: Choices, trial: Trial, trials: int
) -> ValueError:
    """The error for a file, with the flags that work, or else with what stands in their way."""
    search = _Search(trial, trials)
    found = sorted(search.suggestions(question, choices, 1), key=lambda ranked: ranked[0])
    suggestions = list({as_flags(x): x for _, x in found}.values())
    # A wrong column for the time also reads, if each of its falls may start a run.
    suggestions = [x for x in suggestions if x.repeats == choices.repeats] or suggestions
    if suggestions:
        return Refusal(f"{path}: {question}", suggestions[:MOST_SHOWN])
    if search.failure:
        return ValueError(f"{path}: {question} No flag settles that, because {search.failure}")
    return ValueError(f"{path}: {question} Correct the file.")
