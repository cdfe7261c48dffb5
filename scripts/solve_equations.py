from predprey.studies.dynamics.deterministic import deterministic_tables
from predprey.studies.job import current_job
from predprey.studies.tables import write_tables

with current_job() as job:
    write_tables(job.outputs, deterministic_tables(job.settings))
