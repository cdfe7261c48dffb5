from predprey.studies.batches import folder_name
from predprey.studies.gradient.data import read_counts
from predprey.studies.job import current_job
from predprey.studies.tables import write_tables

with current_job() as job:
    write_tables(job.outputs, {folder_name(k): x for k, x in read_counts(job.settings).items()})
