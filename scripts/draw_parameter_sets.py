from predprey.models.model_file import load_model
from predprey.studies.identification.columns import set_columns
from predprey.studies.identification.sets import draw_sets
from predprey.studies.job import current_job
from predprey.studies.tables import write_parquet

with current_job() as job:
    columns = set_columns([load_model(job.settings["true_model"])])
    write_parquet(job.outputs[0], columns, [draw_sets(job.settings)])
