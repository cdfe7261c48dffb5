"""The flags that settle an unclear file believably, or else a view of its columns."""

import shlex
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import asdict, dataclass, fields, replace
from typing import Any, NamedTuple

from predprey.reading.choices import AS_IT_LOOKS, ReaderDoubt, TableChoices, Unclear, flag_of
from predprey.reading.column import Column

MOST_SHOWN = 6
MOST_COLUMNS_SHOWN = 20
_COLUMN_KEYS = "time", "row_interval", "prey", "predator", "species", "value"
_ONE_VALUE_A_FLAG = ("group",)
MOST_QUESTIONS = 8  # one after another: the sheet, the time, the species, and so on
# Flags are tried on about this many cells in all, so that a refusal too comes within seconds.
TRIED_CELLS, MOST_TRIALS = 300_000, 100
COLUMN_COST = 200  # cells, whose reading takes as long as judging one column

# Reads the file with some choices, and says what it gives. If its second argument says that columns
# were guessed, it says nothing of a result that is not believable.
Trial = Callable[[Any, bool], str]


def given(choices: TableChoices) -> dict[str, object]:
    values = {key: value for key, value in asdict(choices).items() if value}
    if "as_is" in values:  # it reads best at the end
        values["as_is"] = values.pop("as_is")
    # What holds for all species has no name.
    return {
        key: value[""] if isinstance(value, dict) and [*value] == [""] else value
        for key, value in values.items()
    }


def _words_of(key: str, value: object) -> list[str]:
    flag = flag_of(key)
    if value is True:
        return [flag]
    if isinstance(value, Mapping):
        value = [f"{name}={own}" if name else own for name, own in value.items()]
    texts = [*map(str, value)] if isinstance(value, list | tuple) else [str(value)]
    # After a space, a name that begins with a dash would be taken for a flag.
    if any(text.startswith("-") for text in texts):
        return [f"{flag}={shlex.quote(text)}" for text in texts]
    if key in _ONE_VALUE_A_FLAG:
        return [f"{flag} {shlex.quote(text)}" for text in texts]
    return [flag, *map(shlex.quote, texts)]


def as_flags(choices: TableChoices) -> str:
    return " ".join(word for pair in given(choices).items() for word in _words_of(*pair))


class Refusal(ValueError):
    """With the choices under which the file is believable, if there are any."""

    def __init__(self, problem: str, advice: str, suggestions: list[Any]) -> None:
        super().__init__(f"{problem} {advice}")
        self.problem, self.suggestions = problem, suggestions

    def with_spelling(self, where: str, form: str) -> str:
        """With the flags in another notation. `form` has places for a key and its value."""
        if not self.suggestions:
            return f"{self}\nIn {where}, a flag such as --time day is: {form.format('time', 'day')}"
        lines = [
            ", ".join(form.format(*pair) for pair in given(choices).items())
            for choices in self.suggestions
        ]
        if len(lines) == 1:
            return f"{self}\nIn {where}, that is: {lines[0]}"
        return "\n  ".join([f"{self}\nIn {where}, those are:", *lines])


class _Line(NamedTuple):
    """One way to go on."""

    choices: TableChoices
    meanings: tuple[str, ...] = ()  # of its answers to doubts
    guess: str = ""  # the columns that it takes on our own suggestion, if any
    is_believed: bool = True  # whether those are known to give believable counts
    gives: str = ""  # empty if it was not tried

    def after(self, question: Unclear) -> Iterator["_Line"]:
        """Each way to go on from this line, if it meets that question."""
        if isinstance(question, ReaderDoubt):
            for change, meaning in question.answers:
                changed = replace(self.choices, **change)  # type: ignore[arg-type]
                yield self._replace(choices=changed, meanings=(*self.meanings, meaning))
            return
        for change in question.changes:
            changed = replace(self.choices, **change)  # type: ignore[arg-type]
            if _columns_in(changed) == _columns_in(self.choices):
                yield self._replace(choices=changed)
            else:
                yield _Line(changed, self.meanings, _columns_in(changed), is_believed=False)

    @property
    def is_as_it_looks(self) -> bool:
        return {*self.meanings} == {AS_IT_LOOKS}

    def __str__(self) -> str:
        meanings = [x for x in self.meanings if x != AS_IT_LOOKS]
        if AS_IT_LOOKS in self.meanings:
            meanings.append("the rest is as it looks" if meanings else AS_IT_LOOKS)
        lines = [f"  {as_flags(self.choices)}"]
        if meanings:
            lines.append(f"    if {', and '.join(meanings)}")
        if self.gives:
            lines.append(f"    gives {self.gives}")
        return "\n".join(lines)


