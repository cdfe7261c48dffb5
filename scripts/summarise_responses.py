from predprey.studies.claims import scorecard
from predprey.studies.gradient.analysis import with_bootstrap
from predprey.studies.gradient.published import beside, claims
from predprey.studies.job import current_job
from predprey.studies.tables import gather_csv, write_tables

with current_job() as job:
    tables, is_veilleux = gather_csv(job.inputs), job.settings["is_veilleux"]
    tables["resamples"] = tables["resamples"].query(f"resample < {job.settings['resamples']}")
    tables["nonparametric"] = with_bootstrap(tables["splines"], tables["resamples"])
    tables["scorecard"] = scorecard(claims(tables) if is_veilleux else ())
    if is_veilleux:
        tables["parametric"] = beside(tables["parametric"], "table_1", "model")
        tables["nonparametric"] = beside(tables["nonparametric"], "table_2", "form")
    write_tables(job.outputs, tables)
