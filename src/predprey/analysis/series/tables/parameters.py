"""A reported fit's parameters, with their intervals, priors and units."""

import pandas as pd

from predprey.analysis.estimates import with_tested_interval
from predprey.analysis.result.rows import Quote
from predprey.analysis.series.reported import ReportedFit
from predprey.inference.prior_conflict import with_priors
from predprey.models.by_run import shared_name


def parameter_table(fit: ReportedFit) -> pd.DataFrame:
    """A row for each free unknown. Intervals come from the posterior, but m has the verdict's."""
    level = fit.question.options.level
    table = fit.posterior.table(level)
    if fit.interference:
        # The verdict's estimate may be that of a fit with a mechanism, which the other parameters
        # do not suit.
        quoted = fit.across_mechanisms or fit.interference
        table = with_tested_interval(
            table, quoted._replace(estimate=fit.interference.estimate), level
        )
    table = with_priors(table, fit.fitted, fit.question.rng("priors", fit.name))
    table = table.assign(
        model=fit.name,
        meaning=[fit.model.meaning.get(shared_name(name), "") for name in table.index],
        unit=[fit.units.of(name, fit.fixed) for name in table.index],
    )
    return (table.assign(quote=Quote.NOTHING) if fit.fails_checks else table).reset_index()
