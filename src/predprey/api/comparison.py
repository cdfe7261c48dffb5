"""What `predprey.compare`, `predprey.trials` and `predprey.load` return."""

import html
import os
import pkgutil
from collections.abc import Callable, Iterator, Sequence
from functools import cached_property
from pathlib import Path
from typing import Any

import pandas as pd
from matplotlib.figure import Figure

from predprey.analysis.estimates import without_loose_estimates
from predprey.analysis.result import Result
from predprey.analysis.result.result import joined
from predprey.analysis.result.rows import Quote
from predprey.models.yaml_file import suggest
from predprey.report.analysed.answer import as_plain_text, headed_parts
from predprey.report.page import number, svg_address
from predprey.report.plan import contents_of
from predprey.report.style import shown_figure, svg_of

_BLANKS = {"estimate": "not fixed", "median": "", "low": "open", "high": "open", "level": ""}


class _Tables(dict[str, pd.DataFrame]):
    def __missing__(self, name: str) -> pd.DataFrame:
        raise KeyError(
            f"This result has no table {name!r}. A table is there only if it has a row, and this "
            f"result has: {', '.join(self)}."
        )


class Comparison:
    """The result of an analysis: its verdict in words and in values, its tables and its figures.

    Where a file holds several series, `result["jar A"]` is the result for one of them, and
    `result.series` has them all. docs/python.md lists the attributes.
    """

    def __init__(
        self,
        results: Sequence[Result],
        summary: dict[str, Any],
        titles: dict[str, str],
        writer: Callable[[Path], None] | None,
    ) -> None:
        """`summary` is the content of result.json. The `writer` fills a folder, and one series
        among several has none."""
        self._results, self._summary, self._titles = results, summary, titles
        self._writer = writer

    @cached_property
    def series(self) -> dict[str, "Comparison"]:
        """The result for each series or set of trials, by its label."""
        if len(self._results) == 1:
            return {self._results[0].label: self}
        warnings, parts = self._paragraphs[1:], {}
        for result, entry in zip(self._results, self._summary["series"], strict=True):
            summary = self._summary | {"summary": [entry["verdict"], *warnings], "series": [entry]}
            parts[result.label] = Comparison([result], summary, self._titles, None)
        return parts

    def __getitem__(self, label: str) -> "Comparison":
        if str(label) not in self.series:
            raise ValueError(f"There is no series {label!r}. {suggest(label, self.series)}")
        return self.series[str(label)]

    def __iter__(self) -> Iterator[str]:
        """The labels of its series, as in a dict."""
        return iter(self.series)

    def __len__(self) -> int:
        return len(self._results)

    @property
    def _result(self) -> Result:
        if len(self._results) > 1:
            raise ValueError(
                f"This result has {len(self._results)} series, each with its own verdict. Pick "
                f"one, as in result[{self._results[0].label!r}]. To fit them together, analyse "
                "them with joint=True."
            )
        return self._results[0]

    @property
    def verdict(self) -> str:
        """The verdict in words. For several series, it is their overview."""
        if len(self._results) == 1:
            return self._summary["series"][0]["verdict"]
        return self._paragraphs[0]

    @property
    def answer(self) -> dict[str, str]:
        """The verdict on a series in its three parts: what it `shows`, `how_sure` that is, and what
        to do `next`. It is empty for trials, and for the results of earlier releases."""
        return self._entry.get("answer", {})

    @property
    def standing(self) -> str:
        """The verdict in a few words, such as "95% confident" or "not settled"."""
        return self._result.verdict.standing.value

    @property
    def winner(self) -> str:
        """The listed model with the most support. It may still be among the `rejected`."""
        return self._result.verdict.winner

    @property
    def featured(self) -> str:
        """The model whose estimates and figures are reported: the one that has m, or the winner."""
        return self._result.verdict.featured

    @property
    def confident(self) -> bool:
        """Whether the data support the winner with 95% confidence."""
        return self._result.verdict.confident

    @property
    def rejected(self) -> list[str]:
        """The models that the data rule out."""
        return self._result.rejected

    @property
    def interference(self) -> dict[str, Any] | None:
        """m with its `model`, `parameter`, `estimate`, `low` and `high`, if it was measured.
        A limit that the data do not set is None."""
        return self._entry.get("interference")

    @property
    def mechanisms(self) -> list[dict[str, Any]]:
        """The weight, the strength and m of each mechanism that was tried, and of `none`."""
        return self._entry.get("mechanisms", [])

    @property
    def _entry(self) -> dict[str, Any]:
        return next(x for x in self._summary["series"] if x["series"] == self._result.label)

    @property
    def remarks(self) -> list[str]:
        """What was assumed in reading the data, and what was left out."""
        return self._summary["remarks"]

    @cached_property
    def tables(self) -> dict[str, pd.DataFrame]:
        """Every table that has a row, by its name in docs/tables.md, such as `parameters`."""
        tables = {name: joined(self._results, name) for name in self._results[0].tables}
        return _Tables({name: table for name, table in tables.items() if len(table)})

    @cached_property
    def fits(self) -> pd.DataFrame:
        """A row for each fit of each model, with its AICc and its parameters."""
        return joined(self._results, "fits")

    @cached_property
    def parameters(self) -> pd.DataFrame:
        """A row for each fitted parameter of each model, with its interval."""
        return joined(self._results, "parameters")

    @cached_property
    def estimates(self) -> pd.DataFrame:
        """The table for a manuscript: the fitted, fixed and derived values, with their units."""
        return joined(self._results, "estimates")

    def write(self, folder: str | os.PathLike[str]) -> None:
        """Writes what the command does: report.html, fits.csv, result.json, tables and figures."""
        if not self._writer:
            raise ValueError(
                f"{self._result.label!r} is one of several series, which are written together. "
                "Call write on the whole result, or analyse the rows of this series alone."
            )
        self._writer(Path(folder).expanduser())

    def _drawing(self, name: str) -> Callable[[], Figure]:
        contents, tables = contents_of(self._result.KIND), self._result.tables
        figures = {x: figure for x, figure in contents.figures.items() if figure.for_each_series}
        if name not in figures:
            shown = (x for x, figure in figures.items() if tables[figure.tables[0]])
            raise ValueError(f"This result has no figure {name!r}. {suggest(name, shown)}")
        frames = [tables[table].frame.copy() for table in figures[name].tables]

        def draw() -> Figure:
            if len(frames[0]):
                figure = pkgutil.resolve_name(figures[name].draw)(*frames, self._titles)
                if figure.axes:
                    return figure
            raise ValueError(f"This result has no figure {name!r}: it would have nothing to show.")

        return draw

    def plot(self, name: str = "fits") -> Figure:
        """A figure of the report, to restyle: "response", "phase_plane", "profile" and so on."""
        return shown_figure(self._drawing(name))

    def __eq__(self, other: object) -> bool:
        """Results are equal if all of their tables are."""
        return isinstance(other, Comparison) and [*self._results] == [*other._results]

    def __hash__(self) -> int:
        return hash(tuple(result.label for result in self._results))

    @property
    def _paragraphs(self) -> list[str]:
        """The first release stored only each series' verdict."""
        verdicts = [" ".join(f"{x['series']}: {x['verdict']}" for x in self._summary["series"])]
        return self._summary.get("summary", verdicts)

    @property
    def _headed_parts(self) -> list[tuple[str, str]]:
        return headed_parts(self._summary | {"summary": self._paragraphs})

    def _overview(self) -> pd.DataFrame:
        """The estimates of one series that may be quoted, or the standing of each of several."""
        if len(self._results) > 1:
            return joined(self._results, "verdicts").set_index("series")[["winner", "standing"]]
        quotable = self.parameters[self.parameters["quote"] != Quote.NOTHING]
        table = without_loose_estimates(quotable).set_index(["model", "parameter"])
        return table[[*_BLANKS]].map(number, na_action="ignore").astype(object).fillna(_BLANKS)

    def __repr__(self) -> str:
        text, table = as_plain_text(self._headed_parts), self._overview()
        return f"{text}\n\n{table.to_string()}" if len(table) else text

    def _repr_html_(self) -> str:
        parts = [
            (f"<h4>{heading}</h4>" if heading else "") + f"<p>{html.escape(text)}</p>"
            for heading, text in self._headed_parts
        ]
        if len(self._results) == 1 and self.winner:
            address = svg_address(svg_of(self._drawing("fits")))
            parts.append(f'<img src="{address}" alt="The counts beside each fit">')
        if len(table := self._overview()):
            parts.append(table.to_html())
        return "".join(parts)
