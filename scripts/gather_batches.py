from predprey.studies.identification.gather import gather
from predprey.studies.job import current_job

with current_job() as job:
    gather(job.settings, *job.outputs)
