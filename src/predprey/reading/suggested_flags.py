"""The flags that settle an unclear file believably, or else a view of its columns."""

import shlex
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import asdict, dataclass, fields, replace

from predprey.reading.choices import Choices, Unclear, flag_of
from predprey.reading.column import Column

MOST_SHOWN = 6
MOST_COLUMNS_SHOWN = 20
_COLUMN_KEYS = "time", "row_interval", "prey", "predator", "species", "value"
MOST_QUESTIONS = 6  # one after another: the sheet, the time, the species, and so on

# Reads the file, and says what it gives. It says nothing if columns were guessed, and the result is
# not believable.
Trial = Callable[[Choices, bool], str]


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
    """With the choices under which the file is believable, if there are any."""

    def __init__(self, problem: str, advice: str, suggestions: list[Choices]) -> None:
        super().__init__(f"{problem} {advice}")
        self.problem, self.suggestions = problem, suggestions

    def with_spelling(self, where: str, form: str) -> str:
        """With the first one in another notation. `form` has places for a key and its value."""
        if not self.suggestions:
            return f"{self}\nIn {where}, --time day is: {form.format('time', 'day')}"
        first = ", ".join(form.format(*pair) for pair in given(self.suggestions[0]).items())
        which = "that" if len(self.suggestions) == 1 else "the first"
        return f"{self}\nIn {where}, {which} is: {first}"


@dataclass
class _Search:
    trial: Trial
    start: Choices
    trials_left: int
    failure: str = ""  # of the likeliest choices

    def suggestions(
        self, question: Unclear, choices: Choices, depth: int
    ) -> Iterator[tuple[Choices, str]]:
        for change in question.changes if depth <= MOST_QUESTIONS else ():
            self.trials_left -= 1
            if self.trials_left < 0:
                return
            try:
                changed = replace(choices, **change)  # type: ignore[arg-type]
                if gives := self.trial(changed, _columns_in(changed) != _columns_in(self.start)):
                    yield changed, gives
            except Unclear as further:
                yield from self.suggestions(further, changed, depth + 1)
            except ValueError as error:
                self.failure = self.failure or str(error)


def _columns_in(choices: Choices) -> str:
    return str([getattr(choices, key) or None for key in _COLUMN_KEYS])


def _overview(columns: Sequence[Column]) -> str:
    def holds(column: Column) -> str:
        kind = "dates" if column.holds_dates else "numbers" if column.holds_values else "text"
        return f"{kind}, {len(column.labels)} different"

    rows = [
        [str(x.number), x.name[:30], holds(x), ", ".join(y[:12] for y in x.labels[:4])]
        for x in columns[:MOST_COLUMNS_SHOWN]
    ]
    rows.insert(0, ["", "Column", "Holds", "Its first different values"])
    widths = [max(map(len, cells)) for cells in zip(*rows, strict=True)]
    lines = ["  " + "  ".join(map(str.ljust, row, widths)).rstrip() for row in rows]
    more = len(columns) - MOST_COLUMNS_SHOWN
    return "\n".join(["The file has:", *lines, *[f"  and {more} more"] * (more > 0)])


def _blanks(question: Unclear, choices: Choices) -> str:
    keys = {key for change in question.changes for key, value in change.items() if value}
    keys = keys - {"row_interval"} or {"time", "prey", "predator"}
    if keys & {"value", "time"} and not choices.species:
        keys |= {"prey", "predator"}
    words = [as_flags(choices)]
    for key in (x.name for x in fields(Choices) if x.name in keys and not getattr(choices, x.name)):
        options = dict.fromkeys(str(x[key]) for x in question.changes if key in x)
        blank = "___" if key in (*_COLUMN_KEYS, "group") else " or ".join(options)
        words.append(f"{flag_of(key)} {blank}")
    if len(words) == 1:  # no blank is left
        return ""
    line = " ".join(filter(None, words))
    return f"Fill in what applies. A species is a column, or a label in one: {line}"


def refusal(
    path: str,
    question: Unclear,
    choices: Choices,
    trial: Trial,
    trials: int,
    columns: Sequence[Column],
) -> Refusal:
    """Flags are proposed only if a single choice of columns is believable. Otherwise the user, who
    knows what the columns are, is shown them."""
    question.changes = [*question.changes]
    search, problem = _Search(trial, choices, trials), f"{path}: {question}"
    found: dict[str, tuple[Choices, str]] = {}
    chosen = set()
    for changed, gives in search.suggestions(question, choices, 1):
        found[as_flags(changed)] = changed, gives
        chosen.add(_columns_in(changed))
        if len(chosen) > 1:
            break
    if search.trials_left >= 0 and len(chosen) == 1:
        shown = [*found.items()][:MOST_SHOWN]
        ask = "It reads with" + " each of these; take the one that you mean" * (len(shown) > 1)
        lines = "".join(f"\n  {flags}\n    gives {gives}" for flags, (_, gives) in shown)
        return Refusal(problem, f"{ask}:{lines}", [x for _, (x, _) in shown])
    if search.failure and not found:
        problem += f" The likeliest flags fail, because {search.failure}"
    blanks = _blanks(question, choices)
    return Refusal(problem, f"{_overview(columns)}\n{blanks}".rstrip() if columns else blanks, [])
