"""How the winners by X² and XL change with the season that is fitted."""

from collections.abc import Sequence

import pandas as pd

from predprey.analysis.jost1998.agreement import window_summary, window_winners
from predprey.analysis.jost1998.by_misfit import criteria_by_misfit
from predprey.analysis.options import Options
from predprey.analysis.result.result import joined
from predprey.analysis.series.question import SeriesQuestion
from predprey.studies.analysed.batch import results_among
from predprey.studies.engine.by_value import Equations, StoredCase, StoredTable
from predprey.studies.engine.stage import Stage, Work
from predprey.studies.engine.tables import gather_csv


def window_name(season: Sequence[str]) -> str:
    return " to ".join(season)


class FitWindow(Stage, Options):
    window: str
    cases: list[StoredCase]
    horizons: dict[str, int]  # by label, where they replace `horizon`
    models: list[Equations]
    seed: int

    def run(self, work: Work) -> None:
        parts = []
        for case in self.cases:
            options = Options.of(self, horizon=self.horizons.get(case.label, self.horizon))
            found = criteria_by_misfit(
                SeriesQuestion(case, self.models, options, self.seed), work.each
            )
            parts.append(found.assign(series=case.label, times=len(case.series.times)))
        table = pd.concat(parts).assign(window=self.window)
        work.write_tables({"window_criteria": table.set_index("series").reset_index()})


class CompareWindows(Stage):
    main_window: str
    published: StoredTable

    def run(self, work: Work) -> None:
        results = results_among(work.inputs)
        others = gather_csv(path for path in work.inputs if path.suffix == ".csv")
        main = joined(results, "criteria").merge(joined(results, "verdicts")[["series", "times"]])
        main = main[main["criterion"].isin(["X2", "XL"])].assign(window=self.main_window)
        criteria = pd.concat([main, others["window_criteria"]])
        winners = window_winners(criteria, self.published, self.main_window)
        work.write_tables(
            {
                "window_winners": winners.set_index("series").reset_index(),
                "windows": window_summary(winners, self.main_window),
            }
        )
