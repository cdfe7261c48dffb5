"""The stage that draws a figure. Only running it loads matplotlib."""

import pkgutil

from predprey.report.reading import read_table
from predprey.studies.engine.stage import Stage, Work


class PlotFigure(Stage):
    draw: str  # a function, by its full name
    titles: dict[str, str]

    def modules(self) -> tuple[str, ...]:
        return (__name__, self.draw.rpartition(".")[0])

    def run(self, work: Work) -> None:
        from predprey.report.style import save_figure

        draw = pkgutil.resolve_name(self.draw)
        save_figure(lambda: draw(*map(read_table, work.inputs), self.titles), work.outputs)
