from predprey.studies.identification.warm_up import warm_up
from predprey.studies.job import current_job

with current_job() as job:
    warm_up(job.settings)
