"""The stage that draws a figure. Only running it loads matplotlib."""

import pkgutil

from predprey.report.reading import read_table
from predprey.studies.analysed.batch import results_among
from predprey.studies.engine.stage import Stage, Work


class PlotFigure(Stage):
    draw: str  # a function, by its full name
    titles: dict[str, str]
    of_result: tuple[str, ...] = ()  # the tables that it takes, if its input is a whole result

    def modules(self) -> tuple[str, ...]:
        return (__name__, self.draw.rpartition(".")[0])

    def run(self, work: Work) -> None:
        from predprey.report.style import save_figure

        if self.of_result:
            (result,) = results_among(work.inputs)
            tables = [result.tables[name].frame for name in self.of_result]
        else:
            tables = [*map(read_table, work.inputs)]
        draw = pkgutil.resolve_name(self.draw)
        save_figure(lambda: draw(*tables, self.titles), work.outputs)