@dataclass
class _Search:
    trial: Trial
    trials_left: int
    failure: str = ""  # of the likeliest choices

    def lines(self, question: Unclear, start: _Line, depth: int) -> Iterator[_Line]:
        is_any_believed = False
        for line in start.after(question) if depth <= MOST_QUESTIONS else ():
            if self.trials_left < 0:
                return
            # Columns that are believable by one answer to a doubt are so by all.
            if is_any_believed and isinstance(question, ReaderDoubt):
                line = line._replace(is_believed=True)
            for whole in self._completed(line, depth):
                is_any_believed = True
                yield whole

    def _completed(self, line: _Line, depth: int) -> Iterator[_Line]:
        """The line, or else those that also answer the further questions that it meets."""
        self.trials_left -= 1
        if self.trials_left < 0:
            return
        try:
            if gives := self.trial(line.choices, not line.is_believed):
                yield line._replace(gives=gives)
        except Unclear as further:
            yield from self.lines(further, line, depth + 1)
        except ValueError as error:
            self.failure = self.failure or str(error)


def _columns_in(choices: TableChoices) -> str:
    return str([getattr(choices, key, None) or None for key in _COLUMN_KEYS])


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
    return "\n".join(["The file has:", *lines, *([f"  and {more} more"] if more > 0 else [])])


def _blanks(question: Unclear, choices: TableChoices) -> str:
    keys = {key for change in question.changes for key, value in change.items() if value}
    keys = keys - {"row_interval"} or {"time", "prey", "predator"}
    if keys & {"value", "time"} and not getattr(choices, "species", None):
        keys |= {"prey", "predator"}
    words = [as_flags(choices)]
    for key in (x.name for x in fields(choices) if x.name in keys and not getattr(choices, x.name)):
        options = dict.fromkeys(str(x[key]) for x in question.changes if key in x)
        blank = "___" if key in (*_COLUMN_KEYS, "group") else " or ".join(options)
        words.append(f"{flag_of(key)} {blank}")
    if len(words) == 1:  # no blank is left
        return ""
    hint = ". A species is a column, or a label in one" if keys & {*_COLUMN_KEYS} else ""
    return f"Fill in what applies{hint}: {' '.join(filter(None, words))}"


def _with_lines(problem: str, lines: list[_Line]) -> Refusal:
    """The line that takes the file as it looks is never among those left off."""
    shown = lines[:MOST_SHOWN]
    if not any(line.is_as_it_looks for line in shown):
        shown += [line for line in lines if line.is_as_it_looks][:1]
    ask = "It reads with" + (" each of these; take the one that you mean" if len(shown) > 1 else "")
    return Refusal(problem, "\n".join([f"{ask}:", *map(str, shown)]), [x.choices for x in shown])


def refusal(
    path: str, question: Unclear, choices: TableChoices, trial: Trial, columns: Sequence[Column]
) -> Refusal:
    """Flags are proposed only if a single choice of columns is believable. Otherwise the user, who
    knows what the columns are, is shown them."""
    question.changes = [*question.changes]
    cells = sum(len(column.rows) + COLUMN_COST for column in columns)
    search = _Search(trial, min(TRIED_CELLS // max(cells, 1), MOST_TRIALS))
    problem, start = f"{path}: {question}", _Line(choices)
    found: dict[str, _Line] = {}
    for line in search.lines(question, start, 1):
        found[as_flags(line.choices)] = line
        if len({x.guess for x in found.values()}) > 1:
            break
    is_whole = search.trials_left >= 0 and len({x.guess for x in found.values()}) == 1
    if isinstance(question, ReaderDoubt):
        # Where the file is too large to try, or has a further fault, the question still stands.
        is_answered = is_whole and any(line.is_as_it_looks for line in found.values())
        return _with_lines(problem, [*(found.values() if is_answered else start.after(question))])
    if is_whole:
        return _with_lines(problem, [*found.values()])
    if search.failure and not found:
        problem += f" The likeliest flags fail, because {search.failure}"
    blanks = _blanks(question, choices)
    return Refusal(problem, f"{_overview(columns)}\n{blanks}".rstrip() if columns else blanks, [])
