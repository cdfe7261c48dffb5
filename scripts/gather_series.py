from predprey.studies.data.published import beside_published, read_published
from predprey.studies.job import current_job
from predprey.studies.tables import gather_csv, write_tables

with current_job() as job:
    tables = gather_csv(job.inputs)
    tables |= beside_published(tables["criteria"], read_published(job.settings["published"]))
    write_tables(job.outputs, tables)
