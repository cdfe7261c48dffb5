from predprey.studies.identification.summary.losses import compare_losses
from predprey.studies.identification.summary.planning import plan_experiment
from predprey.studies.identification.summary.results import Results
from predprey.studies.identification.summary.tables import summarise
from predprey.studies.job import current_job
from predprey.studies.tables import read_csv, write_tables

with current_job() as job:
    results, kind = Results(job.settings), job.settings["kind"]
    if kind == "identification":
        tables = summarise(results, read_csv(job.inputs[0]))
    else:
        tables = compare_losses(results) if kind == "losses" else plan_experiment(results)
    write_tables(job.outputs, tables)
