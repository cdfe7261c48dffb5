import pandas as pd

from predprey.studies.identification.examples import example_tables
from predprey.studies.job import current_job
from predprey.studies.tables import read_parquet, write_tables

with current_job() as job:
    parts = [read_parquet(path, where=("parameter_set", 0)) for path in job.inputs]
    half = len(parts) // 2
    tables = example_tables(pd.concat(parts[:half]), pd.concat(parts[half:]), job.settings)
    write_tables(job.outputs, tables)
