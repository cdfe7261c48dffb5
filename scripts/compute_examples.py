from predprey.studies.identification.examples import example_tables
from predprey.studies.job import current_job
from predprey.studies.tables import read_parquet, write_csv

with current_job() as job:
    sets, series = (read_parquet(path, where=("parameter_set", 0)) for path in job.inputs)
    tables = example_tables(sets, series, job.settings)
    for path in job.outputs:
        write_csv(path, tables[path.stem])
