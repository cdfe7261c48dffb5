from predprey.studies.data.analysis import analyse
from predprey.studies.data.cases import read_cases
from predprey.studies.job import current_job, progress
from predprey.studies.tables import write_tables

with current_job() as job:
    (case,) = (x for x in read_cases(job.settings)[0] if x.label == job.settings["label"])
    tables = analyse(
        case, job.settings, lambda work, items, what: progress(map(work, items), len(items), what)
    )
    write_tables(job.outputs, tables)
