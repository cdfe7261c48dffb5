import pandas as pd

from predprey.studies.gradient.analysis import read_pair
from predprey.studies.gradient.responses import resampled_fits, target_of
from predprey.studies.job import current_job
from predprey.studies.tables import read_csv, write_csv

with current_job() as job:
    splines, *counts = job.inputs
    target, (first, last) = target_of(*read_pair(counts), job.settings), job.settings["ends"]
    rows = resampled_fits(target, read_csv(splines), range(first, last + 1), job.settings)
    write_csv(job.outputs[0], pd.DataFrame({"series": job.settings["label"]} | x for x in rows))
