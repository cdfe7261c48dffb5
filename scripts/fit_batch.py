from predprey.models.model_file import load_model
from predprey.studies.identification.columns import TIMINGS, fit_columns
from predprey.studies.identification.fits import fit_batch
from predprey.studies.job import current_job
from predprey.studies.tables import read_parquet, write_parquet

with current_job() as job:
    sets, series = map(read_parquet, job.inputs)
    fits = fit_batch(sets, series, job.settings)
    columns = fit_columns([load_model(job.settings["model"])]) | TIMINGS
    write_parquet(job.outputs[0], columns, [fits])
