from predprey.studies.identification.summary.results import Results
from predprey.studies.identification.summary.tables import summarise
from predprey.studies.job import current_job
from predprey.studies.tables import read_csv, write_csv

with current_job() as job:
    tables = summarise(Results(job.settings), read_csv(job.inputs[0]))
    for path in job.outputs:
        write_csv(path, tables[path.stem])
