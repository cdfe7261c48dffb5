from predprey.studies.gradient.analysis import analyse, read_pair
from predprey.studies.job import current_job
from predprey.studies.tables import write_tables

with current_job() as job:
    write_tables(job.outputs, analyse(*read_pair(job.inputs), job.settings))
