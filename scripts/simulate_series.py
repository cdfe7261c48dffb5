from predprey.models.model_file import load_model
from predprey.studies.identification.columns import series_columns
from predprey.studies.identification.series import simulate_sets
from predprey.studies.job import current_job
from predprey.studies.tables import read_parquet, write_parquet

with current_job() as job:
    series = simulate_sets(read_parquet(job.inputs[0]), job.settings)
    write_parquet(
        job.outputs[0], series_columns([load_model(job.settings["true_model"])]), [series]
    )
